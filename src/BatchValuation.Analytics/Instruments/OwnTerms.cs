using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Instruments;

/// <summary>Where one leg departs from its index's conventions. Null leaves a term to the index.</summary>
/// <param name="Dates">The period boundaries, used as they are.</param>
/// <param name="Payments">One for each period, used as they are.</param>
internal sealed record OwnLeg(int? Months, DayCount? DayCount, DateOnly[]? Dates, DateOnly[]? Payments);

/// <summary>The notional from the period that starts on a date.</summary>
internal readonly record struct NotionalChange(DateOnly From, double Amount);

/// <summary>The terms of a trade that does not simply follow its index.</summary>
internal sealed record OwnTerms(OwnLeg Fixed, OwnLeg Floating, int? PaymentLag, NotionalChange[] Notionals)
{
    /// <summary>The most days by which two adjustments of one date can differ.</summary>
    public const int Slack = 6;

    public Period[] FixedPeriods(in LegTerms terms) =>
        Periods(terms, FixedDates(terms), Fixed.DayCount ?? terms.Index.Fixed.DayCount, Fixed.Payments);

    /// <param name="anyLength">False where the rate or its vol is that of the usual period only.</param>
    public Period[] FloatingPeriods(in LegTerms terms, LegConvention usual, bool anyLength)
    {
        var dates = Floating.Dates ?? Schedule.Backward(terms.Start, terms.End, Floating.Months ?? usual.Months, terms.Index.Calendar);
        for (var i = 1; !anyLength && i < dates.Length; i++)
        {
            var excess = dates[i].DayNumber - dates[i - 1].AddMonths(usual.Months).DayNumber;
            var fits = i == 1 || i == dates.Length - 1 ? excess < 30 * usual.Months : Math.Abs(excess) <= 2 * Slack;
            if (!fits || (Floating.Months ?? usual.Months) != usual.Months)
                throw new ValuationException($"its floating periods on {terms.Index.Name} must be of {usual.Months}M, stubs aside");
        }

        // The rate stays on the index's day count, so another one for the coupon scales the notional.
        var periods = Periods(terms, dates, usual.DayCount, Floating.Payments);
        return Floating.DayCount is { } own && own != usual.DayCount
            ? Array.ConvertAll(periods, p => p with { Notional = p.Notional * own.YearFraction(p.Start, p.End) / p.Accrual })
            : periods;
    }

    private DateOnly[] FixedDates(in LegTerms terms) =>
        Fixed.Dates ?? Schedule.Backward(terms.Start, terms.End, Fixed.Months ?? terms.Index.Fixed.Months, terms.Index.Calendar);

    private Period[] Periods(in LegTerms terms, DateOnly[] dates, DayCount dayCount, DateOnly[]? payments)
    {
        var (index, notionals) = (terms.Index, NotionalsOf(terms, dates));
        var periods = new Period[dates.Length - 1];
        if (payments is not null && payments.Length != periods.Length)
            throw new ValuationException($"a leg has {periods.Length} periods but {payments.Length} payment dates");
        for (var i = 0; i < periods.Length; i++)
        {
            var (start, end) = (dates[i], dates[i + 1]);
            var payment = payments?[i] ?? index.Calendar.Advance(end, PaymentLag ?? index.PaymentLag);
            if (payment.AddDays(Slack) < end || payment > end.AddMonths(1))
                throw new ValuationException($"the payment on {payment:O} is not at the end of its period, {end:O}");
            periods[i] = new Period(
                index.Calendar.Advance(start, -index.SpotLag), start, end, payment, dayCount.YearFraction(start, end), notionals[i]);
        }

        return periods;
    }

    private double[] NotionalsOf(in LegTerms terms, DateOnly[] dates)
    {
        var notionals = new double[dates.Length - 1];
        Array.Fill(notionals, terms.Notional);
        foreach (var (from, amount) in Notionals)
        {
            var nearest = Enumerable.Range(0, notionals.Length).MinBy(i => Math.Abs(dates[i].DayNumber - from.DayNumber));
            if (Math.Abs(dates[nearest].DayNumber - from.DayNumber) > Slack)
                throw new ValuationException($"the notional changes on {from:O}, when a leg starts no period");
            notionals.AsSpan(nearest).Fill(amount);
        }

        var steps = terms.NotionalStep == 0 ? [] : FixedDates(terms);
        for (var (i, step) = (0, 0); steps.Length > 0 && i < notionals.Length; i++)
        {
            while (step + 2 < steps.Length && steps[step + 1] <= dates[i].AddDays(i == 0 ? 0 : Slack))
                step++;
            notionals[i] = terms.NotionalAfter(step, dates[i]);
        }

        return notionals;
    }
}
