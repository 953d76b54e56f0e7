using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Layouts;

/// <summary>
/// The ECB's and the New York Fed's downloads. Their rates are in percent, and only the overnight rate itself is a
/// fixing.
/// </summary>
/// <param name="series">The column that names each row's series, if there is one.</param>
internal sealed class CentralBankLayout(SheetContext source, Header header, string bank, string? series)
    : Layout(source, header)
{
    // ESTR's volume-weighted trimmed mean, among its percentiles and volumes.
    private const string Estr = "EST.B.EU000A2X2A25.WT";

    private static readonly Dictionary<string, string> Spellings = Header.Spellings(
        "date effectivedate",
        "rate obsvalue"
    );

    private readonly Dictionary<string, int> _others = [];
    private FileSummary? _summary;

    public static Layout? Recognise(SheetContext source, Line line)
    {
        var header = new Header(line, Spellings);
        if (header.Has("date") && header.Has("ratetype") && header["rate"]?.Unit == Unit.Pct)
        {
            source.Notation.UsualOrder = DateOrder.MonthFirst;
            return new CentralBankLayout(source, header, "New York Fed", "ratetype");
        }

        var byKey = header.Has("key") && header.Has("timeperiod") && header.Has("rate");
        var hasDates = header.Has("date") || header.Has("timeperiod");
        var hasSeriesAcross =
            hasDates && line.Filled.Any(title => title.Contains("(EST.B.", StringComparison.OrdinalIgnoreCase));
        if (!byKey && !hasSeriesAcross)
            return null;
        var titles = Array.ConvertAll(line.Cells, OurTitle);
        return new CentralBankLayout(
            source,
            new Header(line with { Cells = titles }, Spellings),
            "ECB",
            byKey ? "key" : null
        );

        string OurTitle(string title)
        {
            if (title.Contains(Estr, StringComparison.OrdinalIgnoreCase))
                return "rate";

            return !header.Has("date") && Header.Normalize(title) == "timeperiod" ? "date" : title;
        }
    }

    public override bool IsDataRow(Line line) => line.Filled.Count() > 1;

    public override void Read(Line line)
    {
        var cells = new RowCells(Source, Header, line);
        var onlySeries = Header.Has("rate") ? Estr : "compounded ESTR";
        var name = series is null ? onlySeries : cells.Require(series).Text(series)?.ToUpperInvariant() ?? "";
        if (name is not (Estr or "SOFR"))
        {
            _others[name] = _others.GetValueOrDefault(name) + 1;
            return;
        }

        _summary ??= Source.Begin(InputKind.Fixings, bank);
        if (!CheckAlignment(line, 0))
            return;
        if (Numbers.IsMissing(cells.Text("rate") ?? ""))
            _summary.Missing++;
        else if (cells.Require("date").Date("date") is { } date && cells.Rate("rate", Unit.Pct) is { } rate)
            Source.Add(new Fixing(date, name == Estr ? "EUR-ESTR" : "USD-SOFR", rate), line.Number);
    }

    public override void Finish(IReadOnlyList<string> footnotes)
    {
        foreach (var (name, count) in _others)
        {
            Source.Note(
                $"passed over {count:N0} rows of {name}: averages, compounded indices and other series are "
                    + "unsupported, as only the daily ESTR and SOFR are fixings"
            );
        }
    }
}
