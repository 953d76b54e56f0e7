using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Legs;

internal enum Averaging
{
    Compounded,
    Simple,
}

/// <summary>An overnight coupon that has to be worked out day by day (ISDA 2021, section 7).</summary>
/// <param name="Lookback">Each day takes the rate of so many business days before.</param>
/// <param name="IsShifted">Observation shift: the day weights are those of the observed days.</param>
/// <param name="Lockout">So many business days at the end keep the rate of the day before them.</param>
internal sealed record DailyCoupon(RateIndex Index, Averaging Averaging, int Lookback, bool IsShifted, int Lockout)
    : ComputedCoupon
{
    public override double Rate(in Period period, Rates rates)
    {
        var (growth, sum, years) = (1.0, 0.0, 0.0);
        foreach (var (observed, weight) in Days(period))
        {
            var interest = weight * Overnight(observed, rates).Rate();
            (growth, sum, years) = (growth * (1 + interest), sum + interest, years + weight);
        }

        return (Averaging == Averaging.Simple ? sum : growth - 1) / years;
    }

    public override void AddRateSlopes(in Period period, double rate, double weight, Gradient gradient)
    {
        var days = Days(period);
        var years = days.Sum(day => day.Weight);
        foreach (var day in days)
        {
            var projection = Overnight(day.Observed, gradient.Rates);
            var own = projection.Rate();
            var others = Averaging == Averaging.Simple ? 1 : (1 + (rate * years)) / (1 + (own * day.Weight));
            projection.AddSlopes(own, weight * others * day.Weight / years, gradient);
        }
    }

    public override bool IsFixed(in Period period, Rates rates) => Days(period)[^1].Observed < rates.Today;

    /// <summary>The observation period, after lookback and lockout.</summary>
    public Period Observed(in Period period) =>
        period with
        {
            Start = Back(period.Start, Lookback),
            End = Back(period.End, Lookback + Lockout),
        };

    private DateOnly Back(DateOnly date, int days) => days == 0 ? date : Index.Calendar.Advance(date, -days);

    private List<(DateOnly Observed, double Weight)> Days(in Period period)
    {
        var (calendar, shift) = (Index.Calendar, IsShifted ? Lookback : 0);
        var (day, end) = (Back(period.Start, shift), Back(period.End, shift));
        List<(DateOnly Observed, double Weight)> days = [];
        while (day < end)
        {
            // A period may start on a holiday, over which the fixing before it runs.
            var next = DateOnly.FromDayNumber(Math.Min(calendar.Advance(day, 1).DayNumber, end.DayNumber));
            days.Add(
                (Back(calendar.Preceding(day), Lookback - shift), Index.Floating.DayCount.YearFraction(day, next))
            );
            day = next;
        }

        if (days.Count <= Lockout)
            throw new ValuationException($"the period from {period.Start:O} is no longer than its lockout");
        for (var i = days.Count - Lockout; i < days.Count; i++)
            days[i] = (days[i - 1].Observed, days[i].Weight);
        return days;
    }

    private Projection Overnight(DateOnly day, Rates rates)
    {
        if (day < rates.Today)
            return Projection.Fixed(rates.Fixing(Index.Name, day), day);
        var next = Index.Calendar.Advance(day, 1);
        var overnight = new Period(day, day, next, next, Index.Floating.DayCount.YearFraction(day, next), 1);
        return Projection.Forecast(rates.ForwardCurveOf(Index), overnight, 1, day);
    }
}
