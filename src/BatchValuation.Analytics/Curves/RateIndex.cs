using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Curves;

/// <summary>How often a leg pays and how it accrues.</summary>
internal readonly record struct LegConvention(int Months, DayCount DayCount);

/// <summary>A rate index and the conventions of the swaps on it. Lags are in business days.</summary>
/// <param name="IsOvernight">Coupons compound daily fixings, instead of fixing once in advance.</param>
internal sealed record RateIndex(
    string Name,
    string Currency,
    BusinessCalendar Calendar,
    bool IsOvernight,
    int SpotLag,
    LegConvention Floating,
    LegConvention Fixed,
    int PaymentLag
)
{
    /// <summary>Caplets on a compounded rate are quarterly.</summary>
    public LegConvention Caplet => IsOvernight ? Floating with { Months = 3 } : Floating;

    public DateOnly Spot(DateOnly date) => Calendar.Advance(date, SpotLag);
}
