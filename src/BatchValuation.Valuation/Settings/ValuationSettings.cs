using System.Text.Json.Nodes;
using BatchValuation.Analytics;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Valuation.Settings;

/// <summary>The settings on which results depend. A run stores them, and they hold no secret.</summary>
internal sealed class ValuationSettings
{
    private static readonly string[] Sections =
    [
        "Calendars",
        "Indices",
        "Markets",
        "Curves",
        "Engines",
        "Routing",
        "Risk",
        "Controls",
        "Scenarios",
        "Lifecycle",
        "ReportingCurrency",
    ];

    public ValuationSettings(JsonObject document, SettingsNode root)
    {
        Json = SettingsDocument.Canonical(document, Sections);
        Calendars = IndexSettings.ReadCalendars(root["Calendars"]);

        var markets = new Dictionary<string, MarketSettings>(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, node) in root["Indices"].Entries())
            markets[name] = MarketSettings.Read(IndexSettings.ReadIndex(name, node, Calendars), root["Markets"][name]);
        Markets = markets;

        CurveMarkets = root["Curves"]
            .Entries()
            .Select(curve => (curve.Name, Market: curve.Node["Index"].Required().OneOf(Markets)))
            .Where(curve => curve.Market is not null)
            .ToDictionary(curve => curve.Name, curve => curve.Market!);
        Routing = new Routing(root["Engines"], root["Routing"]);
        Lifecycle = LifecycleSettings.Read(root["Lifecycle"]);
        ReportingCurrency = ReadCurrency(root["ReportingCurrency"]);
        Risk = RiskSettings.Read(root["Risk"]);
        Controls = ControlSettings.Read(root["Controls"]);
        Scenarios =
        [
            .. root["Scenarios"]
                .Entries()
                .OrderBy(s => s.Name, StringComparer.Ordinal)
                .Select(s => Scenario.Read(s.Name, s.Node, CurveNames)),
        ];
    }

    /// <summary>What a run stores. Equal settings give equal text.</summary>
    public string Json { get; }

    public IReadOnlyDictionary<string, BusinessCalendar> Calendars { get; }

    /// <summary>By index name.</summary>
    public IReadOnlyDictionary<string, MarketSettings> Markets { get; }

    /// <summary>For curves named under <c>Curves</c>: the market whose conventions their par quotes follow.</summary>
    public IReadOnlyDictionary<string, MarketSettings> CurveMarkets { get; }

    public Routing Routing { get; }

    public LifecycleSettings Lifecycle { get; }

    /// <summary>Null leaves the totals in their own currencies alone.</summary>
    public string? ReportingCurrency { get; }

    public RiskSettings Risk { get; }

    public ControlSettings Controls { get; }

    public IReadOnlyList<Scenario> Scenarios { get; }

    /// <summary>The names of all curves that the settings mention.</summary>
    public IEnumerable<string> CurveNames =>
        Markets
            .Values.SelectMany(market => new[] { market.DiscountCurve, market.ForwardCurve })
            .Concat(CurveMarkets.Keys)
            .Distinct();

    /// <summary>The settings that a run stored. Today's defaults play no part.</summary>
    public static ValuationSettings FromStored(string json) => From(SettingsDocument.Parse(json, "the run"));

    /// <summary>The defaults with some valuation settings laid over them.</summary>
    public static ValuationSettings OverDefaults(string json = "{}")
    {
        var document = SettingsDocument.OverDefaults((json, "the text"));
        document.Remove("Schedules");
        return From(document);
    }

    /// <summary>Null for an index that the settings lack.</summary>
    public string? CurrencyOf(string index) => Markets.GetValueOrDefault(index)?.Index.Currency;

    /// <exception cref="ValuationException">The index is unknown.</exception>
    public MarketSettings Market(string index) =>
        Markets.TryGetValue(index, out var market) && market.Index.Name == index
            ? market
            : throw new ValuationException($"the settings have no index '{index}'");

    private static string? ReadCurrency(SettingsNode node)
    {
        var code = node.Text()?.ToUpperInvariant();
        if (code is not null && (code.Length != 3 || !code.All(char.IsAsciiLetter)))
            node.Fault("must be a currency's three letters, such as EUR");

        return code;
    }

    private static ValuationSettings From(JsonObject document) =>
        SettingsNode.Read(document, "the run", root => new ValuationSettings(document, root));
}
