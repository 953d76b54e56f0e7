using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Engines;

namespace BatchValuation.Analytics.Risk;

/// <summary>How one market's vol surfaces move with its quotes. Threads share it.</summary>
internal sealed class MarketRisk(Market market)
{
    public Rates Rates => market.Rates;

    public Lazy<SurfaceRisk> Swaptions { get; } = new(() => new SwaptionCubeRisk(market.Swaptions.Value, market.Rates));

    public Lazy<SurfaceRisk> Caplets { get; } = new(() => new CapletSurfaceRisk(market.Caplets.Value, market.Rates));
}
