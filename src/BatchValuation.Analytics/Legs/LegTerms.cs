using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Legs;

/// <summary>What a trade's legs are made from: its index, unadjusted dates and notional.</summary>
/// <param name="NotionalStep">Added to the notional after each fixed period.</param>
internal readonly record struct LegTerms(
    RateIndex Index,
    DateOnly Start,
    DateOnly End,
    double Notional = 1,
    double NotionalStep = 0
)
{
    public ConventionOverrides Overrides { get; init; } = ConventionOverrides.None;

    public ScheduleRule Rule => new(Overrides.Roll, Overrides.Stub, Overrides.Adjustment ?? Index.Adjustment);

    public BusinessCalendar Calendar => Overrides.Calendar ?? Index.PaymentCalendar;

    /// <summary>A period may end on a holiday, but nothing is paid on one.</summary>
    public Adjustment PaymentAdjustment =>
        Overrides.Adjustment == Adjustment.None ? Index.Adjustment : Overrides.Adjustment ?? Adjustment.Following;

    /// <summary>The swap's tenor on the cube's axis: whole months over twelve.</summary>
    public double TenorYears => Start.WholeMonthsTo(End) / 12.0;

    /// <summary>The months between fixed payments. For listed dates it is the median period.</summary>
    public int FixedMonths =>
        Overrides.Fixed switch
        {
            { Tenor: { } tenor } => LegConvention.Of(tenor, default).Months,
            { Dates: [_, _, _, ..] dates } => dates
                .Zip(dates[1..], RoundedMonths)
                .Order()
                .ElementAt((dates.Length - 1) / 2),
            { Dates: [var start, var end] } => Math.Max(Index.Fixed.Months, RoundedMonths(start, end)),
            _ => Index.Fixed.Months,
        };

    public Leg FixedLeg(double rate = 0, int sign = 1)
    {
        var dates = PeriodBuilder.Boundaries(this, Overrides.Fixed, Index.Fixed);
        var periods = PeriodBuilder.Build(
            this,
            dates,
            Overrides.Fixed.DayCount ?? Index.Fixed.DayCount,
            Overrides.Fixed.Payments
        );
        return new Leg(Index.Currency, FixedCoupon.Instance, periods, rate, sign);
    }

    /// <summary>An overnight rate compounds over periods of any length. A term rate's must have its tenor.</summary>
    public Leg FloatingLeg(double spread = 0, int sign = 1) =>
        new(
            Index.Currency,
            FloatingCoupon.On(Index),
            FloatingPeriods(Index.Floating, anyLength: Index.IsOvernight),
            spread,
            sign
        );

    /// <summary>The floating leg with the usual periods of the index's caplets.</summary>
    public Leg CapletLeg() =>
        new(Index.Currency, FloatingCoupon.On(Index), FloatingPeriods(Index.Caplet, anyLength: Index.IsOvernight), 0);

    public Period[] FloatingPeriods(LegConvention usual, bool anyLength)
    {
        var own = Overrides.Floating;
        var dates = PeriodBuilder.Boundaries(this, own, usual);
        var hasOwnDates = own.Tenor is not null || own.Dates is not null;
        if (hasOwnDates && !anyLength && !HasLength(dates, own.Tenor, usual))
        {
            throw new ValuationException(
                $"its floating periods on {Index.Name} must be of {(usual.Days > 0 ? $"{usual.Days}D" : $"{usual.Months}M")}, stubs aside, unless they compound"
            );
        }

        // The rate stays on the index's day count, so another one for the coupon scales the notional.
        var periods = PeriodBuilder.Build(this, dates, usual.DayCount, own.Payments);
        return own.DayCount is { } dayCount && dayCount != usual.DayCount ? Scaled(periods, dayCount) : periods;
    }

    private static int RoundedMonths(DateOnly start, DateOnly end) =>
        Math.Max(1, (int)Math.Round(12 * start.YearsTo(end)));

    private static Period[] Scaled(Period[] periods, DayCount dayCount) =>
        Array.ConvertAll(periods, p =>
            p with
            {
                Notional = p.Notional * dayCount.YearFraction(p.Start, p.End) / p.Accrual,
            }
        );

    private static bool HasLength(DateOnly[] dates, Tenor? own, LegConvention usual)
    {
        for (var i = 1; i < dates.Length; i++)
        {
            var excessDays = dates[i].DayNumber - usual.Tenor.After(dates[i - 1]).DayNumber;
            var mayBeStub = i == 1 || i == dates.Length - 1;
            var fits = mayBeStub
                ? excessDays < 30 * usual.Months
                : Math.Abs(excessDays) <= 2 * ConventionOverrides.Slack;
            if (!fits)
                return false;
        }

        return (own ?? usual.Tenor) == usual.Tenor;
    }
}
