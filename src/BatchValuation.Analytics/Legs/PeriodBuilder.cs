using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Legs;

/// <summary>Turns a leg's terms into its periods.</summary>
internal static class PeriodBuilder
{
    /// <summary>The adjusted dates between which the leg accrues.</summary>
    public static DateOnly[] Boundaries(in LegTerms terms, LegOverrides overrides, LegConvention usual) =>
        overrides.Dates ?? terms.Rule.Dates(terms.Start, terms.End, overrides.Tenor ?? usual.Tenor, terms.Calendar);

    /// <param name="payments">Null to pay the payment lag after each period.</param>
    public static Period[] Build(in LegTerms terms, DateOnly[] boundaries, DayCount dayCount, DateOnly[]? payments)
    {
        var calendar = terms.Overrides.PaymentCalendar ?? terms.Calendar;
        var paymentLag = terms.Overrides.PaymentLag ?? terms.Index.PaymentLag;
        var notionals = VaryingNotionals(terms, boundaries);
        if (payments is not null)
            CheckPayments(boundaries, payments);

        var (index, adjustment) = (terms.Index, terms.PaymentAdjustment);
        var periods = new Period[boundaries.Length - 1];
        for (var i = 0; i < periods.Length; i++)
        {
            var (start, end) = (boundaries[i], boundaries[i + 1]);
            var payment = payments?[i]
                ?? (paymentLag == 0 ? calendar.Adjust(end, adjustment) : calendar.Advance(end, paymentLag));
            var notional = notionals is null ? terms.Notional : notionals[i];
            periods[i] = new Period(
                index.FixingFor(start),
                start,
                end,
                payment,
                dayCount.YearFraction(start, end),
                notional
            );
        }

        return periods;
    }

    /// <summary>The index of the period that starts on a date, allowing for business day adjustments.</summary>
    public static int Place(ReadOnlySpan<DateOnly> starts, DateOnly date, string what)
    {
        var nearest = 0;
        for (var i = 1; i < starts.Length; i++)
        {
            if (Math.Abs(starts[i].DayNumber - date.DayNumber) < Math.Abs(starts[nearest].DayNumber - date.DayNumber))
                nearest = i;
        }

        return ConventionOverrides.AreNear(starts[nearest], date)
            ? nearest
            : throw new ValuationException($"{what} changes on {date:O}, when a leg starts no period");
    }

    private static void CheckPayments(DateOnly[] boundaries, DateOnly[] payments)
    {
        if (payments.Length != boundaries.Length - 1)
        {
            throw new ValuationException(
                $"a leg has {boundaries.Length - 1} periods but {payments.Length} payment dates"
            );
        }

        foreach (var (end, payment) in boundaries.Skip(1).Zip(payments))
        {
            if (payment.AddDays(ConventionOverrides.Slack) < end || payment > end.AddMonths(1))
                throw new ValuationException($"the payment on {payment:O} is not at the end of its period, {end:O}");
        }
    }

    // Null for a constant notional.
    private static double[]? VaryingNotionals(in LegTerms terms, DateOnly[] boundaries)
    {
        if (terms.NotionalStep != 0)
            return Stepped(terms, boundaries);

        return terms.Overrides.Notionals.Length > 0 ? Listed(terms, boundaries) : null;
    }

    // Each period takes the notional of the fixed period in which it starts.
    private static double[] Stepped(in LegTerms terms, DateOnly[] boundaries)
    {
        var steps = Boundaries(terms, terms.Overrides.Fixed, terms.Index.Fixed);
        var notionals = new double[boundaries.Length - 1];
        var step = 0;
        for (var i = 0; i < notionals.Length; i++)
        {
            // Legs with their own dates may adjust one boundary differently.
            var reached = boundaries[i].AddDays(i == 0 ? 0 : ConventionOverrides.Slack);
            while (step + 2 < steps.Length && steps[step + 1] <= reached)
                step++;

            var notional = terms.Notional + (step * terms.NotionalStep);
            if (notional < -1e-12 * terms.Notional)
                throw new ValuationException($"notional_step takes the notional below zero from {boundaries[i]:O}");

            notionals[i] = Math.Max(notional, 0);
        }

        return notionals;
    }

    private static double[] Listed(in LegTerms terms, DateOnly[] boundaries)
    {
        var notionals = new double[boundaries.Length - 1];
        Array.Fill(notionals, terms.Notional);
        foreach (var (from, amount) in terms.Overrides.Notionals)
        {
            notionals.AsSpan(Place(boundaries.AsSpan(..^1), from, "the notional")).Fill(amount);
        }

        return notionals;
    }
}
