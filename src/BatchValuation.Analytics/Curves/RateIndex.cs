using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Curves;

/// <summary>How often a leg pays and how it accrues.</summary>
/// <param name="Months">For a period in days, the nearest number of months.</param>
/// <param name="Days">Zero for a period in months.</param>
internal readonly record struct LegConvention(int Months, DayCount DayCount, int Days = 0)
{
    public Tenor Tenor => Days > 0 ? Tenor.FromDays(Days) : Tenor.FromMonths(Months);

    public static LegConvention Of(Tenor tenor, DayCount dayCount) =>
        new(tenor.Days > 0 ? Math.Max((tenor.Days + 15) / 30, 1) : tenor.Months, dayCount, tenor.Days);
}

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

    /// <summary>
    /// The calendar of its swaps' periods and payments. <see cref="Calendar"/> is that of its fixings.
    /// </summary>
    public BusinessCalendar PaymentCalendar { get; init; } = Calendar;

    /// <summary>Business days from a fixing to the start of its period. On most indices it is the spot lag.</summary>
    public int FixingLag { get; init; } = SpotLag;

    public Adjustment Adjustment { get; init; } = Adjustment.ModifiedFollowing;

    /// <summary>Whether curve quotes that start on a month's last business day end on one.</summary>
    public bool EndOfMonth { get; init; }

    public DateOnly Spot(DateOnly date) => PaymentCalendar.Following(Calendar.Advance(date, SpotLag));

    /// <summary>When the rate for a period from this date fixes.</summary>
    public DateOnly FixingFor(DateOnly start) => Calendar.Advance(start, -FixingLag);

    /// <summary>The end of a deposit of the index's tenor.</summary>
    public DateOnly Maturity(DateOnly start) => PaymentCalendar.Adjust(Floating.Tenor.After(start), Adjustment);
}
