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
}

internal enum Unit
{
    Decimal,
    Pct,
    Bp,

    /// <summary>Basis points per day: times the square root of 252.</summary>
    BpDay,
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
}
