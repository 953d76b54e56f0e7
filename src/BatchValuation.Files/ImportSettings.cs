using BatchValuation.Valuation.Settings;

namespace BatchValuation.Files;

/// <summary>The <c>Import</c> section: defaults for every file that this host imports.</summary>
internal sealed class ImportSettings(SettingsNode node)
{
    public IReadOnlyList<string> IgnoredColumns { get; } = Texts(node["IgnoreColumns"]);

    /// <summary>For each pattern of ORE keys, the curves or indices that they feed.</summary>
    public IReadOnlyDictionary<string, string[]> OreKeys { get; } =
        node["OreKeys"]
            .Entries()
            .ToDictionary(
                entry => entry.Name,
                entry => entry.Node.IsText ? [entry.Node.Text() ?? ""] : Texts(entry.Node.Required())
            );

    public DateOrder? DateOrder { get; } = node["DateOrder"].Choice<DateOrder>();

    public DecimalMark? DecimalMark { get; } = node["DecimalMark"].Choice<DecimalMark>();

    public IReadOnlyList<ImportProfile> Profiles { get; } =
    [.. node["Profiles"].Entries().Select(entry => new ImportProfile(entry.Name, entry.Node))];

    public string? Party { get; } = node["Party"].Text();

    public bool AllInstruments { get; } = node["AllInstruments"].Flag() == true;

    /// <summary>The folder that <c>serve</c> watches.</summary>
    public string? DropFolder { get; } = node["DropFolder"].Text();

    /// <summary>How long a dropped file must stay unchanged to count as complete.</summary>
    public TimeSpan Settle { get; } = TimeSpan.FromSeconds(node["SettleSeconds"].Number(0.1, 3600) ?? 5);

    /// <summary>The options of an import without flags.</summary>
    public ImportOptions Options(ValuationSettings settings) =>
        new(settings)
        {
            IgnoredColumns = IgnoredColumns,
            OreKeys = OreKeys,
            Party = Party,
            Profiles = Profiles,
            AllInstruments = AllInstruments,
            DateOrder = DateOrder,
            DecimalMark = DecimalMark,
        };

    public static string[] Texts(SettingsNode list) => [.. list.Items().Select(item => item.Text()).OfType<string>()];
}
