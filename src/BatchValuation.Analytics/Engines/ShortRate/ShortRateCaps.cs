using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Engines.ShortRate.Methods;
using BatchValuation.Analytics.Engines.ShortRate.Models;
using BatchValuation.Analytics.Engines.Vanilla;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Engines.ShortRate;

/// <summary>
/// Caplets in closed form. Each is stated as its implied vol, so that the vanilla engine's strip adds them up.
/// </summary>
internal static class ShortRateCaps
{
    public static Price Price(CapFloor cap, Rates rates, ShortRateModel model) =>
        VanillaEngine.PriceCapFloor(cap, rates, (period, option) =>
            CapletVol(model, rates, cap.Leg.Coupon, period, option)
        );

    public static Vol CapletVol(
        ShortRateModel model,
        Rates rates,
        Coupon coupon,
        in Period period,
        in OptionPoint option
    ) =>
        coupon is OvernightCoupon
            ? Compounded(model, rates, coupon, period, option)
            : Term(model, rates, period, option);

    // An option, on the fixing date, to exchange the bonds that mature at the two ends of the period.
    private static Vol Term(ShortRateModel model, Rates rates, in Period period, in OptionPoint option)
    {
        var (expiry, _, forward, strike) = option;
        var type = strike >= forward ? OptionType.Call : OptionType.Put;
        var flows = new CashFlows(
            expiry,
            [rates.Today.YearsTo(period.Start), rates.Today.YearsTo(period.End)],
            [(int)type * (forward + (1 / period.Accrual)), -(int)type * (strike + (1 / period.Accrual))]
        );
        return Vol.Normal(Bachelier.ImpliedVol(type, forward, strike, expiry, Jamshidian.European(model, flows)));
    }

    // In a Gaussian model the growth over the rest of the period is lognormal.
    private static Vol Compounded(
        ShortRateModel model,
        Rates rates,
        Coupon coupon,
        in Period period,
        in OptionPoint option
    )
    {
        if (model is not HullWhite gaussian)
        {
            throw new ValuationException(
                $"CIR has no closed form for a caplet on the compounded rate {rates.Index.Name}"
            );
        }
        var variance = gaussian.GrowthVariance(
            rates.Today.YearsTo(coupon.Project(period, rates).From),
            rates.Today.YearsTo(period.End)
        );
        return new Vol(VolBasis.Lognormal(1 / period.Accrual), Math.Sqrt(variance / option.Expiry));
    }
}
