using System.Text.RegularExpressions;
using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Layouts;

internal sealed partial class FxRateLayout(SheetContext source, Line line)
    : LongLayout(source, new Header(line, Spellings))
{
    private static readonly Dictionary<string, string> Spellings = Header.Spellings(
        DateNames,
        "pair currencypair ccypair fxpair",
        "rate fxrate exchangerate spot spotrate mid close value"
    );

    protected override InputKind Kind => InputKind.FxRates;

    protected override string[] Required => ["date", "pair", "rate"];

    protected override string[] Optional => [];

    protected override string[] ValueColumns => ["rate"];

    protected override bool IsEvident => Header.Has("pair");

    protected override FxRate ReadKey(RowCells cells)
    {
        var text = cells.Require("pair").Text("pair");
        var pair = Pair().Match(text?.ToUpperInvariant() ?? "").Groups;
        if (text is not null && pair[1].Value == pair[2].Value)
            cells.Fault("pair", $"{ImportFaults.Quote(text)} is not a pair of currencies such as EURUSD");

        return new FxRate(ReadDate(cells), pair[1].Value + pair[2].Value, 0);
    }

    protected override InputRow Read(RowCells cells)
    {
        if (Header["rate"]?.Unit is not (null or Unit.Decimal))
            cells.Fault("rate", "an FX rate is a price, and takes no unit");

        return ReadKey(cells) with
        {
            Rate = cells.Require("rate").Amount("rate", InputLimits.FxRate) ?? 0,
        };
    }

    [GeneratedRegex("^([A-Z]{3})[-/_. ]?([A-Z]{3})$")]
    private static partial Regex Pair();
}
