using System.Text.RegularExpressions;
using System.Xml;
using BatchValuation.Files.Layouts;
using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Formats;

/// <summary>
/// The ECB's euro reference rates: eurofxref with a column for each currency, the data portal's tables with a column or
/// a row for each series, and eurofxref as XML. Each is the price of one euro.
/// </summary>
internal sealed partial class EcbFxRates(
    SheetContext source,
    Header header,
    (int Position, string Currency)[] currencies
) : Layout(source, header)
{
    private const string Bank = "ECB";

    private static readonly Dictionary<string, string> Spellings = Header.Spellings(
        "date",
        "timeperiod",
        "key",
        "obsvalue"
    );

    private FileSummary? _summary;

    public static Layout? Recognise(SheetContext source, Line line)
    {
        var header = new Header(line, Spellings);
        if (header.Has("key") && header.Has("obsvalue") && header.Has("timeperiod") && header.Has("currencydenom"))
            return new EcbFxRates(source, header, []);
        if (!header.Has("date") && !header.Has("timeperiod"))
            return null;

        var series = header
            .Columns.Select(c => (c.Position, Currency: DailySeries().Match(c.Title).Groups[1].Value))
            .Where(c => c.Currency.Length > 0)
            .ToArray();
        if (series.Length > 0)
            return new EcbFxRates(source, header, series);

        // eurofxref never names the euro, so it is recognised by its first columns, USD and JPY.
        var codes = header.Columns.Skip(1).Select(c => (c.Position, Currency: c.Title)).ToArray();
        var isEurofxref =
            codes is [(_, "USD"), (_, "JPY"), ..] && Array.TrueForAll(codes, c => IsOtherCurrency(c.Currency));
        return isEurofxref ? new EcbFxRates(source, header, codes) : null;
    }

    /// <summary>
    /// Reads eurofxref's XML, which has a <c>Cube</c> element for each date, and inside it one for each currency.
    /// </summary>
    public static IEnumerable<long> ReadXml(SheetContext source)
    {
        using var reader = XmlFile.Open(source.Sheet.File);
        source.Begin(InputKind.FxRates, Bank);
        DateOnly? date = null;
        while (XmlFile.Guarded(reader.Read))
        {
            var line = ((IXmlLineInfo)reader).LineNumber;
            if (reader is not { NodeType: XmlNodeType.Element, LocalName: "Cube" })
                continue;
            if (reader["time"] is { } time)
                date = source.Date(time, line, null);
            if (date is { } day && reader["currency"] is { } currency)
                Add(source, day, currency, reader["rate"] ?? "", line);

            yield return line;
        }
    }

    public override void Read(Line line)
    {
        Source.Summary = _summary ??= Source.Begin(InputKind.FxRates, Bank);
        if (!CheckAlignment(line, Header.Columns[^1].Position + 1))
            return;

        var cells = new RowCells(Source, Header, line);
        var quoted = currencies;
        if (quoted.Length == 0)
        {
            var key = cells.Text("key") ?? "";
            if (DailySeries().Match(key) is not { Success: true } series)
            {
                Source.Note($"passed over the series {ImportFaults.Quote(key)}, which is not a daily reference rate");
                return;
            }

            quoted = [(Header["obsvalue"]!.Position, series.Groups[1].Value)];
        }

        var dateColumn = Header.Has("date") ? "date" : "timeperiod";
        if (cells.Require(dateColumn).Date(dateColumn) is not { } date)
            return;

        foreach (var (position, currency) in quoted)
            Add(Source, date, currency, line[position], line.Number);
    }

    private static bool IsOtherCurrency(string code) =>
        code.Length == 3 && code.All(char.IsAsciiLetterUpper) && code != "EUR";

    private static void Add(SheetContext source, DateOnly date, string currency, string text, long line)
    {
        if (Numbers.IsMissing(text))
        {
            source.Summary!.Missing++;
        }
        else if (
            IsOtherCurrency(currency)
            && source.Notation.Number(text, Unit.Decimal) is { } rate
            && InputLimits.FxRate.Contains(rate)
        )
        {
            source.Add(new FxRate(date, $"EUR{currency}", rate), line);
        }
        else
        {
            source.Fault(line, currency, $"{ImportFaults.Quote(text)} is not the price of a euro");
        }
    }

    [GeneratedRegex(@"\bEXR\.D\.([A-Z]{3})\.EUR\.SP00\.A\b")]
    private static partial Regex DailySeries();
}
