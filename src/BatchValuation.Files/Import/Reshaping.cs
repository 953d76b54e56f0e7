using System.Text.RegularExpressions;
using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Files.Layouts;
using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation;

namespace BatchValuation.Files.Import;

/// <summary>A header rewritten for one of our layouts, and the function that rewrites each row to match.</summary>
internal sealed record Reshaped(Line Header, Func<Line, IEnumerable<Line>> Rows);

/// <summary>Turns the tables that people download into our own layouts.</summary>
internal sealed partial class Reshaping(SheetContext source)
{
    private const string Ignored = "note";

    private static readonly Dictionary<string, string> Spellings = Header.Spellings(
        "valuation_date",
        LongLayout.DateNames,
        "tenor term maturity maturitydate pillar",
        "instrument instrumenttype type",
        "bid bidrate bidvol",
        "ask offer askrate askvol",
        "par rate marketrate parrate swaprate quote mid value",
        "zero zerorate spotrate",
        "discount discountfactor df",
        "shifted shift shiftedrate",
        "curve curvename",
        "vol"
    );

    /// <summary>Applies <c>--column</c> and <c>--ignore-column</c> to a header line.</summary>
    public Line RenameColumns(Line line) =>
        line with
        {
            Cells = Array.ConvertAll(line.Cells, title => RenameColumn(UnicodeText.ToHalfWidth(title))),
        };

    /// <summary>Null for a line that heads none of these tables.</summary>
    public Reshaped? Of(Line line)
    {
        var header = new Header(line, Spellings);
        return BidAndAsk(header)
            ?? SideBySide(header)
            ?? StrataCurve(header)
            ?? StrataQuotes(header)
            ?? PairsAcross(header);
    }

    private static Line With(Line line, params IEnumerable<(Column? Column, string Text)> changes)
    {
        var cells = line.Cells.ToArray();
        foreach (var (column, text) in changes.Where(change => change.Column?.Position < cells.Length))
            cells[column!.Position] = text;
        return line with { Cells = cells };
    }

    private static string Titled(string name, Column column) =>
        column.Unit is { } unit ? $"{name} {unit.Name().Replace('-', ' ')}" : name;

    // In Strata's curve file, the Date column holds the pillar.
    private static Reshaped? StrataCurve(Header header) =>
        header.Has("valuation_date") && header.Has("curve") && header.Has("date") && !header.Has("tenor")
            ? new Reshaped(With(header.Line, (header["date"], "tenor"), (header["label"], Ignored)), row => [row])
            : null;

    private string RenameColumn(string title)
    {
        if (
            source.Options.Columns.FirstOrDefault(column =>
                column.Title.Equals(title, StringComparison.OrdinalIgnoreCase)
            ) is
            { } mapped
        )
        {
            source.Import.Flags.MappedTitles.Add(title);
            return mapped.Name;
        }
        return source.Options.IgnoredColumns.Contains(title, StringComparer.OrdinalIgnoreCase) ? Ignored : title;
    }

    private Reshaped? BidAndAsk(Header header)
    {
        if ((header["bid"], header["ask"]) is not ({ } bid, { } ask) || bid.Unit != ask.Unit)
            return null;
        if (header.Has("par") || header.Has("vol"))
            return new Reshaped(With(header.Line, (bid, Ignored), (ask, Ignored)), row => [row]);
        return new Reshaped(With(header.Line, (bid, Titled("mid", bid)), (ask, Ignored)), row =>
            [With(row, (bid, Mid(row[bid.Position], row[ask.Position])))]
        );
    }

    // Anything but two numbers in one unit is left for the layout to refuse.
    private string Mid(string bid, string ask)
    {
        var (low, high) = (bid, ask);
        var unit = Numbers.SplitUnit(ref low);
        var sum =
            unit == Numbers.SplitUnit(ref high)
                ? source.Notation.Number(low, Unit.Decimal) + source.Notation.Number(high, Unit.Decimal)
                : null;
        if (sum is null)
            return bid.Length + ask.Length == 0 ? "" : $"bid {bid}, ask {ask}";
        source.Note("each quote is the mid of its bid and ask");
        return $"{sum / 2:F12}{unit switch { Unit.Pct => "%", Unit.Bp => "bp", _ => "" }}";
    }

