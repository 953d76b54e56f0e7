using BatchValuation.Analytics;
using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Valuation.Markets;

/// <summary>Shocks a day's quotes as a scenario says.</summary>
internal sealed class ScenarioQuotes(Scenario scenario) : QuoteShocks
{
    /// <exception cref="ValuationException">It takes a vol to zero or below.</exception>
    public MarketData Apply(DayMarkets markets) =>
        markets.Screened with
        {
            Curves = ShiftedCurves(markets),
            SwaptionVols =
            [
                .. markets.Screened.SwaptionVols.Select(q =>
                    q with
                    {
                        Vol = Shifted(q.VolType.Of(q.Vol, q.Shift), () => OptionOf(markets, q)),
                    }
                ),
            ],
            CapVols =
            [
                .. markets.Screened.CapVols.Select(q =>
                    q with
                    {
                        Vol = Shifted(q.VolType.Of(q.Vol, q.Shift), () => OptionOf(markets, q)),
                    }
                ),
            ],
        };

    protected override double RateShift(CurveQuote quote, DayMarkets markets)
    {
        // A spread stays when the curve that it is against moves too.
        var isSpreadOverMoved =
            quote.Against is not null && Moves(markets.Settings.Markets.GetValueOrDefault(quote.Against)?.ForwardCurve);
        if (!Moves(quote.Curve) || isSpreadOverMoved)
            return 0;

        var at = quote.Tenor.Length == default ? quote.Date.YearsTo(quote.End()) : quote.Tenor.Length.Years;
        return Between([.. scenario.Rates.Select(point => (point.Years, point.Shift))], at);
    }

    // A cap's Black vol is converted as that of its middle caplet.
    private static OptionPoint? OptionOf(DayMarkets markets, CapVol quote) =>
        Outcome
            .Of(() => markets[quote.Index].Caplets.Value)
            .OrNull?.Caplets.MinBy(c => Math.Abs(c.Expiry - (0.5 * quote.Maturity.Years)))
            is { } caplet
            ? new OptionPoint(caplet.Expiry, 0, caplet.Forward, quote.Strike ?? caplet.Forward)
            : null;

    private double Shifted(Vol vol, Func<OptionPoint?> place)
    {
        vol = vol with { Value = scenario.VolScale * vol.Value };
        if (scenario.VolShift == 0)
            return vol.Value;

        var (expiry, _, forward, strike) = vol.Basis.IsLognormal ? place() ?? default : new OptionPoint(1, 0, 0, 0);
        if (expiry == 0 || (vol.Basis.IsLognormal && Math.Min(forward, strike) + vol.Basis.Shift <= 0))
            return vol.Value;

        var normal = ShiftedVol(vol.In(VolBasis.Normal, forward, strike, expiry), scenario.VolShift, "; use VolScale");
        return Vol.Normal(normal).In(vol.Basis, forward, strike, expiry);
    }

    private bool Moves(string? curve) => scenario.Curves?.Contains(curve) != false;
}
