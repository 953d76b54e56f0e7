using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Time;
using BatchValuation.Files.Layouts;
using BatchValuation.Files.Parsing;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Formats.Ore;

/// <summary>A key of an ORE market or fixing file, parsed.</summary>
/// <param name="Set">A pattern for the keys that differ from it only by term and strike.</param>
/// <param name="Kind">Null for a shift, and for a key that is not imported.</param>
internal sealed record OreKey(string Text, string Set, InputKind? Kind)
{
    public string Currency { get; private init; } = "";

    /// <summary>The index or curve that the key names itself.</summary>
    public string? Name { get; private init; }

    /// <summary>The tenor of the floating rate; 1D for an overnight rate.</summary>
    public Tenor? IndexTenor { get; private init; }

    public CurveInstrumentType Instrument { get; private init; }

    public CurveTerm Term { get; private init; }

    /// <summary>Days from the quote's date to a deposit's start.</summary>
    public int StartDays { get; private init; }

    public DayCount? DayCount { get; private init; }

    public Tenor Expiry { get; private init; }

    /// <summary>A swaption's offset, or a cap's strike. Null is ATM.</summary>
    public double? Strike { get; private init; }

    public VolType VolType { get; private init; }

    /// <summary>Links shifted-lognormal vols to their SHIFT keys, which have the same group.</summary>
    public string? ShiftGroup { get; private init; }

    /// <summary>The floating tenor of a basis swap's other leg.</summary>
    public Tenor? AgainstTenor { get; private init; }

    public bool IsShift => Kind is null && ShiftGroup is not null;

    /// <summary>A future, an OIS between two dates or a basis swap; null for any other key.</summary>
    public static OreKey? ParseOptionalInstrument(string text)
    {
        var parts = text.ToUpperInvariant().Split('/');
        var key = new OreKey(text, string.Join('/', parts.Take(3)), InputKind.Curves)
        {
            Currency = parts.ElementAtOrDefault(2) ?? "",
        };
        return parts switch
        {
            ["OI_FUTURE" or "MM_FUTURE", "PRICE", _, var month, var contract, "1M" or "3M"]
                when CurveTerm.TryParse(month, out var term) && term.IsMonth => key.AsFuture(
                parts[0] == "OI_FUTURE",
                term,
                contract,
                Tenor.Parse(parts[^1])
            ),
            ["IR_SWAP", "RATE", _, .. { Length: <= 1 } name, var start, "1D", var end]
                when TermOf(start)?.Date < TermOf(end)?.Date => key with
            {
                Set = string.Join('/', [.. parts[..^3], "#", "1D"]),
                Name = name.FirstOrDefault(),
                Instrument = CurveInstrumentType.Ois,
                IndexTenor = Tenor.FromDays(1),
                Term = TermOf(end)!.Value with { From = TermOf(start)!.Value.Date },
            },
            ["BASIS_SWAP", "BASIS_SPREAD", var flat, var own, var currency, .. { Length: <= 1 }, var end]
                when Tenors.Parse(flat) is { } against
                    && Tenors.Parse(own) is { } index
                    && Tenors.Parse(end) is { } tenor => key with
            {
                Set = string.Join('/', parts[..^1]),
                Currency = currency,
                Instrument = CurveInstrumentType.Basis,
                IndexTenor = index,
                AgainstTenor = against,
                Term = Of(tenor),
            },
            _ => null,
        };
    }

    public static OreKey Parse(string text)
    {
        var parts = text.Split('/');
        if (parts.Length == 1)
            return new OreKey(text, text, InputKind.Fixings) { Name = text };
        var (type, quote) = (parts[0].ToUpperInvariant(), parts[1].ToUpperInvariant());
        if (
            type is not ("ZERO" or "DISCOUNT" or "MM" or "FRA" or "IR_SWAP" or "SWAPTION" or "CAPFLOOR")
            || parts.Length < 4
        )
        {
            return new OreKey(text, parts[0], null);
        }

        var named = type is "ZERO" or "DISCOUNT" || !char.IsAsciiDigit(parts[3].FirstOrDefault());
        var (head, rest) = (string.Join('/', parts[..(named ? 4 : 3)]), parts[(named ? 4 : 3)..]);
        var key = new OreKey(text, head, null)
        {
            Currency = parts[2].ToUpperInvariant(),
            Name = named ? parts[3] : null,
        };
        return (type, quote) switch
        {
            (not ("SWAPTION" or "CAPFLOOR"), "RATE") => key.AsCurveQuote(type, rest),
            ("SWAPTION" or "CAPFLOOR", "SHIFT") when rest is [var tenor] && Tenors.Parse(tenor) is { } length =>
                key with
                {
                    ShiftGroup = $"{type}/{key.Currency}/{key.Name}",
                    Term = Of(length),
                },
            ("SWAPTION" or "CAPFLOOR", "RATE_NVOL" or "RATE_LNVOL" or "RATE_SLNVOL") => (
                key with
                {
                    VolType =
                        quote == "RATE_NVOL" ? VolType.Normal
                        : quote == "RATE_LNVOL" ? VolType.Lognormal
                        : VolType.ShiftedLognormal,
                    ShiftGroup = quote == "RATE_SLNVOL" ? $"{type}/{key.Currency}/{key.Name}" : null,
                }
            ).AsVol(type, rest),
            _ => null,
        } ?? new OreKey(text, $"{parts[0]}/{parts[1]}", null);
    }

