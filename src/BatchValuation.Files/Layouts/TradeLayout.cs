using BatchValuation.Analytics;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Time;
using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Files.Layouts;

internal sealed class TradeLayout(SheetContext source, Line line) : LongLayout(source, new Header(line, Spellings))
{
    // These say again, or in another way, what a term says.
    private static readonly string[] OtherColumns = ["side", "currency", "events"];

    // What the trades export has before its terms.
    private static readonly string[] ExportColumns = ["date", "runid"];

    // A trade with no other terms is imported even if they make no schedule, and then fails alone in its runs.
    private static readonly HashSet<string> BasicTerms =
    [
        .. TradeTerm
            .All.Where(term => term.Declaration.IsRequired || term.Declaration.IsLabel)
            .Select(term => term.Name),
        .. "position direction strike expiry settlement exercise notional_step spread notice_days".Split(' '),
        .. "trade_date terminated_on valid_from premium premium_date engine discount_curve".Split(' '),
    ];

    private static readonly Dictionary<string, string> Spellings = Header.Spellings([
        IndexNames,
        .. TradeTerm.All.Select(term => $"{term.Name} {term.Declaration.OtherNames}".TrimEnd()),
        "currency ccy",
    ]);

    private TradeTerm[]? _terms;

    protected override InputKind Kind => InputKind.Trades;

    protected override string[] Required { get; } =
    [.. TradeTerm.All.Where(term => term.Declaration.IsRequired).Select(term => term.Name)];

    protected override string[] Optional =>
        [
            .. TradeTerm.All.Where(term => !term.Declaration.IsRequired).Select(term => term.Name),
            .. OtherColumns,
            .. ExportColumns.All(Header.Has) ? ExportColumns : [],
        ];

    protected override string[] ValueColumns { get; } = ["book", "type", "index", "notional", "start", "end"];

    protected override bool TakesKeys => Header.Has("withdrawn") || Header.Has("terminated_on");

    protected override bool IsEvident =>
        Header.Has("notional")
        || (Header.Has("trade_id") && (Header.Has("start") || (TakesKeys && !Header.Has("date"))));

    protected override InputRow ReadKey(RowCells cells) =>
        new Trade(ReadId(cells), "", default, "", 0, default, default) { ValidFrom = cells.Date("valid_from") };

    protected override void Add(InputRow row, RowCells cells, long line)
    {
        base.Add(row, cells, line);
        foreach (var happened in row is Trade trade ? EventCells.Listed(cells, trade.TradeId) : [])
            Source.Add(happened, line);
    }

    protected override InputRow Read(RowCells cells)
    {
        if (cells.Text("terminated_on") is not null && ValueColumns.All(column => cells.Text(column) is null))
            return new KeyTermination(ReadId(cells), cells.Date("terminated_on") ?? default);

        var before = Source.Import.Faults.Count;
        var trade = WithSide(cells, ReadTrade(cells));
        if (Source.Import.Faults.Count > before)
            return trade;

        foreach (var (column, cause) in TradeRules.Faults(trade))
            cells.Fault(column, cause);
        if (Source.Import.Faults.Count == before && Options.Settings.Markets.TryGetValue(trade.Index, out var market))
            Check(cells, trade, market.Index, Options.Settings);

        return trade;
    }

    private void Check(RowCells cells, Trade trade, RateIndex index, IConventions conventions)
    {
        if (
            cells.Text("currency") is { } currency
            && !currency.Equals(index.Currency, StringComparison.OrdinalIgnoreCase)
        )
        {
            cells.Fault("currency", $"{ImportFaults.Quote(currency)} is not the currency of {index.Name}");
        }
        try
        {
            if (!IsBasic(trade))
                Products.Resolve(trade, conventions);
            if (trade.DiscountCurve is { } curve && !Source.Import.KnownNames.ContainsKey(curve))
            {
                Source.Note(
                    $"warning: the settings have no curve {ImportFaults.Quote(curve)}; its trades fail on a "
                        + "day without its quotes"
                );
            }
        }
        catch (ValuationException e)
        {
            if (e.Failure is { Reason: FailureReason.BadTerm, Subject: { } column })
                cells.Fault(column, e.Failure.RootCause);
            else
                cells.Fault("trade_id", e.Message);
        }
    }

    private bool IsBasic(Trade trade) =>
        trade is { Exercise: not ExerciseStyle.American, Direction: not Direction.Straddle }
        && _terms!.All(term => !term.IsGiven(trade) || BasicTerms.Contains(term.Name));

    // Desks head both Pay/Rec and Buy/Sell with Side.
    private static Trade WithSide(RowCells cells, Trade trade)
    {
        if (cells.Text("side") is not { } side)
            return trade;
        if (Choices.Find<Direction>(side) is { } direction && trade.Direction is null)
            return trade with { Direction = direction };
        if (Choices.Find<Position>(side) is { } position && cells.Text("position") is null)
            return trade with { Position = position };
        cells.Fault("side", $"{ImportFaults.Quote(side)} must be a direction or a position that no other column gives");
        return trade;
    }

    private static string ReadId(RowCells cells) => cells.Require("trade_id").Name("trade_id") ?? "";

    private bool IsRead(string name) => Header[name] is { } column && !IsIgnoredByOption(column);

    private Trade ReadTrade(RowCells cells)
    {
        _terms ??= [.. TradeTerm.All.Where(term => term.Declaration.IsRequired || IsRead(term.Name))];
        var endTenor = Tenors.Parse(cells.Text("end") ?? "");
        var trade = TradeTerm.Build(_terms, term => term.Name switch
            {
                "index" => cells.KnownName("index", Stated.Index),
                "other_index" or "discount_curve" when cells.Text(term.Name) is not null => cells.KnownName(
                    term.Name,
                    null
                ),
                "strike" => cells.Rate("strike", Options.Unit),
                "end" when endTenor is not null => null,
                _ => TermCells.Read(cells, term, Source.Notation),
            });

        if (endTenor is { } length)
            trade = trade with { End = length.After(trade.Start) };
        if (trade.End.Year > BusinessCalendar.LastYear)
            cells.Fault("end", $"lies after {BusinessCalendar.LastYear}");

        var isImpliedBermudan = trade.ExerciseDates is not null && cells.Text("exercise") is null;
        return isImpliedBermudan ? trade with { Exercise = ExerciseStyle.Bermudan } : trade;
    }
}
