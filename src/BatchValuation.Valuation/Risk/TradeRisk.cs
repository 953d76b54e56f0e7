using BatchValuation.Analytics;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Risk;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Pricing;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;
using static BatchValuation.Valuation.Risk.RiskFactors;

namespace BatchValuation.Valuation.Risk;

/// <summary>What a run stores of a trade's risk, per basis point, for the next day's prediction.</summary>
internal sealed record KnownRisk(double Theta, double? Gamma, int[] Numbers, double[] Amounts);

/// <summary>The sensitivities of a trade's primary price.</summary>
internal sealed class TradeRisk(Pricers pricers)
{
    private readonly Lazy<RiskFactors> _factors = new(() => new RiskFactors(pricers.Markets));

    public RiskFactors Factors => _factors.Value;

    /// <exception cref="ValuationException">They cannot be had.</exception>
    public (PriceRow Price, RiskBucketsRow Buckets) Measure(Holding holding, NamedEngine engine, PriceRow price)
    {
        var trade = holding.Terms;
        var (market, sign) = (pricers.Markets[trade.Market()], (int)trade.Position);
        var gradient = new Gradient(market.Rates);
        var greeks = holding.LiveProduct(market.Today) is { } product
            ? pricers
                .For(trade.Market(), engine, product)
                .Risk(product, Factors.Of(market), gradient, Pricers.Seed(trade))
            : new Greeks(0, 0);

        // The gradient is the long side's.
        foreach (var payment in holding.Due(market.Today))
        {
            var discount = market.Rates.DiscountCurveOf(payment.Currency).Value;
            gradient.AddFlow(discount, payment.Date, sign * payment.Amount * discount.Discount(payment.Date));
        }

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

    /// <inheritdoc cref="Measure"/>
    public KnownRisk Of(Holding holding, double npv)
    {
        var (trade, engine) = (holding.Terms, pricers.Markets.Settings.Routing.EnginesFor(holding.Terms)[0]);
        var blank = new PriceRow(trade.TradeId, trade.Book, engine.Name, true, PriceStatus.Priced, null)
        {
            Type = trade.Type,
            Index = trade.Index,
        };
        var (price, buckets) = Measure(holding, engine, blank);
        return new KnownRisk(Theta(holding, npv), price.Gamma, buckets.Numbers, buckets.Amounts);
    }

    /// <summary>
    /// The change by the next business day, cash paid by then included. An option that runs out, or is best exercised
    /// today, keeps what it is worth.
    /// </summary>
    public double Theta(Holding holding, double npv)
    {
        var rates = pricers.RatesOf(holding);
        var tomorrow = pricers.RolledTo(rates.Index.Calendar.Advance(rates.Today, 1));
        var payments = holding.WithPayments(0, rates);
        var runsOut = holding.Product is Swaption && holding.Product.HasExpired(tomorrow.Markets.Data.Date);
        if (runsOut || IsBestExercisedToday(holding.Product, rates, (int)holding.Terms.Position * (npv - payments)))
            (holding, npv) = (holding with { Product = null }, payments);

        return tomorrow.Npv(holding) + holding.Received(rates.Today, tomorrow.RatesOf(holding)) - npv;
    }

    private static bool IsBestExercisedToday(Product? product, Rates rates, double npv)
    {
        if (product?.Option is not { } option)
            return false;

        var today = Array.FindIndex(option.Exercises, exercise => exercise.Date == rates.Today);
        if (today < 0)
            return false;

        var entered = option.Underlying(option.Exercises[today]);
        var held =
            npv - (product is CancellableSwap cancellable ? rates.Value(cancellable.Swap).Npv(cancellable.Swap) : 0);
        return rates.Value(entered).Npv(entered) is > 0 and var gain && gain >= held * (1 - 1e-9);
    }
}
