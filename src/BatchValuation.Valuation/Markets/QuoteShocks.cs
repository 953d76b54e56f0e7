using BatchValuation.Analytics;
using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Valuation.Markets;

/// <summary>Moves a day's quotes by shifts of rates and of normal vols.</summary>
internal abstract class QuoteShocks
{
    protected virtual double VolScale => 1;

    /// <summary>What to do about a shift that takes a vol below zero.</summary>
    protected virtual string Advice => "";

    /// <exception cref="ValuationException">It takes a vol to zero or below.</exception>
    public MarketData Apply(DayMarkets markets) =>
        markets.Screened with
        {
            Curves = [.. markets.Screened.Curves.Select(quote => Shifted(quote, RateShift(quote, markets)))],
            SwaptionVols =
            [
                .. markets.Screened.SwaptionVols.Select(q =>
                    q with
                    {
                        Vol = Shifted(q.VolType.Of(q.Vol, q.Shift), VolShift(q), () => Place(markets, q)),
                    }
                ),
            ],
            CapVols =
            [
                .. markets.Screened.CapVols.Select(q =>
                    q with
                    {
                        Vol = Shifted(q.VolType.Of(q.Vol, q.Shift), VolShift(q), () => Place(markets, q)),
                    }
                ),
            ],
        };

    /// <summary>Linear between rising points, and flat beyond them.</summary>
    protected static double Between((double Years, double Shift)[] points, double at)
    {
        var above = Array.FindIndex(points, point => point.Years >= at);
        if (above <= 0)
            return points[above == 0 ? 0 : ^1].Shift;
        var (lower, upper) = (points[above - 1], points[above]);
        return double.Lerp(lower.Shift, upper.Shift, (at - lower.Years) / (upper.Years - lower.Years));
    }

    protected abstract double RateShift(CurveQuote quote, DayMarkets markets);

    protected abstract double VolShift(SwaptionVol quote);

    protected abstract double VolShift(CapVol quote);

    private static OptionPoint? Place(DayMarkets markets, SwaptionVol quote) =>
        markets.Node(quote.Index, quote.Expiry, quote.Tenor)?.Smile is { } smile
            ? new OptionPoint(
                smile.ExpiryYears,
                0,
                smile.Forward,
                quote.Strike ?? (smile.Forward + quote.Offset!.Value)
            )
            : null;

    // A cap's Black vol is converted as that of its middle caplet.
    private static OptionPoint? Place(DayMarkets markets, CapVol quote) =>
        Outcome
            .Of(() => markets[quote.Index].Caplets.Value)
            .OrNull?.Caplets.MinBy(c => Math.Abs(c.Expiry - (0.5 * quote.Maturity.Years)))
            is { } caplet
            ? new OptionPoint(caplet.Expiry, 0, caplet.Forward, quote.Strike ?? caplet.Forward)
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

    // A quote that has no place belongs to a smile that failed, and is not used.
    private double Shifted(Vol vol, double shift, Func<OptionPoint?> place)
    {
        vol = vol with { Value = VolScale * vol.Value };
        if (shift == 0)
            return vol.Value;
        var (expiry, _, forward, strike) = vol.Basis.IsLognormal ? place() ?? default : new OptionPoint(1, 0, 0, 0);
        if (expiry == 0 || (vol.Basis.IsLognormal && Math.Min(forward, strike) + vol.Basis.Shift <= 0))
            return vol.Value;
        var normal = vol.In(VolBasis.Normal, forward, strike, expiry) + shift;
        return normal > 0
            ? Vol.Normal(normal).In(vol.Basis, forward, strike, expiry)
            : throw new ValuationException($"a vol shift of {1e4 * shift:0.##} bp takes a quote below zero{Advice}");
    }
}
