using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Risk;

namespace BatchValuation.Analytics.Engines;

/// <summary>Forecasts and discounts products without optionality.</summary>
internal sealed class DiscountingEngine : IEngine
{
    public bool UsesVolQuotes => false;

    public static bool IsLinear(Product product) => product is Swap or Fra or Bond;

    public static Price Price(Product product, Rates rates) =>
        product switch
        {
            Swap swap => Price(swap, rates),
            Fra fra => Price(fra, rates),
            Bond bond => new Price(bond.Leg.Currency, bond.Leg.Npv(rates)),
            Structure structure => Price(structure, rates, leg => leg.Npv(rates)),
            _ => throw new ArgumentException($"Discounting does not price {product.Description}.", nameof(product)),
        };

    /// <summary>Where it has a fixed leg, its forward is the level rate at which it would be worth nothing.</summary>
    public static Price Price(Structure structure, Rates rates, Func<Leg, double> valueOf)
    {
        var (npv, others, annuity) = (0.0, 0.0, 0.0);
        foreach (var leg in structure.Parts)
        {
            var (value, isFixed) = (valueOf(leg), leg is { Coupon: FixedCoupon, RepaysPrincipal: false });
            (npv, others, annuity) = isFixed
                ? (npv + value, others, annuity + (leg.Sign * leg.Value(rates).Annuity))
                : (npv + value, others + value, annuity);
        }

        var price = new Price(structure.Parts[0].Currency, npv);
        return annuity == 0 || others == 0
            ? price
            : price with
            {
                Forward = -others / annuity,
                Annuity = Math.Abs(annuity),
            };
    }

    /// <summary>A cancellable swap, given the price of the right to cancel it.</summary>
    public static Price Price(CancellableSwap product, Rates rates, Price cancellation)
    {
        var swap = Price(product.Swap, rates);
        return cancellation with
        {
            Npv = swap.Npv + cancellation.Npv,
            Forward = swap.Forward,
            Annuity = swap.Annuity,
            NormalVol = null,
        };
    }

    public string? Refusal(Product product) =>
        IsLinear(product) || product is Structure { IsOptional: false } ? null : "discounting ignores optionality";

    public IPricer Bind(Market market) => new Pricer(market.Rates);

    private static Price Price(Swap swap, Rates rates)
    {
        var legs = rates.Value(swap);
        return new Price(swap.Currency, legs.Npv(swap))
        {
            Forward = legs.Annuity > 0 ? legs.Forward + legs.AsFixedRate(swap.Spread) : null,
            Annuity = legs.Annuity,
        };
    }

    private static Price Price(Fra fra, Rates rates)
    {
        var rate = fra.Leg.Coupon.Rate(fra.Period, rates);
        var annuity = rates.Annuity(fra.Period) / (1 + (fra.Period.Accrual * rate));
        return new Price(fra.Leg.Currency, (int)fra.Direction * annuity * (rate - fra.FixedRate))
        {
            Forward = rate,
            Annuity = annuity,
        };
    }

    private sealed class Pricer(Rates rates) : IPricer
    {
        public Price Price(Product product, ulong seed) => DiscountingEngine.Price(product, rates);

        public Greeks Risk(Product product, MarketRisk risk, Gradient gradient, ulong seed) =>
            LinearRisk.Add(product, gradient);
    }
}
