using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Engines;
using BatchValuation.Analytics.Smiles;

namespace BatchValuation.Valuation.Settings;

/// <summary>An index with the curves that discount and forecast it, and the way its smiles are fitted.</summary>
internal sealed record MarketSettings(RateIndex Index, string DiscountCurve, string ForwardCurve, SabrSettings Sabr)
{
    /// <summary>Null when no node takes its beta from the backbone.</summary>
    public BackboneSettings? Backbone { get; init; }

    /// <summary>For how many business days without its quotes a trade keeps its last value.</summary>
    public int CarryDays { get; init; }

    /// <inheritdoc cref="Market.TenorCorrelation"/>
    public double TenorCorrelation { get; init; } = Market.UsualTenorCorrelation;

    public static MarketSettings Read(RateIndex index, SettingsNode node)
    {
        var market = new MarketSettings(
            index,
            node["DiscountCurve"].Required().Text() ?? "",
            node["ForwardCurve"].Required().Text() ?? "",
            SmileSettings.Read(node["Sabr"])
        );
        return market with
        {
            Backbone = SmileSettings.ReadBackbone(node["Sabr"]["Backbone"], market.Sabr),
            TenorCorrelation = node["TenorCorrelation"].Number(0.01, 1) ?? Market.UsualTenorCorrelation,
            CarryDays = node["CarryDays"].Integer(0, 30) ?? 0,
        };
    }
}
