using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Layouts;

internal sealed class SwaptionVolLayout(SheetContext source, Line line) : VolLayout(source, Named(line))
{
    private static readonly string[] Own =
    [
        .. Common,
        OffsetNames,
        ForwardNames,
        "expiry expiration optionexpiry optiontenor optionterm option",
        "tenor swaptenor swapterm swaplength swapmaturity underlying underlyingtenor tail",
    ];

    // A column titled Term or Maturity is the swap tenor if there is an expiry column, and otherwise the expiry.
    private static readonly Dictionary<string, string> AsTenor = Header.Spellings([.. Own, "tenor term maturity"]);
    private static readonly Dictionary<string, string> AsExpiry = Header.Spellings([.. Own, "expiry term maturity"]);

    protected override InputKind Kind => InputKind.SwaptionVols;

    protected override string[] Required => ["date", "index", "expiry", "tenor", "offset|strike", "vol_type", "vol"];

    protected override string[] Optional => ["shift", "forward", "weight"];

    protected override bool IsEvident =>
        (Header.Has("expiry") && Header.Has("tenor")) || (Header.Has("offset") && Header.Has("vol"));

    protected override InputRow Read(RowCells cells)
    {
        var key = ReadKey(cells);
        var (type, vol, shift) = ReadVol(cells);
        return key with
        {
            VolType = type,
            Vol = vol,
            Shift = shift,
            Forward = cells.Rate("forward"),
            Weight = cells.Amount("weight", InputLimits.Weight),
        };
    }

    protected override SwaptionVol ReadKey(RowCells cells)
    {
        var (date, index) = (ReadDate(cells), cells.KnownName("index", Stated.Index));
        var (expiry, tenor) = (cells.Require("expiry").Tenor("expiry"), cells.Require("tenor").Tenor("tenor"));
        var hasColumn = Header.Has("offset") || Header.Has("strike");
        if (hasColumn && (cells.Text("offset") is null) == (cells.Text("strike") is null))
            cells.Fault("offset", "a quote needs either an offset or a strike");
        var (offset, strike) = hasColumn ? ReadOffsetOrStrike(cells) : (Options.Offset ?? 0, null);
        return new SwaptionVol(
            date,
            index,
            expiry ?? default,
            tenor ?? default,
            RoundStrike(offset),
            RoundStrike(strike),
            default,
            0
        );
    }

    protected override (string? Flag, bool Given) FlagFor(string column) =>
        column == "offset|strike"
            ? ("--offset", Options.Offset is not null || Caption.Mentions(@"\batm\b(?!\s*[-+−])"))
            : base.FlagFor(column);

    private static (double? Offset, double? Strike) ReadOffsetOrStrike(RowCells cells)
    {
        var isAtm = IsAtm(cells, "offset") || IsAtm(cells, "strike");
        return isAtm ? (0, null) : (cells.Decimal("offset", "an offset", InputLimits.Offset), cells.Rate("strike"));
    }

    private static Header Named(Line line) =>
        new Header(line, AsTenor) is var header && header.Has("expiry") ? header : new Header(line, AsExpiry);
}
