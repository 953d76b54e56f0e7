using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Bootstrapping;

/// <summary>A segment of a future's period, over which the curve's growth counts with a weight.</summary>
internal readonly record struct Segment(DateOnly From, DateOnly To, double Weight);

/// <summary>A future, whose rate is a known part and the growth over the segments to come.</summary>
internal sealed record FutureQuote(
    CurveInstrumentType Type,
    CurveTerm Term,
    double Quote,
    DateOnly Start,
    DateOnly Pillar,
    double Accrual
) : CurveInstrument(Type, Term, Quote, Pillar)
{
    public double Known { get; init; }

    public Segment[] Segments { get; init; } = [];

    /// <summary>Of a rate that is set once, in advance.</summary>
    public DateOnly? Fixing { get; init; }

    public override double Implied(DiscountCurve curve) =>
        Known + Segments.Sum(segment => segment.Weight * (Growth(segment, curve) - 1));

    public override QuoteSlopes Slopes(DiscountCurve curve)
    {
        var slopes = new double[curve.PillarCount];
        foreach (var segment in Segments)
        {
            var slope = segment.Weight * Growth(segment, curve);
            curve.AddPillarSensitivity(segment.From, slope, slopes);
            curve.AddPillarSensitivity(segment.To, -slope, slopes);
        }
        return new QuoteSlopes(slopes);
    }

    private static double Growth(Segment segment, DiscountCurve curve) =>
        Math.Exp(curve.LogDiscount(segment.From) - curve.LogDiscount(segment.To));
}

/// <summary>The periods of one-month and three-month contracts.</summary>
internal static class Futures
{
    /// <summary>How far back a running contract needs fixings.</summary>
    public const int MostDays = 105;

    /// <summary>Unadjusted.</summary>
    public static DateOnly End(CurveInstrumentType type, CurveTerm term) =>
        type == CurveInstrumentType.Future1M
            ? term.From!.Value.AddMonths(1)
            : ScheduleRule.ThirdWednesday(term.From!.Value.AddMonths(3));

    public static FutureQuote Create(
        CurveInstrumentType type,
        CurveTerm term,
        double rate,
        DateOnly today,
        ParConvention convention
    )
    {
        var (index, month, isMonthly) = (convention.Index, term.From!.Value, type == CurveInstrumentType.Future1M);
        if (!index.IsOvernight && index.Floating.Months != (isMonthly ? 1 : 3))
            throw new ValuationException($"the {term} {type.Spelled()} is not on the tenor of {index.Name}");

        var start = index.IsOvernight && isMonthly ? month : ScheduleRule.ThirdWednesday(month);
        var end = index.IsOvernight ? End(type, term) : index.Maturity(start);
        var future = new FutureQuote(type, term, rate, start, end, index.Floating.DayCount.YearFraction(start, end));
        if (!index.IsOvernight)
        {
            var fixing = index.FixingFor(start);
            return future with
            {
                Fixing = fixing,
                HasFixed = fixing < today,
                Segments = [new(start, end, 1 / future.Accrual)],
            };
        }

        if (end <= today)
            return future with { HasFixed = true };
        future = isMonthly ? Averaged(future, today, convention) : Compounded(future, today, convention);
        return future with { HasFixed = future.Segments.Length == 0 };
    }

    private static FutureQuote Averaged(FutureQuote future, DateOnly today, ParConvention convention)
    {
        var days = Days(future, convention.Index).ToList();
        return future with
        {
            Known =
                days.Where(day => day.From < today).Sum(day => day.Weight * Fixing(day.From, future, convention))
                / future.Accrual,
            Segments =
            [
                .. days.Where(day => day.From >= today)
                    .Select(day =>
                        day with
                        {
                            Weight =
                                day.Weight
                                / future.Accrual
                                / convention.Index.Floating.DayCount.YearFraction(day.From, day.To),
                        }
                    ),
            ],
        };
    }

    private static FutureQuote Compounded(FutureQuote future, DateOnly today, ParConvention convention)
    {
        var past = future.Start < today ? Days(future, convention.Index).Where(day => day.From < today).ToList() : [];
        var growth = past.Aggregate(1.0, (product, day) =>
            product * (1 + (day.Weight * Fixing(day.From, future, convention)))
        );
        var from = past.Count > 0 ? past[^1].To : future.Start;
        return future with
        {
            Known = (growth - 1) / future.Accrual,
            Segments = from < future.Pillar ? [new(from, future.Pillar, growth / future.Accrual)] : [],
        };
    }

    // From each business day to the next, weighted by the part that lies in the period.
    private static IEnumerable<Segment> Days(FutureQuote future, RateIndex index)
    {
        for (
            var day = index.Calendar.Preceding(future.Start);
            day < future.Pillar;
            day = index.Calendar.Advance(day, 1)
        )
        {
            var next = index.Calendar.Advance(day, 1);
            yield return new Segment(
                day,
                next,
                index.Floating.DayCount.YearFraction(
                    day < future.Start ? future.Start : day,
                    next < future.Pillar ? next : future.Pillar
                )
            );
        }
    }

    private static double Fixing(DateOnly day, FutureQuote future, ParConvention convention) =>
        convention.Fixings.On(day)
        ?? throw new ValuationException(
            Failure.MissingFixing(convention.Index.Name, day).Prefixed($"the {future.Name} has begun, and ")
        );

    /// <summary>The fixings that a contract which is running on a day may need.</summary>
    public static List<T> RecentFixings<T>(ILookup<DateOnly, T> byDate, DateOnly day) =>
        [.. Enumerable.Range(0, MostDays).SelectMany(back => byDate[day.AddDays(-back)])];
}
