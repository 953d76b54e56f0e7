using System.IO.Enumeration;
using System.Text;
using System.Text.RegularExpressions;
using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Time;
using BatchValuation.Files.Parsing;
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

/// <summary>A member of <c>Import.Profiles</c>: the flags for files of one name.</summary>
internal sealed class ImportProfile(string name, SettingsNode node)
{
    private const string DateMark = "{date}";

    private readonly string _files = node["Files"].Text() ?? "";
    private readonly string? _index = node["Index"].Text();
    private readonly InputKind? _as = node["As"].Choice<InputKind>();
    private readonly Unit? _unit = node["Unit"].Choice<Unit>();
    private readonly VolType? _volType = node["VolType"].Choice<VolType>();
    private readonly double? _shift = node["Shift"].Decimal(InputLimits.Shift.Lowest, InputLimits.Shift.Highest);
    private readonly double? _offset = node["Offset"].Decimal(InputLimits.Offset.Lowest, InputLimits.Offset.Highest);
    private readonly Tenor? _tenor = node["Tenor"].Tenor();
    private readonly SmileStyle? _smile = node["Smile"].Choice<SmileStyle>();
    private readonly StrikeStyle? _strikes = node["Strikes"].Choice<StrikeStyle>();
    private readonly CurveInstrumentType? _instrument = node["Instrument"].Choice<CurveInstrumentType>();
    private readonly DateOrder? _dateOrder = node["DateOrder"].Choice<DateOrder>();
    private readonly DecimalMark? _decimalMark = node["DecimalMark"].Choice<DecimalMark>();
    private readonly Encoding? _encoding = ReadEncoding(node["Encoding"]);
    private readonly string[] _sheets = ImportSettings.Texts(node["Sheets"]);
    private readonly string[] _ignored = ImportSettings.Texts(node["IgnoreColumns"]);
    private readonly ColumnName[] _columns =
    [
        .. node["Columns"].Entries().Select(entry => new ColumnName(entry.Name, entry.Node.Required().Text() ?? "")),
    ];

    public string Name => name;

    public bool Matches(string file) =>
        FileSystemName.MatchesSimpleExpression(_files.Replace(DateMark, "*"), Path.GetFileName(file));

    /// <summary>A flag comes before the profile.</summary>
    /// <exception cref="UnreadableException">The file's name should hold a date, and does not.</exception>
    public ImportOptions Under(ImportOptions flags, string file) =>
        flags with
        {
            Date = flags.Date ?? DateIn(file),
            Index = flags.Index ?? _index,
            As = flags.As ?? _as,
            Unit = flags.Unit ?? _unit,
            VolType = flags.VolType ?? _volType,
            Shift = flags.Shift ?? _shift,
            Offset = flags.Offset ?? _offset,
            Tenor = flags.Tenor ?? _tenor,
            Smile = flags.Smile ?? _smile,
            Strikes = flags.Strikes ?? _strikes,
            Instrument = flags.Instrument ?? _instrument,
            DateOrder = flags.DateOrder ?? _dateOrder,
            DecimalMark = flags.DecimalMark ?? _decimalMark,
            Encoding = flags.Encoding ?? _encoding,
            Sheets = flags.Sheets.Count > 0 ? flags.Sheets : _sheets,
            IgnoredColumns = [.. flags.IgnoredColumns, .. _ignored],
            Columns = [.. flags.Columns, .. _columns],
        };

    private static Encoding? ReadEncoding(SettingsNode node)
    {
        var encoding = node.Text() is { } text ? TextTable.FindEncoding(text) : null;
        if (encoding is null && node.Exists)
            node.Fault("must be a code page such as windows-1251");
        return encoding;
    }

    private DateOnly? DateIn(string file)
    {
        if (!_files.Contains(DateMark) || !Matches(file))
            return null;
        var pattern = Regex
            .Escape(_files)
            .Replace(@"\*", ".*")
            .Replace(@"\?", ".")
            .Replace(Regex.Escape(DateMark), @"(\d{4}[-.]?\d\d[-.]?\d\d)");
        return Dates.Parse(
            Regex.Match(Path.GetFileName(file), $"^{pattern}$", RegexOptions.IgnoreCase).Groups[1].Value,
            default
        )
            ?? throw new UnreadableException(
                $"its name has no date such as 20240315 where the profile {name} expects one"
            );
    }
}
