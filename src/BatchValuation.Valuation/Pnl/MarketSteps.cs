using BatchValuation.Analytics.Instruments;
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
    /// <summary>What the prior valuation's stored risk foretold of the first four.</summary>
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
    public (PnlParts Moves, double Start) Moves(Holding holding, PriorValuation prior, double end)
    {
        var usesVols =
            holding.Product is not null
            && _today.Markets.Settings.Routing.EnginesFor(holding.Terms)[0].Engine.UsesVolQuotes;
        var known =
            usesVols && holding.Product is { Option.Style: ExerciseStyle.Bermudan } product
                ? Pricers.Together([_afterTime.Value, _afterRates.Value, _afterVol.Value], holding.Terms, product)
                : null;
        var since = Start.Markets.Data.Date;
        var foreseen = holding.Received(since, _afterTime.Value.RatesOf(holding));
        var paid = holding.Received(since, _today.RatesOf(holding));
        var afterTime = _afterTime.Value.Npv(holding, known?[0]);
        var start = IsConfirmed(prior, holding, afterTime + foreseen) ? prior.Npv : Start.Npv(holding);
        var (afterRates, afterVol) = usesVols
            ? (_afterRates.Value.Npv(holding, known?[1]), _afterVol.Value.Npv(holding, known?[2]))
            : (end, end);
        var moves = new PnlParts(
            Time: afterTime + foreseen - start,
            Rates: afterRates + paid - afterTime - foreseen,
            Vol: afterVol - afterRates,
            Smile: end - afterVol,
            Cash: -paid,
            TradeChanges: 0
        );
        return (moves, start);
    }

    // The stored theta is yesterday's value on the rolled market less its stored value. If today's value on that market
    // gives it back to the bit, then terms, model and stored value all hold, and yesterday need not be valued again.
    private bool IsConfirmed(PriorValuation prior, Holding holding, double afterTime)
    {
        // An option that runs out, or may be exercised, has a theta by other rules.
        var mayHaveChanged = holding.Terms.Expiry <= _today.Markets.Data.Date || holding.Product is null;
        var hasSameModel = prior.Run.HasSameProgram && ReferenceEquals(Start, prior.Run.Pricers);
        var isTelling = !mayHaveChanged && hasSameModel && afterTime != 0;
        return isTelling && afterTime - prior.Npv == prior.Risk?.Theta;
    }
}
