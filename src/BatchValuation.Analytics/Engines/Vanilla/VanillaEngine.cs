using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Numerics;
using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Engines.Vanilla;

/// <summary>
/// Prices European swaptions, caps and floors as annuity times an option on the forward, at an implied vol.
/// Products without optionality need no vol, and are discounted.
/// </summary>
internal sealed class VanillaEngine(VolSource vols) : IEngine
{
    public VolSource Vols => vols;

    public bool UsesVolQuotes => vols is not VolSource.Constant;

    public bool ReturnsQuotes => vols.ReturnsQuotes;

    /// <summary>
    /// A European swaption as an option on its forward swap rate. A floating spread moves the strike.
    /// </summary>
    public static (OptionPoint Option, double Annuity) ToOptionOnForward(Swaption swaption, Rates rates)
    {
        var swap = swaption.Underlying(swaption.Exercises[0]);
        return ToOptionOnForward(swaption, swap, rates.Value(swap), rates);
    }

    /// <summary>The same, where the underlying swap has been valued.</summary>
    public static (OptionPoint Option, double Annuity) ToOptionOnForward(
        Swaption swaption,
        Swap swap,
        SwapValue legs,
        Rates rates
    )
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

    public static OptionPoint ToOptionOnForward(CapFloor cap, in Period period, Rates rates) =>
        new(
            CapFloor.VarianceTime(rates.Index, period, rates.Today),
            rates.Index.Caplet.Months / 12.0,
            cap.Leg.Coupon.Rate(period, rates),
            cap.Strike
        );

    /// <summary>
    /// A European swaption from the cube. <paramref name="volOf"/> gets the option on each standard swap that it reads,
    /// and that swap's annuity.
    /// </summary>
    public static Price European(
        Swaption swaption,
        Market market,
        VolSource source,
        Func<OptionPoint, double, Vol> volOf
    )
    {
        var (option, annuity, vol) = WithVol(swaption, market, source, volOf);
        return European(swaption.Swap, option, annuity, vol);
    }

    /// <summary>The same value without the figures that explain it.</summary>
    public static double EuropeanNpv(
        Swaption swaption,
        Market market,
        VolSource source,
        Func<OptionPoint, double, Vol> volOf
    )
    {
        var (option, annuity, vol) = WithVol(swaption, market, source, volOf);
        return Npv(swaption.Swap, option, annuity, vol);
    }

    /// <summary>A European swaption at a vol of its own swap rate.</summary>
    public static Price European(Swaption swaption, Rates rates, Vol vol)
    {
        var (option, annuity) = ToOptionOnForward(swaption, rates);
        return European(swaption.Swap, option, annuity, vol);
    }

    /// <summary>The vol that the SABR cube gives one exercise's swap, before its date.</summary>
    public static Vol SabrVol(Swaption swaption, Exercise exercise, in OptionPoint option, Market market)
    {
        var cube = market.Swaptions.Value;
        return SwapBasket.Of(swaption.Underlying(exercise), exercise.Date, market.Rates) is { } swaps
            ? BasketVol(swaps, option, 1, market, new VolSource.SabrSmile(), (member, _) => cube.SabrVol(member))
            : cube.SabrVol(option);
    }

    /// <param name="volOf">
    /// Gives an option's vol. Its second argument is true for a swap rate, and false for a caplet.
    /// </param>
    public static Price PriceStructure(
        Structure structure,
        Market market,
        VolSource source,
        Func<OptionPoint, bool, Vol> volOf
    ) =>
        DiscountingEngine.Price(structure, market.Rates, leg =>
            leg.IsOptional
                ? OptionalPeriod.Npv(leg, market, source, point => volOf(point, leg.Coupon is CmsCoupon))
                : leg.Npv(market.Rates)
        );

