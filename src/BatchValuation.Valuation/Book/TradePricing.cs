using BatchValuation.Analytics;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Engines;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Pricing;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Book;

/// <summary>A holding's rows of prices. Whatever goes wrong is stored with its cause, and stops nothing else.</summary>
internal sealed class TradePricing(DayValuation day, Trade trade, Outcome<Holding> holding, BookResults results)
{
    private readonly DateOnly _today = day.Markets.Data.Date;

    private PriceRow Row(string engine, bool primary, PriceStatus status) =>
        Row(trade, day.Markets.Settings, engine, primary, status);

    public static PriceRow Row(
        Trade trade,
        ValuationSettings settings,
        string engine,
        bool primary,
        PriceStatus status
    ) =>
        new(trade.TradeId, trade.Book, engine, primary, status, settings.CurrencyOf(trade.Index))
        {
            Type = trade.Type,
            Index = trade.Index,
            Counterparty = trade.Counterparty,
        };

    /// <summary>Why the primary engine has no price; null while it has not failed.</summary>
    public Failure? PrimaryFailure { get; private set; }

    /// <summary>Null until its risk has been measured.</summary>
    public RiskBucketsRow? Buckets { get; private set; }

    public PriceRow Failed(string engine, bool primary, Failure failure)
    {
        if (primary)
            PrimaryFailure = failure;
        return Row(engine, primary, PriceStatus.Failed) with
        {
            Message = failure.Message,
            FailureReason = failure.Reason,
            RootCause = failure.RootCause,
        };
    }

    public PriceRow Value(NamedEngine engine, bool primary)
    {
        try
        {
            if (holding.Value.HasExpired(_today))
                return Row(engine.Name, primary, PriceStatus.Expired) with { Npv = 0, Message = holding.Value.Remark };

            var (key, product) = (trade.Market(), holding.Value.LiveProduct(_today));
            var market = day.Markets[key];
            var pricer = product is null ? null : day.Pricers.For(key, engine, product);
            var price = pricer?.Price(product!, Pricers.Seed(trade)) ?? new Price(market.Rates.Index.Currency, 0);
            var row = Priced(engine.Name, primary, price, market.Rates);
            if (!primary || product is null)
                return row;

            var approximations = new Approximations(trade, product, market, day.Markets.Settings.Controls);
            foreach (var notice in approximations.Of(engine.Engine, price, day.Pricers.CoarseQuotes(key)))
                results.Warnings.Add(WarningRow.Of(notice, trade.TradeId));
            var gap = Signed(day.Pricers.QuoteGap(key).Of(product, engine.Engine, price.Npv));
            if (day.Markets.Settings.Controls.QuoteGap(trade, gap, price.Npv) is { } warning)
                results.Warnings.Add(warning);

            // The run reports an engine's calibration only on the market's discount curve, so a trade on another
            // reports its own.
            foreach (var notice in trade.DiscountCurve is null ? [] : pricer!.Notices)
                results.Warnings.Add(WarningRow.Of(notice, trade.TradeId));

            (row.QuoteGap, row.ForwardPremium) = (gap, ForwardPremium(product, price.Npv, market.Rates));
            return row;
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            return Failed(engine.Name, primary, Failure.Of(e));
        }
    }

    public PriceRow WithRisk(PriceRow price, NamedEngine engine)
    {
        if (day.Risk is not { } risk || price.Status == PriceStatus.Failed)
            return price;
        if (price.Status == PriceStatus.Expired)
            return price with { Delta = 0, Gamma = 0, Vega = 0, Theta = 0, Dv01 = 0 };

        try
        {
            (price, Buckets) = risk.Measure(holding.Value, engine, price);
            results.Buckets.Add(Buckets);
            price.Theta = risk.Theta(holding.Value, price.Npv!.Value);
            return price;
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            var lacking = price.Dv01 is null ? "risk" : "theta";
            results.Warnings.Add(
                new WarningRow(WarningCode.RiskFailed, trade.TradeId, $"it has no {lacking}: {Failure.Of(e)}")
            );
            return price;
        }
    }

    public ScenarioRow Under(string scenario, Outcome<Pricers> pricers, PriceRow primary)
    {
        var row = new ScenarioRow(scenario, trade.TradeId, primary.Book, primary.Currency, null, null, primary.Message);
        if (primary.Npv is not { } today || primary.Status == PriceStatus.Carried)
            return row;

        try
        {
            var npv = pricers.Value.Npv(holding.Value);
            return row with { Npv = npv, Change = npv - today, Message = null };
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            results.Warnings.Add(
                new WarningRow(WarningCode.ScenarioFailed, trade.TradeId, $"{scenario}: {Failure.Of(e)}")
            );
            return row with { Message = Failure.Of(e).Message };
        }
    }

    // By convention a forward premium is paid on the spot date of the expiry.
    private double? ForwardPremium(Product product, double npv, Rates rates)
    {
        if (product is not Swaption { Style: ExerciseStyle.European } swaption)
            return null;
        return rates.DiscountCurve.OrNull is { } curve
            ? Signed(npv / curve.Discount(rates.Index.Spot(swaption.Exercises[0].Date)))
            : null;
    }

    private static bool IsFinite(Price price)
    {
        var figures = price.Npv + (price.Forward ?? 0) + (price.Annuity ?? 0) + (price.NormalVol ?? 0);
        var optionFigures = (price.StdError ?? 0) + (price.DearestEuropean ?? 0) + (price.SwitchValue ?? 0);
        return double.IsFinite(figures + optionFigures)
            && price.Parameters.All(p => double.IsFinite(p.Value + (p.RmseBp ?? 0)));
    }

    private PriceRow Priced(string engine, bool primary, Price price, Rates rates)
    {
        if (!IsFinite(price))
            throw new ValuationException("the engine's result is not a finite number");

        var npv = holding.Value.WithPayments(Signed(price.Npv)!.Value, rates);
        foreach (var p in price.Parameters)
        {
            results.Parameters.Add(
                new ModelParameterRow(trade.Index, engine, trade.TradeId, p.Name, p.Until, p.Value, p.RmseBp)
            );
        }
        foreach (var notice in price.Notices)
            results.Warnings.Add(WarningRow.Of(notice with { Message = $"{engine}: {notice.Message}" }, trade.TradeId));

        return new PriceRow(trade.TradeId, trade.Book, engine, primary, PriceStatus.Priced, price.Currency)
        {
            Type = trade.Type,
            Index = trade.Index,
            Counterparty = trade.Counterparty,
            Npv = npv,
            Forward = price.Forward,
            Annuity = price.Annuity,
            NormalVol = price.NormalVol,
            StdError = price.StdError,
            DearestEuropean = Signed(price.DearestEuropean),
            SwitchValue = Signed(price.SwitchValue),
            Message =
                price.Notices.Count == 0
                    ? holding.Value.Remark
                    : string.Join(
                        "; ",
                        price.Notices.Select(n => n.Message).Prepend(holding.Value.Remark).OfType<string>()
                    ),
        };
    }

    // Adding zero turns -0 into 0.
    private double? Signed(double? amount) => ((int)trade.Position * amount) + 0.0;
}
