using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Layouts;

internal sealed class FixingLayout(SheetContext source, Line line) : LongLayout(source, new Header(line, Spellings))
{
    private static readonly Dictionary<string, string> Spellings = Header.Spellings(
        $"{DateNames} effectivedate",
        $"{IndexNames} indexid",
        "rate fixing fixingrate fixingvalue indexvalue value"
    );

    protected override InputKind Kind => InputKind.Fixings;

    protected override string[] Required => ["date", "index", "rate"];

    protected override string[] Optional => [];

    protected override bool IsEvident =>
        Header.Has("rate")
        || Header.Columns.Select(column => column.Name).Order().SequenceEqual(["date", "index", "withdrawn"]);

    protected override string[] ValueColumns => ["rate"];

    protected override Fixing ReadKey(RowCells cells) =>
        new(ReadDate(cells), cells.KnownName("index", Stated.Index), 0);

    protected override InputRow Read(RowCells cells) =>
        ReadKey(cells) with
        {
            Rate = cells.Require("rate").Rate("rate", Stated.Unit) ?? 0,
        };
}