    private Reshaped? SideBySide(Header header)
    {
        var values = header.Columns.Where(column => column.Name is "par" or "zero" or "discount").ToList();
        if (values.DistinctBy(column => column.Name).Count() < 2 || !header.Has("tenor") || header.Has("instrument"))
            return null;

        var instrument = source.Options.Instrument
            ?? throw new UnreadableException(
                $"it has {string.Join(" and ", values.Select(column => ImportFaults.Quote(column.Title)))} "
                    + "side by side; --instrument chooses among them",
                header.Line.Number
            );
        var chosen = instrument switch
        {
            CurveInstrumentType.Discount => header["discount"],
            CurveInstrumentType.Zero => header["zero"]
                ?? (header["par"]?.Title.Length == "rate".Length ? header["par"] : null),
            _ => header["par"],
        } ?? throw new UnreadableException($"it has no column of {instrument.Name()} quotes", header.Line.Number);
        var others = header
            .Columns.Where(column => column != chosen && (values.Contains(column) || column.Name == "shifted"))
            .ToList();
        source.Note(
            $"read {ImportFaults.Quote(chosen.Title)}{(instrument == CurveInstrumentType.Zero ? " as continuous Act/365F rates" : "")}, "
                + $"and passed over {string.Join(", ", others.Select(column => ImportFaults.Quote(column.Title)))}"
        );
        return new Reshaped(
            With(
                header.Line,
                [
                    (chosen, chosen.Name == "discount" ? "discount_factor" : Titled("rate", chosen)),
                    .. others.Select(column => (column, Ignored)),
                ]
            ),
            row => [row]
        );
    }

    // Tickers are free text. Only the form used in Strata's own examples is recognised.
    private Reshaped? StrataQuotes(Header header)
    {
        if (
            (header["valuation_date"], header["ticker"], header["par"]) is not ({ } date, { } ticker, { } value)
            || !header.Has("symbology")
        )
        {
            return null;
        }

        return new Reshaped(header.Line with { Cells = ["date", "curve", "instrument", "tenor", "rate"] }, row =>
        {
            var parts = StrataTicker().Match(row[ticker.Position]).Groups;
            var isQuote = header["fieldname"] is not { } field || row[field.Position] is "" or "MarketValue";
            var markets = source
                .Options.Settings.Markets.Values.Where(market =>
                    market.IsMentioned
                    && market.Index.Currency == parts["currency"].Value
                    && (
                        market.Index.IsOvernight
                            ? !parts["floating"].Success
                            : $"{market.Index.Floating.Tenor}" == parts["floating"].Value
                    )
                )
                .ToList();
            if (isQuote && markets is [var only])
            {
                return
                [
                    row with
                    {
                        Cells =
                        [
                            row[date.Position],
                            only.ForwardCurve,
                            parts["floating"].Success ? "swap" : "ois",
                            parts["tenor"].Value,
                            row[value.Position],
                        ],
                    },
                ];
            }

            source.Note(
                $"passed over {ImportFaults.Quote(row[ticker.Position])}, which names no OIS or swap on an "
                    + "index of the settings"
            );
            return [];
        });
    }

    // Dates down, and swaptions such as 1Yx5Y across.
    private Reshaped? PairsAcross(Header header)
    {
        var pairs = header.Columns.Where(column => Tenors.Pair(column.Title) is not null).ToList();
        var isWhole = header.Columns.All(column => column.Name is "date" or Ignored || pairs.Contains(column));
        if (header["date"] is not { } date || pairs.Count == 0 || !isWhole || source.Options.As == InputKind.Curves)
            return null;
        return new Reshaped(header.Line with { Cells = ["date", "expiry", "tenor", "offset", "vol"] }, row =>
            from column in pairs
            where !Numbers.IsMissing(row[column.Position])
            let pair = Tenors.Pair(column.Title)!.Value
            select row with
            {
                Cells =
                [
                    row[date.Position],
                    $"{pair.First}",
                    $"{pair.Second}",
                    $"{source.Options.Offset ?? 0:F12}",
                    row[column.Position],
                ],
            }
        );
    }

    [GeneratedRegex(@"^(?<currency>[A-Z]{3})-(OIS|IRS(?<floating>\d+M))-(?<tenor>\d+[WMY])$")]
    private static partial Regex StrataTicker();
}
