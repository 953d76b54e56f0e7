using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Numerics;
using Lane = System.Runtime.Intrinsics.Vector512<double>;

namespace BatchValuation.Analytics.Engines.Scenarios;

/// <summary>
/// Legs under every scenario. Fixings are the same in all of them, so today's rates say what is known.
/// </summary>
internal sealed class LegLanes(Rates today, Rates?[] scenarios)
{
    private readonly CurveLanes _forward = new(
        today.Today,
        Array.ConvertAll(scenarios, rates => rates?.ForwardCurve.OrNull)
    );

    public CurveLanes Discounting { get; } =
        new(today.Today, Array.ConvertAll(scenarios, rates => rates?.DiscountCurve.OrNull));

    /// <summary>Whether the leg is fixed, or a plain forward of its market's own index.</summary>
    public bool Takes(Leg leg) =>
        leg.IsPlain
        && leg.Currency == today.Index.Currency
        && (leg.Coupon is not FloatingCoupon floating || floating.Index.Name == today.Index.Name);

    /// <summary>Adds <see cref="Leg.Value"/>: its floating part and its annuity, each times a weight.</summary>
    public void AddValue(in Leg leg, double floatingWeight, double annuityWeight, Span<Lane> sum)
    {
        foreach (ref readonly var period in leg.Periods.AsSpan())
        {
            if (period.Payment <= today.Today)
                continue;

            var (rate, size) = (leg.Coupon.Project(period, today), period.Notional * period.Accrual);
            var (known, scale) = (
                size * ((floatingWeight * rate.Known) + annuityWeight),
                size * floatingWeight * rate.Scale
            );
            var discount = Discounting.Discount(period.Payment);
            if (scale == 0)
            {
                sum.AddScaled(discount, known);
                continue;
            }

            var (from, to) = (_forward.Discount(rate.From), _forward.Discount(rate.To));
            for (var i = 0; i < sum.Length; i++)
                sum[i] += discount[i] * (Lanes.All(known) + (scale * from[i] / to[i]));
        }
    }

    /// <summary>Adds <see cref="Leg.Npv"/>.</summary>
    public void AddNpv(in Leg leg, Span<Lane> sum)
    {
        AddValue(leg, leg.Sign, leg.Sign * leg.Margin, sum);
        for (var i = 0; leg.RepaysPrincipal && i < leg.Periods.Length; i++)
        {
            if (leg.Periods[i].Payment > today.Today && leg.Principal(i) != 0)
                sum.AddScaled(Discounting.Discount(leg.Periods[i].Payment), leg.Sign * leg.Principal(i));
        }
    }

    /// <inheritdoc cref="Coupon.Rate"/>
    public void Rate(Coupon coupon, in Period period, Span<Lane> rates)
    {
        var rate = coupon.Project(period, today);
        rates.Fill(Lanes.All(rate.Known));
        if (rate.IsFixed)
            return;

        var (from, to) = (_forward.Discount(rate.From), _forward.Discount(rate.To));
        for (var i = 0; i < rates.Length; i++)
            rates[i] += rate.Scale * from[i] / to[i];
    }
}
