using BatchValuation.Analytics.Caplets;
using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Curves;

namespace BatchValuation.Analytics.Engines;

/// <summary>How one market's vol surfaces move with its quotes. Threads share it.</summary>
internal sealed class MarketRisk(Market market)
{
    public Market Market => market;

    public Rates Rates => market.Rates;

    public Lazy<SurfaceRisk> Swaptions { get; } = new(() => new SwaptionCubeRisk(market.Swaptions.Value, market.Rates));

    public Lazy<SurfaceRisk> Caplets { get; } = new(() => new CapletSurfaceRisk(market.Caplets.Value, market.Rates));
}
