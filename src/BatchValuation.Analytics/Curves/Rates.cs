using System.Runtime.CompilerServices;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Curves;

/// <summary>
/// A floating rate as <c>Known + Scale * P(From) / P(To)</c> on the forward curve. Scale is zero once the rate is fixed.
/// </summary>
internal readonly record struct Projection(double Known, double Scale, DateOnly From, DateOnly To);

/// <summary>The curves and fixings of one index on one day. A missing curve fails only what needs it.</summary>
internal sealed record Rates(DateOnly Today, RateIndex Index, Outcome<DiscountCurve> DiscountCurve, Outcome<DiscountCurve> ForwardCurve, Fixings Fixings)
{
    public double Discount(DateOnly date) => DiscountCurve.Value.Discount(date);

    /// <summary>The period's floating rate: fixed, forecast, or some of each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Rate(in Period period)
    {
        var (known, scale, from, to) = Project(period);
        if (scale == 0)
            return known;
        var curve = ForwardCurve.Value;
        return known + (scale * curve.Discount(from) / curve.Discount(to));
    }

    /// <summary>
    /// A term rate needs a past fixing, and uses today's if there is one. An overnight coupon compounds the fixings up
    /// to yesterday and continues on the curve.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Projection Project(in Period period) => period.Fixing > Today && period.Start > Today && period.End > period.Start
        ? new Projection(-1 / period.Accrual, 1 / period.Accrual, period.Start, period.End)
        : ProjectStarted(period);

    private Projection ProjectStarted(in Period period)
    {
        var (from, growth) = (period.Start, 1.0);
        if (Index.IsOvernight)
        {
            while (from < Today && from < period.End)
            {
                // A trade's own dates may fall on holidays, over which the fixing before them runs.
                var next = Index.Calendar.Advance(from, 1);
                next = next < period.End ? next : period.End;
                growth *= 1 + (Fixing(from == period.Start ? Index.Calendar.Preceding(from) : from) * Index.Floating.DayCount.YearFraction(from, next));
                from = next;
            }

            if (from >= period.End)
                return new Projection((growth - 1) / period.Accrual, 0, from, from);
        }
        else if (period.Fixing < Today || (period.Fixing == Today && Fixings.On(Today) is not null))
        {
            return new Projection(Fixing(period.Fixing), 0, from, from);
        }

        return new Projection(-1 / period.Accrual, growth / period.Accrual, from, period.End);
    }

    private double Fixing(DateOnly date) =>
        Fixings.On(date) ?? throw new ValuationException($"the {Index.Name} fixing of {date:O} is missing");
}
