using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Files.Layouts;

internal sealed class EventLayout(SheetContext source, Line line) : LongLayout(source, new Header(line, Spellings))
{
    private static readonly Dictionary<string, string> Spellings = Header.Spellings(
        $"{DateNames} eventdate effectivedate",
        TradeIdNames,
        "event eventtype action",
        "notional remainingnotional newnotional",
        "amount fee cash",
        "payment_date paydate settlementdate valuedate"
    );

    protected override InputKind Kind => InputKind.Events;

    protected override string[] Required => ["date", "trade_id", "event"];

    protected override string[] Optional => ["notional", "amount", "payment_date"];

    protected override string[] ValueColumns => Optional;

    protected override bool IsEvident => Header.Has("event") && Header.Has("trade_id") && !Header.Has("start");

    protected override TradeEvent ReadKey(RowCells cells) =>
        new(
            ReadDate(cells),
            cells.Require("trade_id").Name("trade_id") ?? "",
            cells.Require("event").Choice<EventType>("event") ?? default
        );

    protected override InputRow Read(RowCells cells)
    {
        var before = Source.Import.Faults.Count;
        var happened = ReadKey(cells) with
        {
            Notional = cells.Amount("notional", InputLimits.Amount),
            Amount = cells.Amount("amount", InputLimits.Amount),
            PaymentDate = cells.Date("payment_date"),
        };
        foreach (var (column, cause) in Source.Import.Faults.Count == before ? happened.Faults() : [])
            cells.Fault(column, $"trade {happened.TradeId}: {cause}");

        return happened;
    }
}
