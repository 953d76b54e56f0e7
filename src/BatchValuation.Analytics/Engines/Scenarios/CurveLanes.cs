using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Numerics;
using Lane = System.Runtime.Intrinsics.Vector512<double>;

namespace BatchValuation.Analytics.Engines.Scenarios;

/// <summary>One curve under every scenario. Each date is worked out once, however many trades pay on it.</summary>
/// <param name="curves">Null where a scenario has none, which gives NaN.</param>
internal sealed class CurveLanes(DateOnly today, DiscountCurve?[] curves)
{
    private const int KeptDays = 62 * 365;

    // Threads may race to fill an entry, but with equal values.
    private readonly Lane[]?[] _byDay = new Lane[KeptDays][];

    public Lane[] Discount(DateOnly date) =>
        date.DayNumber - today.DayNumber is >= 0 and < KeptDays and var day
            ? _byDay[day] ??= Compute(date)
            : Compute(date);

    private Lane[] Compute(DateOnly date) =>
        Lanes.Of(curves, curve => Math.Exp(curve?.LogDiscount(date) ?? double.NaN));
}
