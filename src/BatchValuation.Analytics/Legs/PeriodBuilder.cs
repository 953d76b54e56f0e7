using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Legs;

/// <summary>Turns a leg's terms into its periods.</summary>
internal static class PeriodBuilder
{
    /// <summary>The adjusted dates between which the leg accrues.</summary>
    public static DateOnly[] Boundaries(in LegTerms terms, OwnLeg own, LegConvention usual) =>
        own.Dates ?? Schedule.Backward(terms.Start, terms.End, own.Months ?? usual.Months, terms.Index.Calendar);

    /// <param name="payments">Null to pay the payment lag after each period.</param>
    public static Period[] Build(in LegTerms terms, DateOnly[] boundaries, DayCount dayCount, DateOnly[]? payments)
    {
        var (calendar, spotLag) = (terms.Index.Calendar, terms.Index.SpotLag);
        var paymentLag = terms.Own.PaymentLag ?? terms.Index.PaymentLag;
        var notionals = VaryingNotionals(terms, boundaries);
        if (payments is not null)
            CheckPayments(boundaries, payments);

        var periods = new Period[boundaries.Length - 1];
        for (var i = 0; i < periods.Length; i++)
        {
            var (start, end) = (boundaries[i], boundaries[i + 1]);
            periods[i] = new Period(
                calendar.Advance(start, -spotLag),
                start,
                end,
                payments is null ? calendar.Advance(end, paymentLag) : payments[i],
                dayCount.YearFraction(start, end),
                notionals is null ? terms.Notional : notionals[i]
            );
        }

        return periods;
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
            if (payment.AddDays(OwnTerms.Slack) < end || payment > end.AddMonths(1))
                throw new ValuationException($"the payment on {payment:O} is not at the end of its period, {end:O}");
        }
    }

    // Null for a constant notional.
    private static double[]? VaryingNotionals(in LegTerms terms, DateOnly[] boundaries)
    {
        if (terms.NotionalStep != 0)
            return Stepped(terms, boundaries);

        return terms.Own.Notionals.Length > 0 ? Listed(terms, boundaries) : null;
    }

    // Each period takes the notional of the fixed period in which it starts.
    private static double[] Stepped(in LegTerms terms, DateOnly[] boundaries)
    {
        var steps = Boundaries(terms, terms.Own.Fixed, terms.Index.Fixed);
        var notionals = new double[boundaries.Length - 1];
        var step = 0;
        for (var i = 0; i < notionals.Length; i++)
        {
            // Legs with their own dates may adjust one boundary differently.
            var reached = boundaries[i].AddDays(i == 0 ? 0 : OwnTerms.Slack);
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
        foreach (var (from, amount) in terms.Own.Notionals)
        {
            var nearest = Enumerable
                .Range(0, notionals.Length)
                .MinBy(i => Math.Abs(boundaries[i].DayNumber - from.DayNumber));
            if (!OwnTerms.AreNear(boundaries[nearest], from))
                throw new ValuationException($"the notional changes on {from:O}, when a leg starts no period");

            notionals.AsSpan(nearest).Fill(amount);
        }

        return notionals;
    }
}
