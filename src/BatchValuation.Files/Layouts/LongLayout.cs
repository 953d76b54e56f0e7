using BatchValuation.Files.Reading;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Layouts;

/// <summary>One of our own layouts: a header, then one quote or trade to a row.</summary>
internal abstract class LongLayout(ImportOptions options)
{
    // Any other unknown column might be a term that changes a price, so it is refused.
    private static readonly string[] Remarks = ["comment", "comments", "note", "notes", "source", "description", "counterparty", "trader"];
    private static readonly string[] WithUnits = ["rate", "vol", "strike", "offset", "shift", "forward", "spread"];

    private readonly Dictionary<string, string> _knownNames = options.Settings.Markets.Keys.Concat(options.Settings.CurveNames)
        .DistinctBy(name => name.ToUpperInvariant()).ToDictionary(name => name, StringComparer.OrdinalIgnoreCase);

    public abstract InputKind Kind { get; }

    protected ImportOptions Options => options;

    /// <summary>Columns, where <c>a|b</c> needs one of the two.</summary>
    protected abstract string[] Required { get; }

    protected abstract string[] Optional { get; }

    /// <summary>Null when the columns suit no layout.</summary>
    public static LongLayout? Recognise(Header header, ImportOptions options) => (options.As ?? KindOf(header)) switch
    {
        InputKind.Trades => new TradeLayout(options),
        InputKind.Curves => new CurveLayout(options),
        InputKind.SwaptionVols => new SwaptionVolLayout(options),
        InputKind.CapVols => new CapVolLayout(options),
        InputKind.Fixings => new FixingLayout(options),
        _ => null,
    };

    public IEnumerable<(string Column, string Cause)> HeaderFaults(Header header)
    {
        string[] known = [.. Required.SelectMany(column => column.Split('|')), .. Optional, "withdrawn"];
        foreach (var column in header.Columns.Where(c => !Remarks.Contains(c.Name) && !options.IgnoredColumns.Contains(c.Title, StringComparer.OrdinalIgnoreCase)))
        {
            if (!known.Contains(column.Name))
                yield return (column.Title, $"is not a column of {Kind.Name()}; rename it, or pass --ignore-column if it has no bearing on prices");
            else if (header[column.Name] != column)
                yield return (column.Title, $"repeats the column {header[column.Name]!.Title}");
            else if (column.Unit is not null && (!WithUnits.Contains(column.Name) || (column.Unit == Unit.BpDay && column.Name != "vol")))
                yield return (column.Title, "does not take this unit");
        }

        foreach (var column in Required.Where(c => !c.Split('|').Any(header.Has)))
        {
            (string? Flag, bool Given) standIn = column switch
            {
                "date" => ("--date", options.Date is not null),
                "index" or "curve" => ("--index", options.Index is not null),
                "vol_type" => ("--vol-type", options.VolType is not null),
                _ => (null, false),
            };
            if (!standIn.Given)
                yield return (column.Replace("|", " or ", StringComparison.Ordinal), "is missing" + (standIn.Flag is null ? "" : $"; add it, or pass {standIn.Flag}"));
        }
    }

    /// <summary>After a fault the row is incomplete, and must not be used.</summary>
    public abstract InputRow Read(Cells cells);

    protected DateOnly ReadDate(Cells cells) => cells.Require("date", unless: options.Date is not null).Date("date") ?? options.Date ?? default;

    /// <summary>An index or curve, in the letter case of the settings if they know it.</summary>
    protected string ReadName(Cells cells, string column)
    {
        var name = cells.Require(column, unless: options.Index is not null).Name(column) ?? options.Index ?? "";
        return _knownNames.GetValueOrDefault(name, name);
    }

    private static InputKind? KindOf(Header header)
    {
        if (header.Has("trade_id") || header.Has("notional"))
            return InputKind.Trades;
        if (header.Has("curve") || header.Has("instrument"))
            return InputKind.Curves;
        if (header.Has("expiry") && (header.Has("tenor") || header.Has("vol")))
            return InputKind.SwaptionVols;
        if (header.Has("maturity") && (header.Has("strike") || header.Has("vol")))
            return InputKind.CapVols;
        return header.Has("rate") && !header.Has("tenor") ? InputKind.Fixings : null;
    }
}
