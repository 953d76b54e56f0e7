using System.Collections.Concurrent;
using BatchValuation.Analytics;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Engines;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Pricing;

/// <summary>The engines on one day's markets. Each is calibrated once, when a trade first needs it.</summary>
internal sealed class Pricers(DayMarkets markets)
{
    private readonly ConcurrentDictionary<Binding, Lazy<Outcome<IPricer>>> _bound = new();
    private readonly ConcurrentDictionary<MarketKey, QuoteGap> _gaps = new();
    private readonly ConcurrentDictionary<MarketKey, CoarseQuotes> _coarse = new();
    private readonly ConcurrentDictionary<DateOnly, Lazy<Pricers>> _rolled = new();

    public DayMarkets Markets => markets;

    /// <summary>A hash of the trade's id (FNV-1a), the same in every process.</summary>
    public static ulong Seed(Trade trade)
    {
        var hash = 14695981039346656037;
        foreach (var letter in trade.TradeId)
            hash = (hash ^ letter) * 1099511628211;
        return hash;
    }

    /// <exception cref="ValuationException">The engine refuses the product, or cannot be calibrated.</exception>
    public IPricer For(MarketKey market, NamedEngine engine, Product product) =>
        engine.Engine.Refusal(product) is { } reason
            ? throw new ValuationException($"engine '{engine.Name}' cannot price {product.Description}: {reason}")
            : WithExerciseRules(Bound(market, engine).Value, product, market);

    public Product Resolve(Trade trade) => Products.Resolve(trade, markets.Settings);

    /// <summary>The primary engine's value of a trade, with the sign of its position.</summary>
    /// <exception cref="ValuationException">There is none.</exception>
    public double Npv(Trade trade, Product product)
    {
        var npv = product.HasExpired(markets.Data.Date) ? 0 : Primary(trade, product).Npv(product, Seed(trade));
        return double.IsFinite(npv)
            ? ((int)trade.Position * npv) + 0.0
            : throw new ValuationException("the engine's result is not a finite number");
    }

    /// <summary>The same, with the premium and the events' amounts that are still to be paid.</summary>
    /// <exception cref="ValuationException">There is none.</exception>
    public double Npv(Holding holding) =>
        holding.WithPayments(holding.Product is { } product ? Npv(holding.Terms, product) : 0, RatesOf(holding));

    public QuoteGap QuoteGap(MarketKey market) =>
        _gaps.GetOrAdd(market, static (name, day) => new QuoteGap(day[name]), markets);

    public CoarseQuotes CoarseQuotes(MarketKey market) =>
        _coarse.GetOrAdd(market, static (name, day) => new CoarseQuotes(day[name]), markets);

    public Rates RatesOf(Holding holding) => markets[holding.Terms.Market()].Rates;

    /// <summary>The same engines on a later date, with the market rolled along its forwards.</summary>
    public Pricers RolledTo(DateOnly date) =>
        _rolled
            .GetOrAdd(
                date,
                static (day, from) => new(() => new Pricers(new DayMarkets(from.RolledTo(day), from.Settings))),
                markets
            )
            .Value;

    /// <summary>The engine's parameters and warnings on a market; null if it has none, or was never bound.</summary>
    public EngineResults? Results(string index, string engine) =>
        _bound.GetValueOrDefault(new Binding(new MarketKey(index), engine))?.Value.OrNull is { } pricer
        && pricer.Parameters.Count + pricer.Notices.Count > 0
            ? new EngineResults(
                index,
                engine,
                [
                    .. pricer.Parameters.Select(p => new ModelParameterRow(
                        index,
                        engine,
                        null,
                        p.Name,
                        p.Until,
                        p.Value,
                        p.RmseBp
                    )),
                ],
                [.. pricer.Notices.Select(n => WarningRow.Of(n, $"{index} {engine}"))]
            )
            : null;

    private IPricer Primary(Trade trade, Product product) =>
        For(trade.Market(), markets.Settings.Routing.EnginesFor(trade)[0], product);

    private IPricer WithExerciseRules(IPricer plain, Product product, MarketKey market) =>
        StraddleAndFeePricer.Applies(product) ? new StraddleAndFeePricer(plain, markets[market].Rates)
        : AmericanPricer.Applies(product) ? new AmericanPricer(plain, markets[market].Today)
        : plain;

    private Outcome<IPricer> Bound(MarketKey market, NamedEngine engine)
    {
        var key = new Binding(market, engine.Name);
        return (_bound.TryGetValue(key, out var known) ? known : _bound.GetOrAdd(key, Bind(market, engine))).Value;
    }

    private Lazy<Outcome<IPricer>> Bind(MarketKey market, NamedEngine engine) =>
        new(() => Outcome.Of(() => engine.Engine.Bind(markets[market])));

    private readonly record struct Binding(MarketKey Market, string Engine)
    {
        public override int GetHashCode() => Market.GetHashCode() + Engine.Length;
    }
}
