using BatchValuation.Analytics;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Risk;
using BatchValuation.Valuation.Pricing;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;
using static BatchValuation.Valuation.Risk.RiskFactors;

namespace BatchValuation.Valuation.Risk;

/// <summary>The sensitivities of a trade's primary price.</summary>
internal sealed class TradeRisk(Pricers pricers)
{
    private readonly Lazy<RiskFactors> _factors = new(() => new RiskFactors(pricers.Markets));

    public RiskFactors Factors => _factors.Value;

    /// <exception cref="ValuationException">They cannot be had.</exception>
    public (PriceRow Price, RiskBucketsRow Buckets) Measure(
        Trade trade,
        Product product,
        NamedEngine engine,
        PriceRow price
    )
    {
        var (market, sign) = (pricers.Markets[trade.Index], (int)trade.Position);
        var gradient = new Gradient(market.Rates);
        var greeks = pricers
            .For(trade.Index, engine, product)
            .Risk(product, Factors.Of(market), gradient, Pricers.Seed(trade));
        var (buckets, dv01, vega) = Factors.Bucket(trade.TradeId, market, gradient, sign);
        price = price with
        {
            Delta = PerBp(greeks.Delta),
            BartlettDelta = PerBp(greeks.BartlettDelta),
            Gamma = PerBp(greeks.Gamma) * BasisPoint,
            Vega = vega,
            BartlettVega = vega + PerBp(greeks.BartlettVegaTerm),
            Dv01 = dv01,
            RhoRisk = PerBp(greeks.ByRho),
            NuRisk = PerBp(greeks.ByNu),
        };
        var sum =
            dv01
            + vega
            + (price.Delta ?? 0)
            + (price.BartlettDelta ?? 0)
            + (price.Gamma ?? 0)
            + (price.BartlettVega ?? 0)
            + (price.RhoRisk ?? 0)
            + (price.NuRisk ?? 0);
        return double.IsFinite(sum)
            ? (price, buckets)
            : throw new ValuationException("a sensitivity is not a finite number");

        double? PerBp(double? derivative) => (sign * BasisPoint * derivative) + 0.0;
    }

    /// <summary>
    /// The change by the next business day, cash paid by then included. An option that runs out, or is best exercised
    /// today, keeps what it is worth.
    /// </summary>
    public double Theta(Trade trade, Product product, double npv)
    {
        var rates = pricers.Markets[trade.Index].Rates;
        var tomorrow = pricers.RolledTo(rates.Index.Calendar.Advance(rates.Today, 1));
        if (
            (product is Swaption && product.HasExpired(tomorrow.Markets.Data.Date))
            || IsBestExercisedToday(product, rates, (int)trade.Position * npv)
        )
        {
            return 0;
        }
        return tomorrow.Npv(trade, product)
            + ((int)trade.Position * product.Legs.PaidSince(rates.Today, tomorrow.Markets[trade.Index].Rates))
            - npv;
    }

    private static bool IsBestExercisedToday(Product product, Rates rates, double npv)
    {
        if (
            (product as Swaption ?? (product as CancellableSwap)?.Cancellation) is not { } option
            || Array.FindIndex(option.Exercises, exercise => exercise.Date == rates.Today) is not (>= 0 and var today)
        )
        {
            return false;
        }

        var entered = option.Underlying(option.Exercises[today]);
        var held =
            npv - (product is CancellableSwap cancellable ? rates.Value(cancellable.Swap).Npv(cancellable.Swap) : 0);
        return rates.Value(entered).Npv(entered) is > 0 and var gain && gain >= held * (1 - 1e-9);
    }
}
