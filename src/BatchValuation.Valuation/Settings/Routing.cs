using BatchValuation.Analytics;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Settings;

/// <summary>Which engines price a trade. The first is primary, and the others are challengers.</summary>
internal sealed class Routing
{
    private const string Bermudan = "bermudan";
    private const string OptionalCoupons = "optional-coupons";

    private readonly Dictionary<string, NamedEngine> _engines;
    private readonly Dictionary<string, NamedEngine[]> _routes = [];

    public Routing(SettingsNode engines, SettingsNode routing)
    {
        _engines = engines
            .Entries()
            .ToDictionary(e => e.Name, e => EngineSettings.Read(e.Name, e.Node), StringComparer.OrdinalIgnoreCase);
        foreach (var route in EnumNames.All<TradeType>().Append(Bermudan).Append(OptionalCoupons))
        {
            var routed = _routes[route] = [
                .. routing[route].Items().Select(item => item.OneOf(_engines)).OfType<NamedEngine>(),
            ];
            if (routed.Distinct().Count() < routed.Length)
                routing[route].Fault("names an engine twice");
        }
    }

    public NamedEngine[] EnginesFor(Trade trade) =>
        EnginesFor(trade.Type, trade.Exercise, trade.Engine, trade.HasOptionalCoupons());

    /// <exception cref="ValuationException">There is none.</exception>
    public NamedEngine[] EnginesFor(TradeType type, ExerciseStyle exercise, string? ownEngine, bool hasOptionalCoupons)
    {
        if (ownEngine is not null)
        {
            return
            [
                _engines.GetValueOrDefault(ownEngine)
                    ?? throw new ValuationException($"the settings have no engine '{ownEngine}'"),
            ];
        }
        var route = type switch
        {
            TradeType.Swaption when exercise != ExerciseStyle.European => Bermudan,
            TradeType.Swap or TradeType.BasisSwap or TradeType.FloatingBond when hasOptionalCoupons => OptionalCoupons,
            _ => type.Name(),
        };
        return _routes[route] is { Length: > 0 } engines
            ? engines
            : throw new ValuationException($"no engine is set in Routing.{route}");
    }
}
