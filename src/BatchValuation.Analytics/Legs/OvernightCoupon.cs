using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Legs;

/// <summary>A compounded overnight rate: the fixings up to yesterday, and the forward curve from there.</summary>
internal sealed record OvernightCoupon(RateIndex Index) : FloatingCoupon(Index)
{
    protected override Projection ProjectBegun(in Period period, Rates rates)
    {
        var (from, growth) = (period.Start, 1.0);
        while (from < rates.Today && from < period.End)
        {
            // A trade's own dates may fall on holidays, over which the fixing before them runs.
            var fixing = from == period.Start ? Index.Calendar.Preceding(from) : from;
            var next = Index.Calendar.Advance(from, 1);
            next = next < period.End ? next : period.End;
            growth *= 1 + (rates.Fixing(Index.Name, fixing) * Index.Floating.DayCount.YearFraction(from, next));
            from = next;
        }

        return from < period.End
            ? Projection.Forecast(rates.ForwardCurveOf(Index), period, growth, from)
            : Projection.Fixed((growth - 1) / period.Accrual, from);
    }
}
