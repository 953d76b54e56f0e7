using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Legs;

/// <summary>
/// A term rate that fixes once, in advance. A past fixing is required; today's is used if there is one.
/// </summary>
internal sealed record TermCoupon(RateIndex Index) : FloatingCoupon(Index)
{
    // Two adjustments can make a whole period this much longer or shorter.
    private const int MostAdjustment = 7;

    private static readonly string[] Tenors =
    [
        "1W",
        "2W",
        "1M",
        "2M",
        "3M",
        "4M",
        "5M",
        "6M",
        "7M",
        "8M",
        "9M",
        "10M",
        "11M",
        "12M",
    ];

    public bool IsStub(in Period period) =>
        Math.Abs(Index.Floating.Tenor.After(period.Start).DayNumber - period.End.DayNumber) > MostAdjustment;

    /// <summary>
    /// Linear in days between the fixings of the nearest tenors. Null for a whole period, and without those fixings.
    /// </summary>
    public double? StubRate(in Period period, Rates rates)
    {
        if (!IsStub(period))
            return null;

        var (family, (fixing, start, end, _, _, _)) = (Index.Name[..(Index.Name.LastIndexOf('-') + 1)], period);
        var known = Tenors
            .Select(tenor =>
                (
                    Name: family + tenor,
                    End: Index.PaymentCalendar.Adjust(Tenor.Parse(tenor).After(start), Index.Adjustment)
                )
            )
            .Append((Index.Name, End: Index.Maturity(start)))
            .Select(own => (Days: own.End.DayNumber - end.DayNumber, Rate: rates.FixingsOf(own.Name).On(fixing)))
            .Where(own => own.Rate is not null)
            .OrderBy(own => own.Days)
            .ToList();
        var (shorter, longer) = (known.FindLast(own => own.Days <= 0), known.Find(own => own.Days > 0));
        if (shorter.Rate is { } low && longer.Rate is { } high)
            return double.Lerp(low, high, -shorter.Days / (double)(longer.Days - shorter.Days));
        return known.Find(own => Math.Abs(own.Days) < MostAdjustment / 2.0).Rate;
    }

    protected override Projection ProjectBegun(in Period period, Rates rates)
    {
        var fixedToday = period.Fixing == rates.Today && rates.FixingsOf(Index.Name).On(rates.Today) is not null;
        return period.Fixing < rates.Today || fixedToday
            ? Projection.Fixed(StubRate(period, rates) ?? rates.Fixing(Index.Name, period.Fixing), period.Start)
            : Projection.Forecast(rates.ForwardCurveOf(Index), period, 1, period.Start);
    }
}
