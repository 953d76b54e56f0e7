using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Numerics;
using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Legs;

/// <summary>The par rate of the index's swap from the start of the period, or in arrears from its end.</summary>
/// <param name="MeanReversion">It says how the curve moves with that rate.</param>
internal sealed record CmsCoupon(RateIndex Index, Tenor Tenor, double MeanReversion, bool IsInArrears = false)
    : ConvexCoupon
{
    public const string Infix = "-CMS-";

    /// <summary>Under which its fixings are stored.</summary>
    public string Name => $"{Index.Name}{Infix}{Tenor}";

    public override double Rate(in Period period, Rates rates)
    {
        if (IsFixed(period, rates))
        {
            return rates.FixingOf(Name, period.Fixing)
                ?? throw new ValuationException(Failure.MissingFixing(Name, period.Fixing));
        }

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
        period.Fixing < rates.Today || (period.Fixing == rates.Today && rates.FixingOf(Name, rates.Today) is not null);

    public override double Slope(in Period period, Rates rates)
    {
        var (annuity, weighted, last) = Sums(Swap(period).FixedLeg().Periods, period, rates);
        return (weighted - (annuity * Loading(period, period.Payment))) / (last + (Rate(period, rates) * weighted));
    }

    public override void AddTsrSlopeAdjoint(in Period period, double weight, Gradient gradient)
    {
        var (rates, periods) = (gradient.Rates, Swap(period).FixedLeg().Periods);
        var (_, weighted, last) = Sums(periods, period, rates);
        var (rate, slope) = (Rate(period, rates), Slope(period, rates));
        weight /= last + (rate * weighted);
        foreach (var own in periods)
        {
            gradient.AddFlow(
                own.Payment,
                weight
                    * rates.Annuity(own)
                    * (((1 - (slope * rate)) * Loading(period, own.Payment)) - Loading(period, period.Payment))
            );
        }

        gradient.AddFlow(periods[^1].Payment, -weight * slope * last);
        AddRateSlopes(period, rate, -weight * slope * weighted, gradient);
    }

    private LegTerms Swap(in Period period)
    {
        var start = Index.PaymentCalendar.Following(IsInArrears ? period.End : period.Start);
        return new LegTerms(Index, start, Tenor.After(start));
    }

    private double Loading(in Period period, DateOnly date) =>
        ExponentialDecay.Integral(MeanReversion, period.Fixing.YearsTo(date));

    // The annuity, the same with each payment's loading, and the last bond with its loading.
    private (double Annuity, double Weighted, double Last) Sums(Period[] fix, Period period, Rates rates) =>
        (
            fix.Sum(own => rates.Annuity(own)),
            fix.Sum(own => rates.Annuity(own) * Loading(period, own.Payment)),
            rates.Discount(fix[^1].Payment) * Loading(period, fix[^1].Payment)
        );
}
