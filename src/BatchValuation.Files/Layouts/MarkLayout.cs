using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Layouts;

internal sealed class MarkLayout(SheetContext source, Line line) : LongLayout(source, new Header(line, Spellings))
{
    private static readonly Dictionary<string, string> Spellings = Header.Spellings(
        DateNames,
        TradeIdNames,
        "source provider marksource",
        "npv mark mtm value pv marketvalue marktomarket"
    );

    protected override InputKind Kind => InputKind.Marks;

    protected override string[] Required => ["date", "trade_id", "source", "npv"];

    protected override string[] Optional => [];

    protected override string[] ValueColumns => ["npv"];

    protected override bool IsEvident =>
        Header.Has("trade_id") && (Header.Has("npv") || (Header.Has("source") && TakesKeys));

    protected override TradeMark ReadKey(RowCells cells) =>
        new(
            ReadDate(cells),
            cells.Require("trade_id").Name("trade_id") ?? "",
            cells.Require("source").Name("source") ?? "",
            0
        );

    protected override InputRow Read(RowCells cells) =>
        ReadKey(cells) with
        {
            Npv = cells.Require("npv").Amount("npv", InputLimits.Amount) ?? 0,
        };
}
