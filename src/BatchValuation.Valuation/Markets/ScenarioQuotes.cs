using BatchValuation.Analytics;
using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Valuation.Markets;

/// <summary>Shocks a day's quotes as a scenario says.</summary>
internal sealed class ScenarioQuotes(Scenario scenario)
{
    /// <exception cref="ValuationException">It takes a vol to zero or below.</exception>
    public MarketData Apply(DayMarkets markets) =>
        markets.Screened with
        {
            Curves =
            [
                .. markets.Screened.Curves.Select(quote =>
                    scenario.Curves?.Contains(quote.Curve) == false ? quote : Shifted(quote, markets)
                ),
            ],
            SwaptionVols =
            [
                .. markets.Screened.SwaptionVols.Select(q =>
                    q with
                    {
                        Vol = Shifted(q.VolType.Of(q.Vol, q.Shift), () => Place(markets, q)),
                    }
                ),
            ],
            CapVols =
            [
                .. markets.Screened.CapVols.Select(q =>
                    q with
                    {
                        Vol = Shifted(q.VolType.Of(q.Vol, q.Shift), () => Place(markets, q)),
                    }
                ),
            ],
        };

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
    private CurveQuote Shifted(CurveQuote quote, DayMarkets markets)
    {
        // A spread stays when the curve that it is against moves too.
        if (
            quote.Against is not null
            && (
                scenario.Curves is null
                || scenario.Curves.Contains(markets.Settings.Markets.GetValueOrDefault(quote.Against)?.ForwardCurve)
            )
        )
        {
            return quote;
        }

        var years = quote.Date.YearsTo(quote.End());
        var at = quote.Tenor.Length == default ? years : quote.Tenor.Length.Years;
        var above = Array.FindIndex(scenario.Rates, point => point.Years >= at);
        var shift =
            above <= 0
                ? scenario.Rates[above == 0 ? 0 : ^1].Shift
                : double.Lerp(
                    scenario.Rates[above - 1].Shift,
                    scenario.Rates[above].Shift,
                    (at - scenario.Rates[above - 1].Years)
                        / (scenario.Rates[above].Years - scenario.Rates[above - 1].Years)
                );
        return quote with
        {
            Rate = quote.Rate + shift,
            Price = quote.Price - (100 * shift),
            DiscountFactor = quote.DiscountFactor * Math.Exp(-shift * years),
        };
    }

    // A quote that has no place belongs to a smile that failed, and is not used.
    private double Shifted(Vol vol, Func<OptionPoint?> place)
    {
        vol = vol with { Value = scenario.VolScale * vol.Value };
        if (scenario.VolShift == 0)
            return vol.Value;
        var (expiry, _, forward, strike) = vol.Basis.IsLognormal ? place() ?? default : new OptionPoint(1, 0, 0, 0);
        if (expiry == 0 || (vol.Basis.IsLognormal && Math.Min(forward, strike) + vol.Basis.Shift <= 0))
            return vol.Value;
        var normal = vol.In(VolBasis.Normal, forward, strike, expiry) + scenario.VolShift;
        return normal > 0
            ? Vol.Normal(normal).In(vol.Basis, forward, strike, expiry)
            : throw new ValuationException(
                $"a vol shift of {1e4 * scenario.VolShift:0.##} bp takes a quote below zero; use VolScale"
            );
    }
}
