using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Valuation.Inputs;

internal enum TradeType
{
    Swaption,
    Swap,
    CancellableSwap,
    Fra,
    Cap,
    Floor,
    ZeroBond,
    FixedBond,
    FloatingBond,
}

/// <summary>The value is the sign of the trade's worth against the long side's.</summary>
internal enum Position
{
    Short = -1,
    Long = 1,
}

/// <summary>A trade as it was booked. Its dates are unadjusted.</summary>
internal sealed record Trade(string TradeId, string Book, TradeType Type, string Index, double Notional, DateOnly Start, DateOnly End) : InputRow
{
    public Position Position { get; init; } = Position.Long;

    public Direction? Direction { get; init; }

    public double? Strike { get; init; }

    public DateOnly? Expiry { get; init; }

    public Settlement Settlement { get; init; }

    public ExerciseStyle Exercise { get; init; }

    public double NotionalStep { get; init; }

    public double Spread { get; init; }

    /// <summary>The first day on which it is in the book.</summary>
    public DateOnly? TradeDate { get; init; }

    /// <summary>The first day on which it is no longer in the book.</summary>
    public DateOnly? TerminatedOn { get; init; }

    /// <summary>Prices it alone, in place of the routing.</summary>
    public string? Engine { get; init; }

    /// <summary>Null leaves it to the index, as with each of the terms below.</summary>
    public Tenor? FixedTenor { get; init; }

    public DayCount? FixedDayCount { get; init; }

    /// <summary>Every period boundary, used as it is.</summary>
    public DateList? FixedDates { get; init; }

    public DateList? FixedPayments { get; init; }

    public Tenor? FloatingTenor { get; init; }

    public DayCount? FloatingDayCount { get; init; }

    public DateList? FloatingDates { get; init; }

    public DateList? FloatingPayments { get; init; }

    public int? PaymentLag { get; init; }

    public NotionalSchedule? Notionals { get; init; }

    /// <summary>All of a Bermudan's, from its expiry on.</summary>
    public DateList? ExerciseDates { get; init; }

    public bool HasOwnFixedLeg() => FixedTenor is not null || FixedDayCount is not null || FixedDates is not null || FixedPayments is not null;

    public bool HasOwnFloatingLeg() =>
        FloatingTenor is not null || FloatingDayCount is not null || FloatingDates is not null || FloatingPayments is not null;

    public bool HasOwnTerms() => HasOwnFixedLeg() || HasOwnFloatingLeg() || PaymentLag is not null || Notionals is not null;
}
