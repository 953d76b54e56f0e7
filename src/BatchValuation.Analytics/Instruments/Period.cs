using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Instruments;

/// <summary>One accrual period, on adjusted dates. <c>Fixing</c> lies the spot lag before the start.</summary>
internal readonly record struct Period(DateOnly Fixing, DateOnly Start, DateOnly End, DateOnly Payment, double Accrual, double Notional);

/// <summary>What fixes a trade's periods: its index, unadjusted dates and notional.</summary>
/// <param name="NotionalStep">Added to the notional after each fixed period.</param>
internal readonly record struct LegTerms(RateIndex Index, DateOnly Start, DateOnly End, double Notional = 1, double NotionalStep = 0)
{
    /// <summary>Null for a trade that follows its index.</summary>
    public OwnTerms? Own { get; init; }

    /// <summary>The length that places a swap in the cube: whole months over twelve.</summary>
    public double TenorYears => Start.WholeMonthsTo(End) / 12.0;

    public Period[] FixedPeriods() => Own?.FixedPeriods(this) ?? Periods(Index.Fixed);

    public Period[] FloatingPeriods() => Own?.FloatingPeriods(this, Index.Floating, anyLength: Index.IsOvernight) ?? Periods(Index.Floating);

    public Period[] CapletPeriods() => Own?.FloatingPeriods(this, Index.Caplet, anyLength: false) ?? Periods(Index.Caplet);

    /// <summary>On the index's conventions. Each period takes the notional of the fixed period in which it starts.</summary>
    public Period[] Periods(LegConvention leg)
    {
        var calendar = Index.Calendar;
        var dates = Schedule.Backward(Start, End, leg.Months, calendar);
        var steps = NotionalStep == 0 ? [] : Schedule.Backward(Start, End, Index.Fixed.Months, calendar);
        var periods = new Period[dates.Length - 1];
        var step = 0;
        for (var i = 0; i < periods.Length; i++)
        {
            var (start, end) = (dates[i], dates[i + 1]);
            while (step + 1 < steps.Length && steps[step + 1] <= start)
                step++;
            periods[i] = new Period(
                calendar.Advance(start, -Index.SpotLag), start, end, calendar.Advance(end, Index.PaymentLag),
                leg.DayCount.YearFraction(start, end), NotionalAfter(step, start));
        }

        return periods;
    }

    public double NotionalAfter(int steps, DateOnly start)
    {
        var notional = Notional + (steps * NotionalStep);
        if (notional < -1e-12 * Notional)
            throw new ValuationException($"notional_step takes the notional below zero from {start:O}");
        return Math.Max(notional, 0);
    }
}
