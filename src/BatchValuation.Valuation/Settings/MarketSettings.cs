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

    /// <summary>False for a built-in index that the settings say nothing of. No guess falls on such an index.</summary>
    public bool IsMentioned { get; init; } = true;

    public double CmsMeanReversion { get; init; }

    /// <inheritdoc cref="Market.CmsWing"/>
    public double CmsWing { get; init; } = Market.UsualCmsWing;

    /// <summary>The index whose swaption quotes it reads as its own.</summary>
    public string SwaptionVolsFrom { get; init; } = Index.Name;

    /// <summary>The same for caps.</summary>
    public string CapVolsFrom { get; init; } = Index.Name;

    /// <summary>Whether a value of an earlier day may stand on a day without this market's quotes.</summary>
    public bool MayCarry(DateOnly since, DateOnly today) =>
        !Index.Calendar.IsBusinessDay(today) || Index.Calendar.BusinessDaysBetween(since, today) <= CarryDays;

    public MarketSettings WithLenders(SettingsNode node, IReadOnlyDictionary<string, MarketSettings> markets) =>
        this with
        {
            SwaptionVolsFrom = (node["SwaptionVolsFrom"].OneOf(markets) ?? this).Index.Name,
            CapVolsFrom = (node["CapVolsFrom"].OneOf(markets) ?? this).Index.Name,
        };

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
            CmsMeanReversion = node["CmsMeanReversion"].Decimal(-0.5, 3) ?? 0.03,
            CmsWing = (node["CmsWingBp"].Number(0, 2000) / 1e4) ?? Market.UsualCmsWing,
            CarryDays = node["CarryDays"].Integer(0, 30) ?? 0,
        };
    }
}
