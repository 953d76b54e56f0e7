using BatchValuation.Analytics;
using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Valuation.Markets;

/// <summary>What the named scenarios and those of value at risk share.</summary>
internal abstract class QuoteShocks
{
    /// <summary>Linear between rising points, and flat beyond them.</summary>
    public static double Between((double Years, double Shift)[] points, double at)
    {
        var above = Array.FindIndex(points, point => point.Years >= at);
        if (above <= 0)
            return points[above == 0 ? 0 : ^1].Shift;
        var (lower, upper) = (points[above - 1], points[above]);
        return double.Lerp(lower.Shift, upper.Shift, (at - lower.Years) / (upper.Years - lower.Years));
    }

    protected abstract double RateShift(CurveQuote quote, DayMarkets markets);

    protected List<CurveQuote> ShiftedCurves(DayMarkets markets) =>
        [.. markets.Screened.Curves.Select(quote => Shifted(quote, RateShift(quote, markets)))];

    /// <exception cref="ValuationException">That leaves no vol.</exception>
    protected static double ShiftedVol(double normalVol, double shift, string advice = "") =>
        normalVol + shift is > 0 and var sum
            ? sum
            : throw new ValuationException($"a vol shift of {1e4 * shift:0.##} bp takes a quote below zero{advice}");

    /// <summary>Null for a quote of a smile that failed, which is not used.</summary>
    protected static OptionPoint? OptionOf(DayMarkets markets, SwaptionVol quote) =>
        markets.Node(quote.Index, quote.Expiry, quote.Tenor)?.Smile is { } smile
            ? new OptionPoint(
                smile.ExpiryYears,
                0,
                smile.Forward,
                quote.Strike ?? (smile.Forward + quote.Offset!.Value)
            )
            : null;

    // A discount factor moves as its zero rate would.
    private static CurveQuote Shifted(CurveQuote quote, double shift)
    {
        var years = quote.Date.YearsTo(quote.End());
        return quote with
        {
            Rate = quote.Rate + shift,
            Price = quote.Price - (100 * shift),
            DiscountFactor = quote.DiscountFactor * Math.Exp(-shift * years),
        };
    }
}