    /// <summary>
    /// A pattern is a key's beginning, in which <c>*</c> is any part and <c>#</c> any part that starts with a digit.
    /// </summary>
    public bool Matches(string pattern)
    {
        var (wanted, parts) = (pattern.TrimEnd('/').Split('/'), Text.Split('/'));
        return wanted.Length <= parts.Length && wanted.Zip(parts, PartMatches).All(matches => matches);

        static bool PartMatches(string wanted, string part) =>
            wanted switch
            {
                "*" => true,
                "#" when char.IsAsciiDigit(part.FirstOrDefault()) => true,
                _ => wanted.Equals(part, StringComparison.OrdinalIgnoreCase),
            };
    }

    private static CurveTerm Of(Tenor tenor) => new(null, tenor, null);

    private static CurveTerm? TermOf(string text) =>
        Tenors.Parse(text) is { } tenor ? Of(tenor)
        : Dates.IsDate(text) && Dates.Parse(text, DateOrder.DayFirst) is { } date ? new CurveTerm(null, default, date)
        : null;

    // A later start makes a forward instrument, which our curves do not take.
    private static int? SpotDays(string text) =>
        Tenor.TryParse(text, out var start) && start is { Months: 0, Days: <= 3 } ? start.Days : null;

    // ORE names a three-month overnight contract by the month in which it ends.
    private OreKey AsFuture(bool isOvernight, CurveTerm month, string contract, Tenor length) =>
        this with
        {
            Set = $"{Set}/#/{contract}/{length}",
            Instrument = length.Months == 1 ? CurveInstrumentType.Future1M : CurveInstrumentType.Future3M,
            IndexTenor = isOvernight ? Tenor.FromDays(1) : length,
            Term = isOvernight && length.Months == 3 ? CurveTerm.OfMonth(month.From!.Value.AddMonths(-3)) : month,
        };

    private OreKey? AsCurveQuote(string type, string[] rest)
    {
        var key = this with { Kind = InputKind.Curves };
        return (type, rest) switch
        {
            ("ZERO", [var basis, var end])
                when TermOf(end) is { } term && Choices.Find<DayCount>(basis) is { } dayCount => key with
            {
                Instrument = CurveInstrumentType.Zero,
                Term = term,
                DayCount = dayCount,
            },
            ("DISCOUNT", [var end]) when TermOf(end) is { } term => key with
            {
                Instrument = CurveInstrumentType.Discount,
                Term = term,
            },
            ("MM", [var start, var end]) when SpotDays(start) is { } days && Tenors.Parse(end) is { } tenor => key with
            {
                Set = Text,
                Instrument = CurveInstrumentType.Deposit,
                Term = Of(tenor),
                IndexTenor = tenor,
                StartDays = days,
            },
            ("FRA", [var start, var length])
                when Tenor.TryParse(start, out var from)
                    && from.Days == 0
                    && Tenors.Parse(length) is { Months: > 0 } tenor => key with
            {
                Set = $"{Set}/#/{length}",
                Instrument = CurveInstrumentType.Fra,
                Term = new CurveTerm(from, Tenor.FromMonths(from.Months + tenor.Months), null),
                IndexTenor = tenor,
            },
            ("IR_SWAP", [var start, var floating, var end])
                when SpotDays(start) is not null
                    && Tenors.Parse(floating) is { } index
                    && Tenors.Parse(end) is { Days: 0 or >= 7 } tenor => key with
            {
                Set = $"{Set}/{start}/{floating}",
                Instrument = index.Days == 1 ? CurveInstrumentType.Ois : CurveInstrumentType.Swap,
                Term = Of(tenor),
                IndexTenor = index,
            },
            _ => null,
        };
    }

    private OreKey? AsVol(string type, string[] rest)
    {
        if (rest.Length < 3 || Tenors.Parse(rest[0]) is not { } first || Tenors.Parse(rest[1]) is not { } second)
            return null;
        var strike =
            Numbers.Parse(rest[^1], Unit.Decimal) is { } value && InputLimits.Rate.Contains(value)
                ? VolLayout.RoundStrike(value)
                : null;
        var swaption = this with
        {
            Kind = InputKind.SwaptionVols,
            Set = Name is null ? $"{Set}/#" : Set,
            Expiry = first,
            Term = Of(second),
        };
        var cap = this with
        {
            Kind = InputKind.CapVols,
            Set = $"{Set}/#/{rest[1]}",
            Expiry = first,
            Term = Of(second),
            IndexTenor = second,
        };
        return (type, Array.ConvertAll(rest[2..], part => part.ToUpperInvariant())) switch
        {
            ("SWAPTION", ["ATM"]) => swaption,
            ("SWAPTION", ["SMILE", _]) when strike is { } offset && InputLimits.Offset.Contains(offset) => swaption with
            {
                Strike = offset,
            },
            ("CAPFLOOR", ["0", "0", _]) when strike is not null => cap with { Strike = strike },
            ("CAPFLOOR", ["1", "1", _]) when strike == 0 => cap,
            _ => null,
        };
    }
}
