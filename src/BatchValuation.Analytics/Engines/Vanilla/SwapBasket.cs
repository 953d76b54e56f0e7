using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Engines.Vanilla;

/// <summary>
/// A swap that the cube does not quote, as standard swaps from spot: one to each date on which its notional changes.
/// A late start is such a change, from nothing.
/// </summary>
/// <param name="Segments">From spot to the end, each with a constant notional.</param>
/// <param name="StandardLeg">The index's fixed leg over the swap's own dates; null unless the swap has another.</param>
internal sealed record SwapBasket(SwapBasket.Segment[] Segments, Leg? StandardLeg, double ExcessPeriodYears)
{
    // Up to this gap between expiry and start, the swap counts as starting at spot. A longer gap is phased in as a
    // forward start, so that no price jumps.
    private const int LongestNoticeDays = 46;
    private const int FullWaitDays = 80;

    /// <summary>Null for a standard swap.</summary>
    public static SwapBasket? Of(Swap swap, DateOnly expiry, Rates rates)
    {
        var (index, periods) = (rates.Index, swap.Fixed.Periods);
        var notice = periods[0].Start.DayNumber - expiry.DayNumber;
        var waitDays = (notice - LongestNoticeDays) * FullWaitDays / (FullWaitDays - LongestNoticeDays);
        var isLate = waitDays > 2 * ConventionOverrides.Slack;
        var hasOwnLeg = swap.FixedConvention != index.Fixed;
        if (!isLate && !hasOwnLeg && IsBullet(periods))
            return null;

        var spot = isLate ? index.Spot(periods[0].Start.AddDays(-Math.Min(waitDays, notice))) : periods[0].Start;
        List<Segment> segments = [];
        if (isLate)
        {
            var wait = new Swap(new LegTerms(index, spot, periods[0].Start), Direction.Payer, 0);
            segments.Add(
                new Segment(wait.Fixed, wait.Floating, Notional: 0, Tenor(periods[0].Start), IsUnderlying: false)
            );
        }

        for (int first = 0, next = 1; next <= periods.Length; next++)
        {
            if (next < periods.Length && periods[next].Notional == periods[first].Notional)
                continue;
            var (from, to) = (FloatingPlace(first), FloatingPlace(next));
            segments.Add(
                new Segment(
                    PerUnitNotional(swap.Fixed, first..next),
                    PerUnitNotional(swap.Floating, from..to),
                    periods[first].Notional,
                    Tenor(periods[next - 1].End),
                    IsUnderlying: true
                )
            );
            first = next;
        }

        Leg? standard = hasOwnLeg ? new LegTerms(index, periods[0].Start, periods[^1].End).FixedLeg() : null;
        var excess = standard is { } leg
            ? periods[0].Start.YearsTo(periods[^1].End) * ((1.0 / periods.Length) - (1.0 / leg.Periods.Length))
            : 0;
        return new SwapBasket([.. segments], standard, excess);

        double Tenor(DateOnly end) => Math.Max(1, Math.Round(12 * spot.YearsTo(end) * 365 / 365.25)) / 12;

        // Legs with their own dates may adjust one boundary differently.
        int FloatingPlace(int period) =>
            period == 0
                ? 0
                : swap.Floating.Periods.Count(p =>
                    period == periods.Length || p.Start.AddDays(ConventionOverrides.Slack) < periods[period].Start
                );
    }

    /// <summary>Each stretch's floating leg and annuity, and last the annuity of the standard leg.</summary>
    public double[] Values(Rates rates) =>
        [
            .. Segments.SelectMany(s => new[] { s.Floating.Value(rates).Floating, s.Fixed.Value(rates).Annuity }),
            StandardLeg?.Value(rates).Annuity ?? 0,
        ];

    /// <summary>The adjoint of <see cref="Values"/>.</summary>
    public void AddSlopes(ReadOnlySpan<double> weights, Gradient gradient)
    {
        foreach (var (i, segment) in Segments.Index())
        {
            segment.Floating.AddSlopes(weights[2 * i], 0, gradient);
            segment.Fixed.AddSlopes(0, weights[(2 * i) + 1], gradient);
        }

        StandardLeg?.AddSlopes(0, weights[2 * Segments.Length], gradient);
    }

    /// <summary>
    /// The standard swaps, with weights such that their rates add up to this swap's on the standard leg.
    /// </summary>
    /// <returns>Also the ratio of the standard fixed leg's annuity to the swap's own.</returns>
    public (BasketMember[] Members, double OwnPerStandard) Members(ReadOnlySpan<double> values)
    {
        var (own, held) = (0.0, 0.0);
        for (var i = 0; i < Segments.Length; i++)
        {
            (own, held) = (
                own + (Segments[i].IsUnderlying ? values[(2 * i) + 1] : 0),
                held + (Segments[i].Notional * values[(2 * i) + 1])
            );
        }

        var ratio = StandardLeg is null ? 1 : values[2 * Segments.Length] / own;

        List<BasketMember> members = [];
        var (floating, annuity) = (0.0, 0.0);
        for (var i = 0; i < Segments.Length; i++)
        {
            (floating, annuity) = (
                floating + values[2 * i],
                annuity + (values[(2 * i) + 1] * (Segments[i].IsUnderlying ? ratio : 1))
            );
            var fall = Segments[i].Notional - (i + 1 < Segments.Length ? Segments[i + 1].Notional : 0);
            if (fall != 0)
                members.Add(new BasketMember(Segments[i].Tenor, floating / annuity, fall * annuity / (held * ratio)));
        }

        return ([.. members], ratio);
    }

    private static bool IsBullet(Period[] periods)
    {
        foreach (ref readonly var period in periods.AsSpan())
        {
            if (period.Notional != periods[0].Notional)
                return false;
        }

        return true;
    }

    private static Leg PerUnitNotional(Leg leg, Range periods) =>
        leg with
        {
            Periods = Array.ConvertAll(leg.Periods[periods], p => p with { Notional = 1 }),
        };

    /// <param name="Fixed">Of unit notional, and so is the floating leg.</param>
    /// <param name="Tenor">From spot to its end, in years.</param>
    /// <param name="IsUnderlying">False for the wait before a late start, which is on the index's conventions.</param>
    internal sealed record Segment(Leg Fixed, Leg Floating, double Notional, double Tenor, bool IsUnderlying);
}

/// <param name="Weight">Negative for a swap that is sold.</param>
internal readonly record struct BasketMember(double Tenor, double Forward, double Weight);
