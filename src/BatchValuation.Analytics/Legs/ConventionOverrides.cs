using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Legs;

/// <summary>Where one leg departs from its index's conventions. Null leaves a term to the index.</summary>
/// <param name="Dates">The period boundaries, used as they are.</param>
/// <param name="Payments">One for each period, used as they are.</param>
internal readonly record struct LegOverrides(
    Tenor? Tenor = null,
    DayCount? DayCount = null,
    DateOnly[]? Dates = null,
    DateOnly[]? Payments = null
);

/// <summary>The notional from the period that starts on a date.</summary>
internal readonly record struct NotionalChange(DateOnly From, double Amount);

/// <summary>Where a trade departs from its index's conventions.</summary>
internal sealed record ConventionOverrides(
    LegOverrides Fixed,
    LegOverrides Floating,
    int? PaymentLag,
    NotionalChange[] Notionals
)
{
    /// <summary>The most days by which two adjustments of one date can differ.</summary>
    public const int Slack = 6;

    public RollDay? Roll { get; init; }

    public StubKind Stub { get; init; }

    public Adjustment? Adjustment { get; init; }

    /// <summary>For the periods' boundaries.</summary>
    public BusinessCalendar? Calendar { get; init; }

    public BusinessCalendar? PaymentCalendar { get; init; }

    public static ConventionOverrides None { get; } = new(new LegOverrides(), new LegOverrides(), null, []);

    /// <summary>Whether two dates may be one, adjusted in two ways.</summary>
    public static bool AreNear(DateOnly one, DateOnly other) => Math.Abs(one.DayNumber - other.DayNumber) <= Slack;
}