    /// <summary>A cap or floor from the vol of each caplet that has yet to fix.</summary>
    public static Price PriceCapFloor(
        CapFloor cap,
        Rates rates,
        Func<Period, OptionPoint, Vol> volOf,
        bool explained = true
    )
    {
        var (npv, annuity, floating) = (0.0, 0.0, 0.0);
        List<(double Annuity, OptionPoint Option, Vol Vol)>? open = explained ? new(cap.Leg.Periods.Length) : null;
        foreach (var period in cap.Leg.Periods)
        {
            if (period.Payment <= rates.Today)
                continue;
            var weight = rates.Annuity(period);
            var option = ToOptionOnForward(cap, period, rates);
            var vol = option.Expiry > 0 ? volOf(period, option) : Vol.Normal(0);
            npv += weight * vol.Price(cap.Type, option.Forward, cap.Strike, option.Expiry);
            (annuity, floating) = (annuity + weight, floating + (weight * option.Forward));
            if (option.Expiry > 0)
                open?.Add((weight, option, vol));
        }

        return new Price(cap.Leg.Currency, npv)
        {
            Forward = annuity > 0 ? floating / annuity : null,
            Annuity = annuity,
            NormalVol = open is null ? null : FlatNormalVol(open),
        };
    }

    public string? Refusal(Product product) =>
        DiscountingEngine.IsLinear(product)
        || product is CapFloor or Structure or Swaption { Style: ExerciseStyle.European }
            ? null
            : "an implied vol prices only European swaptions, caps and floors";

    public IPricer Bind(Market market) => new VanillaPricer(vols, market);

    /// <summary>
    /// The fixed leg discounted at the swap rate itself, compounded as often as the leg pays, and paid at the swap's
    /// start.
    /// </summary>
    public static double CashAnnuity(Swap swap, double rate, Rates rates)
    {
        var (start, sum) = (swap.Fixed.Periods[0].Start, 0.0);
        var (perYear, dayCount) = (12.0 / swap.FixedConvention.Months, swap.FixedConvention.DayCount);
        foreach (var period in swap.Fixed.Periods)
        {
            sum +=
                period.Notional
                * period.Accrual
                * Math.Pow(1 + (rate / perYear), -perYear * dayCount.YearFraction(start, period.Payment));
        }
        return sum * rates.Discount(start > rates.Today ? start : rates.Today);
    }

    private static Vol BasketVol(
        SwapBasket swaps,
        in OptionPoint option,
        double annuity,
        Market market,
        VolSource source,
        Func<OptionPoint, double, Vol> volOf
    )
    {
        var basket = new BasketOption(swaps, option, market, source, (member, weight) =>
            volOf(member, weight * annuity)
        );
        return Vol.Normal(basket.NormalVol(basket.Inputs));
    }

    private static (OptionPoint Option, double Annuity, Vol Vol) WithVol(
        Swaption swaption,
        Market market,
        VolSource source,
        Func<OptionPoint, double, Vol> volOf
    )
    {
        var swap = swaption.Underlying(swaption.Exercises[0]);
        var (option, annuity) = ToOptionOnForward(swaption, swap, market.Rates.Value(swap), market.Rates);
        if (option.Expiry <= 0)
            return (option, annuity, Vol.Normal(0));

        var swaps = source is VolSource.Constant ? null : SwapBasket.Of(swap, swaption.Exercises[0].Date, market.Rates);
        return (
            option,
            annuity,
            swaps is null ? volOf(option, annuity) : BasketVol(swaps, option, annuity, market, source, volOf)
        );
    }

    private static double Npv(Swap swap, in OptionPoint option, double annuity, Vol vol) =>
        annuity * vol.Price((OptionType)swap.Direction, option.Forward, option.Strike, option.Expiry);

    private static Price European(Swap swap, in OptionPoint option, double annuity, Vol vol)
    {
        var (expiry, _, forward, strike) = option;
        return new Price(swap.Currency, Npv(swap, option, annuity, vol))
        {
            Forward = forward + (swap.FixedRate - strike),
            Annuity = annuity,
            NormalVol = expiry > 0 ? vol.In(VolBasis.Normal, forward, strike, expiry) : null,
        };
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
        var target = Value(null);
        return target > 0 ? Roots.Between(vol => (Value(vol) / target) - 1, lowest, highest) : null;

        double Value(double? flat)
        {
            var sum = 0.0;
            for (var i = 0; i < caplets.Count; i++)
            {
                var (annuity, (expiry, _, forward, strike), _) = caplets[i];
                sum += annuity * Vol.Normal(flat ?? normal[i]).TimeValue(forward, strike, expiry);
            }

            return sum;
        }
    }
}
