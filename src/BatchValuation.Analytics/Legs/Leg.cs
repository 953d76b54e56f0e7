using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Risk;

namespace BatchValuation.Analytics.Legs;

/// <summary>What a period pays, given its coupon's rate plus the leg's margin.</summary>
internal enum Payoff : byte
{
    PaidAtEnd,

    /// <summary>At the period's start, discounted at the coupon's rate (ISDA 2006, 8.4 b).</summary>
    InAdvance,

    /// <summary>The part above zero.</summary>
    Caplet,

    /// <summary>The part below zero, as a gain.</summary>
    Floorlet,
}

/// <summary>What few legs have. A coupon is the gearing times its rate plus the margin, within the bounds.</summary>
internal sealed record LegOptions(double Gearing = 1, double? Cap = null, double? Floor = null)
{
    /// <summary>The index that it follows, if that is not its market's.</summary>
    public string? OtherIndex { get; init; }
}

/// <summary>Periods with one kind of coupon.</summary>
/// <param name="Margin">
/// Added to the coupon's rate without compounding: a fixed rate, a spread, or minus a strike.
/// </param>
/// <param name="Sign">1 if the product's long side receives it, and -1 if it pays.</param>
internal readonly record struct Leg(Coupon Coupon, Period[] Periods, double Margin, int Sign = 1)
{
    public Payoff Payoff { get; init; }

    /// <summary>Each fall of the notional is paid with the coupon before it, and the rest at the end.</summary>
    public bool RepaysPrincipal { get; init; }

    public LegOptions? Options { get; init; }

    public double Gearing => Options?.Gearing ?? 1;

    /// <summary>Whether its value takes a vol.</summary>
    public bool IsOptional =>
        Payoff is Payoff.Caplet or Payoff.Floorlet
        || Coupon is ConvexCoupon
        || (Options?.Cap ?? Options?.Floor) is not null;

    public DateOnly LastPayment => Periods[^1].Payment;

    /// <summary>The leg from one of its periods on.</summary>
    public Leg From(int period) => this with { Periods = Periods[period..] };

    /// <summary>The leg up to one of its periods, which is left out.</summary>
    public Leg Before(int period) => this with { Periods = Periods[..period] };

    /// <summary>The rates that its coupon reads, given its market's.</summary>
    public Rates RatesFrom(Rates market) => Options?.OtherIndex is { } index ? market.Forecasting(index) : market;

    /// <summary>The rate that it pays at a rate of its coupon.</summary>
    public double Paying(double rate) =>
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
            Payoff.Caplet => perRate * Math.Max(Paying(rate), 0),
            Payoff.Floorlet => perRate * Math.Max(-Paying(rate), 0),
            _ => perRate * Paying(rate),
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
    public LegValue Value(Rates rates) => Coupon.Value(Periods, rates);

    /// <inheritdoc cref="Coupon.AddSlopes"/>
    public void AddSlopes(double floatingWeight, double annuityWeight, Gradient gradient) =>
        Coupon.AddSlopes(Periods, floatingWeight, annuityWeight, gradient);

    /// <summary>The value to the long side of a leg that pays in arrears and is not optional.</summary>
    public double Npv(Rates rates)
    {
        var (value, annuity) = Value(RatesFrom(rates));
        value *= Gearing;
        for (var i = 0; RepaysPrincipal && i < Periods.Length; i++)
        {
            if (Periods[i].Payment > rates.Today && Principal(i) != 0)
                value += Principal(i) * rates.Discount(Periods[i].Payment);
        }

        return Sign * (value + (Margin * annuity));
    }

    /// <summary>The adjoint of <see cref="Npv"/>.</summary>
    public void AddNpvSlopes(Gradient gradient)
    {
        var rates = gradient.Rates;
        AddSlopes(Sign * Gearing, Sign * Margin, gradient.On(RatesFrom(rates)));
        for (var i = 0; RepaysPrincipal && i < Periods.Length; i++)
        {
            if (Periods[i].Payment > rates.Today)
                gradient.AddFlow(Periods[i].Payment, Sign * Principal(i) * rates.Discount(Periods[i].Payment));
        }
    }
}
