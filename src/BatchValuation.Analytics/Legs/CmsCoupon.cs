using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Numerics;
using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Legs;

/// <summary>The par rate of the index's swap from the start of the period, or in arrears from its end.</summary>
/// <param name="MeanReversion">The mean reversion of the linear TSR model.</param>
internal sealed record CmsCoupon(RateIndex Index, Tenor Tenor, double MeanReversion, bool IsInArrears = false)
    : ConvexCoupon
{
    public const string Infix = "-CMS-";

    /// <summary>The name under which the swap rate's fixings are stored.</summary>
    public string Name => $"{Index.Name}{Infix}{Tenor}";

    public override double Rate(in Period period, Rates rates)
    {
        if (IsFixed(period, rates))
            return rates.Fixing(Name, period.Fixing);

        var swap = Swap(period);
        return swap.FloatingLeg().Value(rates).Floating / swap.FixedLeg().Value(rates).Annuity;
    }

    public override void AddRateSlopes(in Period period, double rate, double weight, Gradient gradient)
    {
        if (IsFixed(period, gradient.Rates))
            return;
        var (floating, fix) = (Swap(period).FloatingLeg(), Swap(period).FixedLeg());
        var annuity = fix.Value(gradient.Rates).Annuity;
        floating.AddSlopes(weight / annuity, 0, gradient);
        fix.AddSlopes(0, -weight * rate / annuity, gradient);
    }

    public override bool IsFixed(in Period period, Rates rates) =>
        period.Fixing < rates.Today
        || (period.Fixing == rates.Today && rates.FixingsOf(Name).On(rates.Today) is not null);

    public override double TsrSlope(in Period period, Rates rates)
    {
        var (annuity, weighted, last) = Sums(Swap(period).FixedLeg().Periods, period, rates);
        return (weighted - (annuity * BondLoading(period, period.Payment))) / (last + (Rate(period, rates) * weighted));
    }

    public override void AddTsrSlopeAdjoint(in Period period, double weight, Gradient gradient)
    {
        var (rates, periods) = (gradient.Rates, Swap(period).FixedLeg().Periods);
        var (_, weighted, last) = Sums(periods, period, rates);
        var (rate, tsrSlope) = (Rate(period, rates), TsrSlope(period, rates));
        weight /= last + (rate * weighted);
        foreach (var own in periods)
        {
            gradient.AddFlow(
                own.Payment,
                weight
                    * rates.Annuity(own)
                    * (
                        ((1 - (tsrSlope * rate)) * BondLoading(period, own.Payment))
                        - BondLoading(period, period.Payment)
                    )
            );
        }

        gradient.AddFlow(periods[^1].Payment, -weight * tsrSlope * last);
        AddRateSlopes(period, rate, -weight * tsrSlope * weighted, gradient);
    }

    private LegTerms Swap(in Period period)
    {
        var start = Index.PaymentCalendar.Following(IsInArrears ? period.End : period.Start);
        return new LegTerms(Index, start, Tenor.After(start));
    }

    private double BondLoading(in Period period, DateOnly date) =>
        ExponentialDecay.Integral(MeanReversion, period.Fixing.YearsTo(date));

    // The annuity, the annuity weighted by each bond's loading on the model's factor, and the last bond times its
    // loading.
    private (double Annuity, double Weighted, double Last) Sums(Period[] fix, Period period, Rates rates) =>
        (
            fix.Sum(own => rates.Annuity(own)),
            fix.Sum(own => rates.Annuity(own) * BondLoading(period, own.Payment)),
            rates.Discount(fix[^1].Payment) * BondLoading(period, fix[^1].Payment)
        );
}
