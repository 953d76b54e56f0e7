using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using BatchValuation.Analytics;
using BatchValuation.Analytics.Engines;
using BatchValuation.Analytics.Engines.Scenarios;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Numerics;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;
using Lane = System.Runtime.Intrinsics.Vector512<double>;

namespace BatchValuation.Valuation.Pricing;

/// <summary>Values a holding under many scenarios of today's market: on vectors where it can, and else one by one.</summary>
internal sealed class ScenarioPricers(Pricers today, Outcome<Pricers>[] scenarios)
{
    private readonly ConcurrentDictionary<MarketKey, Lazy<MarketLanes>> _lanes = new();
    private readonly ConcurrentDictionary<(MarketKey Market, string Part), StrongBox<int>> _taken = new();

    /// <summary>Writes what <see cref="Pricers.Npv(Holding, double?)"/> gives in each scenario, or NaN where that fails.</summary>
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
            sum.AddScaled(lanes.Discount(payment.Date), position * payment.Amount);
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
            ShareOut(key, isCap ? "caplets" : "swaptions", market =>
                _ = isCap ? market.Caplets.Failure : market.Swaptions.Failure
            );
        }

        return lanes.TryAdd(engine.Engine, product, sum)
            || (product.Option is not null && TryBermudan(key, engine, product, sum));
    }

    private bool TryBermudan(MarketKey key, NamedEngine engine, Product product, Span<Lane> sum) =>
        BermudanLanes.TryValue(
            today.For(key, engine, product),
            product,
            i => Outcome.Of(() => scenarios[i].Value.For(key, engine, product)).OrNull,
            sum.Numbers()[..scenarios.Length]
        );

    private MarketLanes LanesOf(MarketKey key)
    {
        var lanes = _lanes.GetOrAdd(key, static (own, self) => new(() => self.Gather(own)), this);
        if (!lanes.IsValueCreated)
            ShareOut(key, "curves", _ => { });
        return lanes.Value;
    }

    private MarketLanes Gather(MarketKey key) =>
        new(today.Markets[key], Array.ConvertAll(scenarios, scenario => scenario.OrNull?.Markets[key]));

    // Threads that would wait for the same markets each build some of them instead.
    private void ShareOut(MarketKey key, string part, Action<Market> build)
    {
        var taken = _taken.GetOrAdd((key, part), _ => new StrongBox<int>());
        while (
            taken.Value < scenarios.Length
            && Interlocked.Increment(ref taken.Value) - 1 is var next
            && next < scenarios.Length
        )
        {
            if (scenarios[next].OrNull is { } pricers)
                build(pricers.Markets[key]);
        }
    }
}
