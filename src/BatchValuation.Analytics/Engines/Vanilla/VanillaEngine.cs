using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Numerics;
using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Engines.Vanilla;

/// <summary>
/// Prices European swaptions, caps and floors as annuity times an option on the forward, at an implied vol.
/// Products without optionality need no vol, and are discounted.
/// </summary>
internal sealed class VanillaEngine(VolSource vols) : IEngine
{
    public bool UsesVolQuotes => vols is not VolSource.Constant;

    /// <summary>
    /// A European swaption as an option on its forward swap rate. A floating spread moves the strike.
    /// </summary>
    public static (OptionPoint Option, double Annuity) Reduce(Swaption swaption, Rates rates)
    {
        var swap = swaption.Underlying(swaption.Exercises[0]);
        return Reduce(swaption, swap, rates.Value(swap), rates);
    }

    /// <summary>The same, where the underlying swap has been valued.</summary>
    public static (OptionPoint Option, double Annuity) Reduce(Swaption swaption, Swap swap, SwapValue legs, Rates rates)
    {
        if (!(legs.Annuity > 0))
            throw new ValuationException("the underlying swap has no fixed payment left");
        var spread = legs.AsFixedRate(swap.Spread);
        var option = new OptionPoint(
            rates.Today.YearsTo(swaption.Exercises[0].Date),
            swap.TenorYears,
            legs.Forward,
            swap.FixedRate - spread
        );
        return (
            option,
            swaption.Settlement == Settlement.CashParYield
                ? CashAnnuity(swap, legs.Forward + spread, rates)
                : legs.Annuity
        );
    }

    public static OptionPoint Reduce(CapFloor cap, in Period period, Rates rates) =>
        new(
            CapFloor.VarianceTime(rates.Index, period, rates.Today),
            rates.Index.Caplet.Months / 12.0,
            cap.Leg.Coupon.Rate(period, rates),
            cap.Strike
        );

    /// <summary>
    /// A European swaption from its vol, which is asked for with the annuity unless the option expires today.
    /// </summary>
    public static Price European(
        Swaption swaption,
        Rates rates,
        Func<OptionPoint, double, Vol> volOf,
        bool explained = true
    )
    {
        var (option, annuity) = Reduce(swaption, rates);
        var (expiry, _, forward, strike) = option;
        var vol = expiry > 0 ? volOf(option, annuity) : Vol.Normal(0);
        return new Price(annuity * vol.Price((OptionType)swaption.Swap.Direction, forward, strike, expiry))
        {
            Forward = forward + (swaption.Swap.FixedRate - strike),
            Annuity = annuity,
            NormalVol = explained && expiry > 0 ? vol.In(VolBasis.Normal, forward, strike, expiry) : null,
        };
    }

    /// <summary>A cap or floor from the vol of each caplet whose rate still moves.</summary>
    public static Price Strip(CapFloor cap, Rates rates, Func<Period, OptionPoint, Vol> volOf, bool explained = true)
    {
        var (npv, annuity, floating) = (0.0, 0.0, 0.0);
        List<(double Annuity, OptionPoint Option, Vol Vol)> open = [];
        foreach (var period in cap.Leg.Periods)
        {
            if (period.Payment <= rates.Today)
                continue;
            var weight = rates.Annuity(period);
            var option = Reduce(cap, period, rates);
            var vol = option.Expiry > 0 ? volOf(period, option) : Vol.Normal(0);
            npv += weight * vol.Price(cap.Type, option.Forward, cap.Strike, option.Expiry);
            (annuity, floating) = (annuity + weight, floating + (weight * option.Forward));
            if (explained && option.Expiry > 0)
                open.Add((weight, option, vol));
        }

        return new Price(npv)
        {
            Forward = annuity > 0 ? floating / annuity : null,
            Annuity = annuity,
            NormalVol = FlatNormalVol(open),
        };
    }

    public string? Refusal(Product product) =>
        DiscountingEngine.IsLinear(product) || product is CapFloor or Swaption { Style: ExerciseStyle.European }
            ? null
            : "an implied vol prices only European swaptions, caps and floors";

