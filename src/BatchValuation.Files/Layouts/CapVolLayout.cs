using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Layouts;

internal sealed class CapVolLayout(SheetContext source, Line line) : VolLayout(source, new Header(line, Spellings))
{
    private static readonly Dictionary<string, string> Spellings = Header.Spellings([
        .. Common,
        "maturity capmaturity term tenor expiry",
    ]);

    protected override InputKind Kind => InputKind.CapVols;

    protected override string[] Required => ["date", "index", "maturity", "strike", "vol_type", "vol"];

    protected override string[] Optional => ["shift"];

    protected override bool IsEvident => NamesMaturity && (Header.Has("strike") || NamesVol);

    // A column titled Expiry or Tenor could also belong to a swaption file that lacks the other one.
    private bool NamesMaturity =>
        Header["maturity"] is { } column && Header.Normalize(column.Title) is not ("expiry" or "tenor");

    private bool NamesVol => Header["vol"]?.Title.Contains("vol", StringComparison.OrdinalIgnoreCase) == true;

    protected override InputRow Read(RowCells cells)
    {
        var key = ReadKey(cells);
        var (type, vol, shift) = ReadVol(cells);
        return key with { VolType = type, Vol = vol, Shift = shift };
    }

    protected override CapVol ReadKey(RowCells cells)
    {
        var (date, index, maturity) = (
            ReadDate(cells),
            cells.KnownName("index", Stated.Index),
            cells.Require("maturity").Tenor("maturity")
        );
        var strike = IsAtm(cells, "strike") ? null : cells.Require("strike").Rate("strike");
        return new CapVol(date, index, maturity ?? default, RoundStrike(strike), default, 0);
    }
}
