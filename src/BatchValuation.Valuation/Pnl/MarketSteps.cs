using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Pricing;

namespace BatchValuation.Valuation.Pnl;

/// <summary>A change of value by its causes. Cash is negative when it is received.</summary>
internal readonly record struct PnlParts(
    double Time,
    double Rates,
    double Vol,
    double Smile,
    double Cash,
    double TradeChanges
)
{
    /// <summary>What the prior valuation's stored risk predicts for time, rates, vol and smile together.</summary>
    public Predicted? Predicted { get; init; }

    public double Sum => Time + Rates + Vol + Smile + Cash + TradeChanges;
}

/// <summary>
/// The markets that step from an earlier run's day to today. Every step uses today's settings, so a change of settings
/// or program shows as unexplained, and not as a market move.
/// </summary>
internal sealed class MarketSteps
{
    private readonly Pricers _today;
    private readonly Lazy<Pricers> _afterTime;
    private readonly Lazy<Pricers> _afterRates;
    private readonly Lazy<Pricers> _afterVol;

    public MarketSteps(Pricers earlier, Pricers today)
    {
        var (now, settings) = (today.Markets, today.Markets.Settings);
        _today = today;
        Start =
            earlier.Markets.Settings.Json == settings.Json
                ? earlier
                : new Pricers(new DayMarkets(earlier.Markets.Data, settings));
        _afterTime = new(() => Start.RolledTo(now.Data.Date));
        _afterRates = new(() =>
            On(
                now.Screened with
                {
                    SwaptionVols = Start.Markets.Screened.SwaptionVols,
                    CapVols = Start.Markets.Screened.CapVols,
                }
            )
        );
        _afterVol = new(() => On(_afterRates.Value.Markets.WithAtmVolsOf(now)));

        Prediction = new Prediction(earlier, today, () => _afterRates.Value.Markets);

        Pricers On(MarketData data) => new(new DayMarkets(data, settings, now.Curves));
    }

    public Pricers Start { get; }

    public Prediction Prediction { get; }

    /// <summary>What the market and the passing of time do to a holding that stays as it is.</summary>
    /// <returns>Also its value on <see cref="Start"/>.</returns>
    /// <param name="end">Its value today.</param>
    public (PnlParts Moves, double Start) Moves(Holding holding, double end)
    {
        var usesVols =
            holding.Product is not null
            && _today.Markets.Settings.Routing.EnginesFor(holding.Terms)[0].Engine.UsesVolQuotes;
        var since = Start.Markets.Data.Date;
        var forecastCash = holding.Received(since, _afterTime.Value.RatesOf(holding));
        var paid = holding.Received(since, _today.RatesOf(holding));
        var afterTime = _afterTime.Value.Npv(holding);
        var start = Start.Npv(holding);
        var (afterRates, afterVol) = usesVols
            ? (_afterRates.Value.Npv(holding), _afterVol.Value.Npv(holding))
            : (end, end);
        var moves = new PnlParts(
            Time: afterTime + forecastCash - start,
            Rates: afterRates + paid - afterTime - forecastCash,
            Vol: afterVol - afterRates,
            Smile: end - afterVol,
            Cash: -paid,
            TradeChanges: 0
        );
        return (moves, start);
    }
}
