using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Files;

internal sealed record ColumnName(string Title, string Name)
{
    /// <summary>Reads <c>TITLE=NAME</c>; null for other text.</summary>
    public static ColumnName? Parse(string text) =>
        text.LastIndexOf('=') is > 0 and var at && text[(at + 1)..].Trim() is { Length: > 0 } name
            ? new(text[..at].Trim(), name)
            : null;
}

/// <summary>A member of <c>Import.Profiles</c>: the flags for files whose names match a pattern.</summary>
internal sealed class ImportProfile(string name, SettingsNode node)
{
    public string Files { get; } = node["Files"].Text() ?? "";

    public string? Index { get; } = node["Index"].Text();

    public InputKind? As { get; } = node["As"].Choice<InputKind>();

    public Unit? Unit { get; } = node["Unit"].Choice<Unit>();

    public VolType? VolType { get; } = node["VolType"].Choice<VolType>();

    public double? Shift { get; } = node["Shift"].Decimal(InputLimits.Shift.Lowest, InputLimits.Shift.Highest);

    public double? Offset { get; } = node["Offset"].Decimal(InputLimits.Offset.Lowest, InputLimits.Offset.Highest);

    public Tenor? Tenor { get; } = node["Tenor"].Tenor();

    public SmileStyle? Smile { get; } = node["Smile"].Choice<SmileStyle>();

    public StrikeStyle? Strikes { get; } = node["Strikes"].Choice<StrikeStyle>();

    public CurveInstrumentType? Instrument { get; } = node["Instrument"].Choice<CurveInstrumentType>();

    public DateOrder? DateOrder { get; } = node["DateOrder"].Choice<DateOrder>();

    public DecimalMark? DecimalMark { get; } = node["DecimalMark"].Choice<DecimalMark>();

    public string? Encoding { get; } = node["Encoding"].Text();

    public string[] Sheets { get; } = ImportSettings.Texts(node["Sheets"]);

    public string[] Ignored { get; } = ImportSettings.Texts(node["IgnoreColumns"]);

    public ColumnName[] Columns { get; } =
    [.. node["Columns"].Entries().Select(entry => new ColumnName(entry.Name, entry.Node.Required().Text() ?? ""))];

    public string Name => name;
}
