using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Risk;

namespace BatchValuation.Analytics.Legs;

/// <summary>What a period pays, given its coupon's rate plus the leg's margin.</summary>
internal enum Payoff : byte
{
    PaidAtEnd,

    /// <summary>At the period's start, discounted at the coupon's rate (ISDA 2006, 8.4 b).</summary>
    InAdvance,

    /// <summary>The rate where it is positive. The margin holds minus the strike.</summary>
    Caplet,

    /// <summary>Minus the rate where it is negative.</summary>
    Floorlet,
}

/// <summary>
/// A gearing and bounds. A period pays the gearing times its rate plus the margin, within the bounds.
/// </summary>
internal sealed record LegOptions(double Gearing = 1, double? Cap = null, double? Floor = null);

/// <summary>Periods in one currency, with one kind of coupon. Its amounts and values are in that currency.</summary>
/// <param name="Margin">
/// Added to the coupon's rate without compounding: a fixed rate, a spread, or minus a strike.
/// </param>
/// <param name="Sign">1 if the product's long side receives it, and -1 if it pays.</param>
internal readonly record struct Leg(string Currency, Coupon Coupon, Period[] Periods, double Margin, int Sign = 1)
{
    /// <summary>The second floating leg of a basis swap.</summary>
    public bool IsOtherLeg { get; init; }
    public Payoff Payoff { get; init; }

    /// <summary>Each fall of the notional is paid with the coupon before it, and the rest at the end.</summary>
    public bool RepaysPrincipal { get; init; }

    public LegOptions? Options { get; init; }

    public double Gearing => Options?.Gearing ?? 1;

    /// <summary>A fixed rate or its index's own rate, without a gearing or bounds.</summary>
    public bool IsPlain => Coupon is FixedCoupon or FloatingCoupon && Options is null;

    /// <summary>Whether its value depends on a vol.</summary>
    public bool IsOptional =>
        Payoff is Payoff.Caplet or Payoff.Floorlet
        || Coupon is ConvexCoupon
        || (Options?.Cap ?? Options?.Floor) is not null;

    public DateOnly LastPayment => Periods[^1].Payment;

    /// <summary>The leg from one of its periods on.</summary>
    public Leg From(int period) => this with { Periods = Periods[period..] };

    /// <summary>The leg up to one of its periods, which is left out.</summary>
    public Leg Before(int period) => this with { Periods = Periods[..period] };

    /// <summary>The coupon's rate after gearing, margin and bounds.</summary>
    public double AllInRate(double rate) =>
        Options is null
            ? rate + Margin
            : Math.Clamp(
                (Options.Gearing * rate) + Margin,
                Options.Floor ?? double.MinValue,
                Options.Cap ?? double.MaxValue
            );

    /// <summary>What a period pays at a rate of its coupon, before the sign.</summary>
    public double Interest(in Period period, double rate)
    {
        var perRate = period.Notional * period.Accrual;
        return Payoff switch
        {
            Payoff.InAdvance => perRate * (rate + Margin) / (1 + (period.Accrual * rate)),
            Payoff.Caplet => perRate * Math.Max(AllInRate(rate), 0),
            Payoff.Floorlet => perRate * Math.Max(-AllInRate(rate), 0),
            _ => perRate * AllInRate(rate),
        };
    }

    /// <summary>What is repaid with a period's coupon, before the sign.</summary>
    public double Principal(int period)
    {
        if (!RepaysPrincipal)
            return 0;

        return Periods[period].Notional - (period + 1 < Periods.Length ? Periods[period + 1].Notional : 0);
    }

    /// <inheritdoc cref="Coupon.Value"/>
    public LegValue Value(Rates rates) => Coupon.Value(Periods, rates.DiscountCurveOf(Currency), rates);

    /// <inheritdoc cref="Coupon.AddSlopes"/>
    public void AddSlopes(double floatingWeight, double annuityWeight, Gradient gradient) =>
        Coupon.AddSlopes(Periods, gradient.Rates.DiscountCurveOf(Currency), floatingWeight, annuityWeight, gradient);

    /// <summary>The value to the long side of a leg that pays in arrears and is not optional.</summary>
    public double Npv(Rates rates)
    {
        var (value, annuity) = Value(rates);
        value *= Gearing;
        for (var i = 0; RepaysPrincipal && i < Periods.Length; i++)
        {
            if (Periods[i].Payment > rates.Today && Principal(i) != 0)
                value += Principal(i) * rates.DiscountCurveOf(Currency).Value.Discount(Periods[i].Payment);
        }

        return Sign * (value + (Margin * annuity));
    }

    /// <summary>The adjoint of <see cref="Npv"/>.</summary>
    public void AddNpvSlopes(Gradient gradient)
    {
        AddSlopes(Sign * Gearing, Sign * Margin, gradient);
        for (var i = 0; RepaysPrincipal && i < Periods.Length; i++)
        {
            if (Periods[i].Payment <= gradient.Rates.Today)
                continue;

            var (discount, payment) = (gradient.Rates.DiscountCurveOf(Currency).Value, Periods[i].Payment);
            gradient.AddFlow(discount, payment, Sign * Principal(i) * discount.Discount(payment));
        }
    }
}
