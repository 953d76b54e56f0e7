using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using BatchValuation.Analytics;
using BatchValuation.Analytics.Engines;
using BatchValuation.Analytics.Engines.Scenarios;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Numerics;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Trades;
using Lane = System.Runtime.Intrinsics.Vector512<double>;

namespace BatchValuation.Valuation.Pricing;

/// <summary>
/// Values a holding under many scenarios of today's market: on vectors where it can, and else one by one.
/// </summary>
internal sealed class ScenarioPricers(Pricers today, Outcome<Pricers>[] scenarios)
{
    private readonly ConcurrentDictionary<MarketKey, Lazy<MarketLanes>> _lanes = new();
    private readonly ConcurrentDictionary<(MarketKey Market, string Part), StrongBox<int>> _nextScenario = new();

    /// <summary>
    /// Writes what <see cref="Pricers.Npv(Holding)"/> gives in each scenario, or NaN where that fails.
    /// </summary>
    /// <returns>The first that fails, with its cause; null if none does.</returns>
    public (int Scenario, string Cause)? Value(Holding holding, Span<double> values)
    {
        if (!TryOnLanes(holding, values))
            values.Fill(double.NaN);

        (int, string)? firstFailure = null;
        for (var i = 0; i < values.Length; i++)
        {
            if (double.IsFinite(values[i]))
                continue;

            try
            {
                values[i] = scenarios[i].OrNull?.Npv(holding) ?? double.NaN;
                firstFailure ??= scenarios[i].Failure is { } cause ? (i, cause.Message) : null;
            }
            catch (Exception e) when (e is not OutOfMemoryException)
            {
                values[i] = double.NaN;
                firstFailure ??= (i, Failure.Of(e).Message);
            }
        }

        return firstFailure;
    }

    private bool TryOnLanes(Holding holding, Span<double> values)
    {
        var (trade, date) = (holding.Terms, today.Markets.Data.Date);
        var lanes = LanesOf(trade.Market());
        Span<Lane> sum = stackalloc Lane[Lanes.Vectors(values.Length)];
        if (holding.LiveProduct(date) is { } product && !TryProduct(trade, product, lanes, sum))
            return false;

        var position = (double)trade.Position;
        foreach (var payment in holding.Due(date))
        {
            if (payment.Currency != lanes.Currency)
                return false;

            sum.AddScaled(lanes.Discount(payment.Date), position * payment.Amount);
        }
        for (var i = 0; i < values.Length; i++)
            values[i] = position * sum.Numbers()[i];
        return true;
    }

    private bool TryProduct(Trade trade, Product product, MarketLanes lanes, Span<Lane> sum)
    {
        var (key, engine) = (trade.Market(), today.Markets.Settings.Routing.EnginesFor(trade)[0]);
        if (engine.Engine.UsesVolQuotes && !lanes.IsCalibrated(product))
        {
            var isCap = product is CapFloor;
            BuildScenarios(key, isCap ? "caplets" : "swaptions", market =>
                _ = isCap ? market.Caplets.Failure : market.Swaptions.Failure
            );
        }

        return lanes.TryAdd(engine.Engine, product, sum);
    }

    private MarketLanes LanesOf(MarketKey key)
    {
        var lanes = _lanes.GetOrAdd(key, static (own, self) => new(() => self.NewLanes(own)), this);
        if (!lanes.IsValueCreated)
            BuildScenarios(key, "curves", _ => { });
        return lanes.Value;
    }

    private MarketLanes NewLanes(MarketKey key) =>
        new(today.Markets[key], Array.ConvertAll(scenarios, scenario => scenario.OrNull?.Markets[key]));

    // Threads that would wait for the same markets each build some of them instead.
    private void BuildScenarios(MarketKey key, string part, Action<Market> build)
    {
        var claimed = _nextScenario.GetOrAdd((key, part), _ => new StrongBox<int>());
        while (
            claimed.Value < scenarios.Length
            && Interlocked.Increment(ref claimed.Value) - 1 is var next
            && next < scenarios.Length
        )
        {
            if (scenarios[next].OrNull is { } pricers)
                build(pricers.Markets[key]);
        }
    }
}