    public IPricer Bind(Market market) => new Pricer(vols, market);

    /// <summary>
    /// The fixed leg discounted at the swap rate itself, compounded yearly, and paid at the swap's start.
    /// </summary>
    public static double CashAnnuity(Swap swap, double rate, Rates rates)
    {
        var (start, sum) = (swap.Fixed.Periods[0].Start, 0.0);
        foreach (var period in swap.Fixed.Periods)
        {
            sum +=
                period.Notional
                * period.Accrual
                * Math.Pow(
                    1 + rate,
                    -(swap.FixedDayCount ?? rates.Index.Fixed.DayCount).YearFraction(start, period.Payment)
                );
        }
        return sum * rates.Discount(start > rates.Today ? start : rates.Today);
    }

    // It lies between the lowest and the highest caplet vol.
    private static double? FlatNormalVol(List<(double Annuity, OptionPoint Option, Vol Vol)> caplets)
    {
        if (caplets.Count == 0)
            return null;
        var normal = caplets.ConvertAll(c =>
            c.Vol.In(VolBasis.Normal, c.Option.Forward, c.Option.Strike, c.Option.Expiry)
        );
        var (lowest, highest) = (normal.Min(), normal.Max());
        if (lowest == highest)
            return lowest;
        var target = Value(i => normal[i]);
        return target > 0 ? Roots.Between(vol => (Value(_ => vol) / target) - 1, lowest, highest) : null;

        double Value(Func<int, double> vol) =>
            caplets
                .Select(
                    (c, i) =>
                        c.Annuity * Vol.Normal(vol(i)).TimeValue(c.Option.Forward, c.Option.Strike, c.Option.Expiry)
                )
                .Sum();
    }

    private sealed class Pricer(VolSource vols, Market market) : IPricer
    {
        private readonly Func<OptionPoint, double, Vol> _swaptionVol = (option, _) => vols.At(market.Swaptions, option);

        public Price Price(Product product, ulong seed)
        {
            var unsound = 0;
            var price = product switch
            {
                Swaption swaption => European(swaption, market.Rates, (option, _) =>
                    Checked(market.Swaptions, option, ref unsound)
                ),
                CapFloor cap => Strip(cap, market.Rates, (_, option) => Checked(market.Caplets, option, ref unsound)),
                _ => DiscountingEngine.Price(product, market.Rates),
            };
            if (unsound == 0)
                return price;
            var where = product is CapFloor ? $" for {unsound} of its caplets" : "";
            return price with
            {
                Notices =
                [
                    new Notice(
                        "negative-density",
                        $"the SABR formula's density is negative at its strike{where}; the pde formula's never is"
                    ),
                ],
            };
        }

        public double Npv(Product product, ulong seed) =>
            product switch
            {
                Swaption swaption => European(swaption, market.Rates, _swaptionVol, explained: false).Npv,
                CapFloor cap => Strip(
                    cap,
                    market.Rates,
                    (_, option) => vols.At(market.Caplets, option),
                    explained: false
                ).Npv,
                _ => DiscountingEngine.Price(product, market.Rates).Npv,
            };

        public Greeks Risk(Product product, MarketRisk risk, Gradient gradient, ulong seed) =>
            new VanillaRisk(vols, risk, gradient).Add(product);

        // Counts the options that a closed form prices where its own density is negative.
        private Vol Checked<TSurface>(Outcome<TSurface> surface, in OptionPoint option, ref int unsound)
            where TSurface : class, IVolSurface
        {
            var cube = vols is VolSource.SabrSmile { Grid: null } ? surface.Value.Cube : null;
            if (cube is null || cube.Settings.Formula == SabrFormula.Pde)
                return vols.At(surface, option);
            var parameters = cube.Parameters(option);
            unsound += SmileCurve
                .Of(cube.Settings.Formula, parameters, option.Forward, option.Expiry)
                .IsDensityNegative(option.Strike)
                ? 1
                : 0;
            return cube.SabrVol(option, parameters);
        }
    }
}
