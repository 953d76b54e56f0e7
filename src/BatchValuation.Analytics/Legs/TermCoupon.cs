using BatchValuation.Analytics.Curves;

namespace BatchValuation.Analytics.Legs;

/// <summary>It fixes once, in advance. A past fixing is required; today's is used if there is one.</summary>
internal sealed record TermCoupon(RateIndex Index) : FloatingCoupon(Index)
{
    protected override Projection ProjectBegun(in Period period, Rates rates)
    {
        var fixedToday = period.Fixing == rates.Today && rates.Fixings.On(rates.Today) is not null;
        return period.Fixing < rates.Today || fixedToday
            ? Projection.Fixed(rates.Fixing(period.Fixing), period.Start)
            : Projection.Growing(period, 1, period.Start);
    }
}
