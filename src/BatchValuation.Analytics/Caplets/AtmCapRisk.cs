using System.Collections.Concurrent;
using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Caplets;

/// <summary>Differentiates <see cref="AtmCapResiduals"/>: each height is the one at which its cap reprices.</summary>
internal sealed class AtmCapRisk(CapletSurface surface, SurfaceRisk risk, Rates rates)
{
    private readonly Coupon _coupon = FloatingCoupon.On(rates.Index);
    private readonly ConcurrentDictionary<int, Gradient> _heights = new();

    private AtmCapResiduals Bumps => surface.AtmResiduals;

    /// <summary>The adjoint of an ATM cap's strike, which moves with the curves.</summary>
    public static void AddStrike(Caplet[] caplets, Coupon coupon, double weight, Gradient gradient)
    {
        var (strike, annuity) = (CapletStripper.AtmStrike(caplets), caplets.Sum(c => c.Annuity));
        foreach (var c in caplets)
        {
            gradient.AddFlow(c.Period.Payment, weight * c.Annuity * (c.Forward - strike) / annuity);
            coupon.AddRateSlopes(c.Period, c.Forward, weight * c.Annuity / annuity, gradient);
        }
    }

    /// <param name="before">Only the bumps of the caps before this one count.</param>
    public void Add(OptionPoint option, double weight, Gradient gradient, int before = int.MaxValue)
    {
        foreach (var (step, share) in Bumps.Shares(option))
        {
            var (peak, height) = (Bumps.Steps[step].Strike, Bumps.Heights[step]);
            if (step >= before || height == 0 || Bumps.Bump(peak, option.Strike) == 0)
                continue;
            gradient.Add(_heights.GetOrAdd(step, Height), weight * share * Bumps.Bump(peak, option.Strike));
            var byPeak = Differences.Slope(by => Bumps.Bump(peak + by, option.Strike), Differences.RateStep);
            AddStrike(Bumps.Steps[step].Caplets, _coupon, weight * share * height * byPeak, gradient);
        }
    }

    // The cap's time value at its flat vol, less that on the smiles, stays zero.
    private Gradient Height(int step)
    {
        var (_, quote, strike, caplets) = Bumps.Steps[step];
        var (gap, maturity) = (new Gradient(rates), Array.IndexOf(surface.Maturities, quote.Maturity));
        var (byHeight, byStrike) = (0.0, 0.0);

        // The cap's own bump moves along with its strike.
        var ownSlope =
            Bumps.Heights[step] * Differences.Slope(by => Bumps.Bump(strike, strike + by), Differences.RateStep);
        foreach (var c in caplets)
        {
            var option = surface.OptionAt(c, strike);
            var smile = risk.Slopes(option, grid: null, withResiduals: true);
            var flat = OptionSlopes.OutOfTheMoney(quote.Vol, c.Forward, strike, c.Expiry);
            var model = OptionSlopes.OutOfTheMoney(smile.Vol, c.Forward, strike, c.Expiry);
            var vega = c.Annuity * model.ByVol;

            gap.AddFlow(
                c.Period.Payment,
                c.Annuity
                    * (
                        quote.Vol.TimeValue(c.Forward, strike, c.Expiry)
                        - smile.Vol.TimeValue(c.Forward, strike, c.Expiry)
                    )
            );
            gap.AddCapVega(maturity, c.Annuity * flat.ByVol * quote.Vol.PerNormalVol(c.Forward, strike, c.Expiry));
            _coupon.AddRateSlopes(
                c.Period,
                c.Forward,
                (c.Annuity * (flat.ByForward - model.ByForward)) - (vega * smile.ByForward),
                gap
            );
            risk.AddSmile(option, smile, withResiduals: false, -vega, gap);
            risk.AddStrikeResidual(option, -vega, gap);
            Add(option, -vega, gap, before: step);
            byStrike +=
                (c.Annuity * (flat.ByStrike - model.ByStrike))
                - (vega * (smile.ByStrike - (ownSlope * Bumps.ShareOf(step, option))));
            byHeight += vega * Bumps.ShareOf(step, option);
        }

        AddStrike(caplets, _coupon, byStrike, gap);
        var height = new Gradient(rates);
        height.Add(gap, 1 / byHeight);
        return height;
    }
}
