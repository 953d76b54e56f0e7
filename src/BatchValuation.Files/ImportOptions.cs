using System.Text;
using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Files;

internal enum InputKind
{
    Curves,
    SwaptionVols,
    CapVols,
    Fixings,
    Trades,
    Events,
    FxRates,
    Marks,
}

internal enum Unit
{
    Decimal,
    Pct,
    Bp,

    /// <summary>Basis points per day: times the square root of 252.</summary>
    BpDay,
}

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>Whether quotes away from the money are full vols or spreads over the ATM vol.</summary>
internal enum SmileStyle
{
    Full,

    Spreads,
}

internal enum StrikeStyle
{
    Offsets,
    Absolute,
}

/// <summary>
/// The import's flags. They supply what a file does not state, and a value in the file takes precedence.
/// </summary>
internal sealed record ImportOptions(ValuationSettings Settings)
{
    public DateOnly? Date { get; init; }

    public string? Index { get; init; }

    public InputKind? As { get; init; }

    /// <summary>The unit of the vols or rates.</summary>
    public Unit? Unit { get; init; }

    public VolType? VolType { get; init; }

    public IReadOnlyList<string> IgnoredColumns { get; init; } = [];

    /// <summary>The shift of shifted-lognormal vols, as a decimal.</summary>
    public double? Shift { get; init; }

    /// <summary>A vol matrix's strike offset from ATM, as a decimal.</summary>
    public double? Offset { get; init; }

    public SmileStyle? Smile { get; init; }

    public StrikeStyle? Strikes { get; init; }

    public CurveInstrumentType? Instrument { get; init; }

    public DateOrder? DateOrder { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    /// <summary>The code page of text that is not Unicode.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>Empty for every sheet.</summary>
    public IReadOnlyList<string> Sheets { get; init; } = [];

    /// <summary>Replaces whole curves and surfaces. With a date, the trades are a snapshot of their books.</summary>
    public bool Replace { get; init; }

    /// <summary>Which party of an FpML document we are.</summary>
    public string? Party { get; init; }

    /// <summary>Whether ORE's futures, dated OIS and basis swaps feed curves.</summary>
    public bool AllInstruments { get; init; }

    /// <summary>The swap tenor of a smile grid that has none.</summary>
    public Tenor? Tenor { get; init; }

    /// <summary>Maps a file's column titles to our column names.</summary>
    public IReadOnlyList<ColumnName> Columns { get; init; } = [];

    public IReadOnlyList<ImportProfile> Profiles { get; init; } = [];

    /// <summary>A profile to apply to every file, whatever its name.</summary>
    public string? Profile { get; init; }

    /// <summary>A dry run, which stores nothing.</summary>
    public bool IsPreview { get; init; }

    public bool SkipUnsupported { get; init; }

    /// <inheritdoc cref="ImportSettings.OreKeys"/>
    public IReadOnlyDictionary<string, string[]> OreKeys { get; init; } = new Dictionary<string, string[]>();
}
