using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using BatchValuation.Analytics;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Settings;

/// <summary>The settings on which results depend. A run stores them, and they hold no secret.</summary>
internal sealed class ValuationSettings : IConventions
{
    // What stored settings say of the program's own indices and calendars.
    private const string BuiltIn = "BuiltIn";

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
        "Var",
        BuiltIn,
    ];

    private readonly ConcurrentDictionary<string, BusinessCalendar> _joined = new();
    private readonly Lazy<string> _json;
    private readonly CurveSettings _usualCurve;
    private readonly Dictionary<string, CurveSettings> _curves;

    /// <param name="storedHolidays">Finds the holidays that another version had, by their digest.</param>
    public ValuationSettings(JsonObject document, SettingsNode root, Func<string, DateOnly[]?>? storedHolidays = null)
    {
        var holidays = root[BuiltIn]["Holidays"];
        Calendars = IndexSettings.ReadCalendars(root["Calendars"], HolidayList.ReadCalendars(holidays, storedHolidays));
        var unmentioned = root["FurtherIndices"].Flag() == true ? SettingsDocument.AddFurtherIndices(document) : [];
        unmentioned.UnionWith(root[BuiltIn]["Indices"].Items().Select(item => item.Text()).OfType<string>());
        _json = new(() => Complete(document, unmentioned));

        var markets = new Dictionary<string, MarketSettings>(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, node) in root["Indices"].Entries())
        {
            markets[name] = MarketSettings.Read(
                IndexSettings.ReadIndex(name, node, Calendars),
                root["Markets"][name]
            ) with
            {
                IsMentioned = !unmentioned.Contains(name),
            };
        }

        foreach (var name in markets.Keys.ToList())
            markets[name] = markets[name].WithLenders(root["Markets"][name], markets);
        Markets = markets;

        _usualCurve = CurveSettings.ReadUsual(root["Controls"]);
        _curves = root["Curves"]
            .Entries()
            .ToDictionary(curve => curve.Name, curve => _usualCurve.Read(curve.Node, Markets));
        foreach (var (name, node) in root["Curves"].Entries().Where(curve => !CurveNames.Contains(curve.Name)))
            node.Fault($"no market uses a curve {name}, so it needs an Index");
        Routing = new Routing(root["Engines"], root["Routing"]);
        Lifecycle = LifecycleSettings.Read(root["Lifecycle"]);
        ReportingCurrency = ReadCurrency(root["ReportingCurrency"]);
        Risk = RiskSettings.Read(root["Risk"]);
        Var = VarSettings.Read(root["Var"]);
        Controls = ControlSettings.Read(root["Controls"]);
        Scenarios =
        [
            .. root["Scenarios"]
                .Entries()
                .OrderBy(s => s.Name, StringComparer.Ordinal)
                .Select(s => Scenario.Read(s.Name, s.Node, CurveNames)),
        ];
    }

    /// <summary>
    /// What a run stores: with every index written out and every list of holidays named, so that it means the same to
    /// any later version. Equal settings give equal text.
    /// </summary>
    public string Json => _json.Value;

    public IReadOnlyDictionary<string, BusinessCalendar> Calendars { get; }

    /// <summary>By index name.</summary>
    public IReadOnlyDictionary<string, MarketSettings> Markets { get; }

    /// <summary>Then earlier days' curve quotes bear on the figures, and not only on warnings.</summary>
    public bool ActsOnCurveOutliers =>
        _curves.Values.Append(_usualCurve).Any(curve => curve.Outliers != CurveOutlierAction.Warn);

    public Routing Routing { get; }

    public LifecycleSettings Lifecycle { get; }

    /// <summary>Null leaves the totals in their own currencies alone.</summary>
    public string? ReportingCurrency { get; }

    public RiskSettings Risk { get; }

    public VarSettings? Var { get; }

    public ControlSettings Controls { get; }

    public IReadOnlyList<Scenario> Scenarios { get; }

    /// <summary>The names of all curves that the settings mention.</summary>
    public IEnumerable<string> CurveNames =>
        Markets
            .Values.SelectMany(market => new[] { market.DiscountCurve, market.ForwardCurve })
            .Concat(_curves.Keys.Where(name => _curves[name].Market is not null))
            .Distinct();

    /// <summary>The settings that a run stored. Today's defaults play no part.</summary>
    public static ValuationSettings FromStored(string json, Func<string, DateOnly[]?>? storedHolidays = null) =>
        From(SettingsDocument.Parse(json, "the run"), storedHolidays);

    /// <summary>The defaults with some valuation settings laid over them.</summary>
    public static ValuationSettings OverDefaults(string json = "{}")
    {
        var document = SettingsDocument.OverDefaults((json, "the text"));
        document.Remove("Schedules");
        return From(document);
    }

    public ValuationSettings WithoutVar()
    {
        var document = SettingsDocument.Parse(Json, "the run");
        document.Remove(nameof(Var));
        return From(document);
    }

    /// <summary>The index of that name, or else one whose market uses a curve of that name; null for none.</summary>
    public RateIndex? IndexBehind(string name) =>
        (
            Markets.GetValueOrDefault(name)
            ?? Markets.Values.FirstOrDefault(market => market.ForwardCurve == name || market.DiscountCurve == name)
        )?.Index;

    public CurveSettings Curve(string name) => _curves.GetValueOrDefault(name, _usualCurve);

    /// <summary>Null for an index that the settings lack.</summary>
    public string? CurrencyOf(string index) => Markets.GetValueOrDefault(index)?.Index.Currency;

    /// <exception cref="ValuationException">The index is unknown.</exception>
    public MarketSettings Market(string index) =>
        Markets.TryGetValue(index, out var market) && market.Index.Name == index
            ? market
            : throw new ValuationException($"the settings have no index '{index}'");

    public RateIndex Index(string name) => Market(name).Index;

    public double CmsMeanReversion(string index) => Market(index).CmsMeanReversion;

    public BusinessCalendar Calendar(string names) =>
        _joined.GetOrAdd(names, _ =>
            IndexSettings.Joined(names, Calendars)
            ?? throw new ValuationException($"the calendar {EnumNames.NotOneOf(names, Calendars.Keys)}")
        );

    private static string? ReadCurrency(SettingsNode node)
    {
        var code = node.Text()?.ToUpperInvariant();
        if (code is not null && (code.Length != 3 || !code.All(char.IsAsciiLetter)))
            node.Fault("must be a currency's three letters, such as EUR");

        return code;
    }

    private static string Complete(JsonObject document, HashSet<string> unmentioned)
    {
        var complete = document.DeepClone().AsObject();
        complete[BuiltIn] = new JsonObject
        {
            ["Indices"] = new JsonArray([.. unmentioned.Order(StringComparer.Ordinal).Select(name => (JsonNode)name)]),
            ["Holidays"] = document[BuiltIn]?["Holidays"]?.DeepClone() ?? HolidayList.Digests(),
        };
        return SettingsDocument.Canonical(complete, Sections);
    }

    private static ValuationSettings From(JsonObject document, Func<string, DateOnly[]?>? storedHolidays = null) =>
        SettingsNode.Read(document, "the run", root => new ValuationSettings(document, root, storedHolidays));
}
