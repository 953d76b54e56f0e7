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

/// <summary>What a smile's quotes away from the money are.</summary>
internal enum SmileStyle
{
    Full,

    /// <summary>To be added to the ATM vol.</summary>
    Spreads,
}

internal enum StrikeStyle
{
    Offsets,
    Absolute,
}

/// <summary>What the user says on behalf of a file. What a file says itself always stands.</summary>
internal sealed record ImportOptions(ValuationSettings Settings)
{
    public DateOnly? Date { get; init; }

    public string? Index { get; init; }

    public InputKind? As { get; init; }

    /// <summary>Of the vols or rates.</summary>
    public Unit? Unit { get; init; }

    public VolType? VolType { get; init; }

    public IReadOnlyList<string> IgnoredColumns { get; init; } = [];

    /// <summary>Of shifted-lognormal vols, as a decimal.</summary>
    public double? Shift { get; init; }

    /// <summary>Of a matrix, as a decimal.</summary>
    public double? Offset { get; init; }

    public SmileStyle? Smile { get; init; }

    public StrikeStyle? Strikes { get; init; }

    public CurveInstrumentType? Instrument { get; init; }

    public DateOrder? DateOrder { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    /// <summary>Of text that is not Unicode.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>Empty for every sheet.</summary>
    public IReadOnlyList<string> Sheets { get; init; } = [];

    /// <summary>What is read takes the place of what is stored, and with a date trades are a snapshot.</summary>
    public bool Replace { get; init; }

    /// <summary>Which party of an FpML document we are.</summary>
    public string? Party { get; init; }

    /// <summary>Whether ORE's futures, dated OIS and basis swaps feed curves.</summary>
    public bool AllInstruments { get; init; }

    /// <summary>The swap tenor of a smile grid that has none.</summary>
    public Tenor? Tenor { get; init; }

    /// <summary>Our name for a file's column, by its title.</summary>
    public IReadOnlyList<ColumnName> Columns { get; init; } = [];

    public IReadOnlyList<ImportProfile> Profiles { get; init; } = [];

    /// <summary>The profile to take, whatever a file is called.</summary>
    public string? Profile { get; init; }

    /// <summary>Nothing will be stored.</summary>
    public bool IsPreview { get; init; }

    public bool SkipUnsupported { get; init; }

    /// <inheritdoc cref="ImportSettings.OreKeys"/>
    public IReadOnlyDictionary<string, string[]> OreKeys { get; init; } = new Dictionary<string, string[]>();
}
