using BatchValuation.Analytics;
using BatchValuation.Analytics.Engines;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Valuation.Pnl;
using BatchValuation.Valuation.Pricing;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Book;

/// <summary>
/// Values one trade with each of its engines, and adds the primary's risk, explain and scenarios. Whatever goes wrong
/// is stored with its cause, and stops nothing else.
/// </summary>
internal sealed class TradeValuation(DayValuation day, Trade trade, BookResults results)
{
    private readonly ValuationSettings _settings = day.Markets.Settings;

    public void Run(PreviousBook before)
    {
        var product = Outcome.Of(() => day.Pricers.Resolve(trade));
        var route = Outcome.Of(() => _settings.Routing.EnginesFor(trade));
        var primary = route.OrNull is [var engine, ..]
            ? WithRisk(Value(engine, product, primary: true), engine, product)
            : Row(trade.Engine ?? "none", primary: true, PriceStatus.Failed) with
            {
                Message = route.Failure,
            };
        results.Prices.Add(primary);

        var failed = primary.Status == PriceStatus.Failed;
        for (var i = 1; i < route.OrNull?.Length; i++)
        {
            var challenger = Value(route.Value[i], product, primary: false);
            results.Prices.Add(challenger);
            Warn(_settings.Controls.Challenger(trade, primary, challenger));
            failed |= challenger.Status == PriceStatus.Failed;
        }

        results.FailedTrades += failed ? 1 : 0;
        if (day.Explain?.Explain(before.VersionOf(trade), trade, product.OrNull, primary.Npv, before) is { } pnl)
        {
            results.Pnl.Add(pnl);
            Warn(_settings.Controls.Unexplained(trade, pnl));
            Warn(_settings.Controls.PriceMove(trade, pnl));
        }

        for (var i = 0; i < day.Scenarios.Count; i++)
            results.Scenarios.Add(Under(day.Scenarios[i].Name, day.Scenarios[i].Pricers, product, primary));
    }

    private void Warn(WarningRow? warning)
    {
        if (warning is not null)
            results.Warnings.Add(warning);
    }

    private PriceRow WithRisk(PriceRow price, NamedEngine engine, Outcome<Product> product)
    {
        if (day.Risk is not { } risk || price.Status == PriceStatus.Failed)
            return price;
        if (price.Status == PriceStatus.Expired)
            return price with { Delta = 0, Gamma = 0, Vega = 0, Theta = 0, Dv01 = 0 };
        try
        {
            (price, var buckets) = risk.Measure(trade, product.Value, engine, price);
            results.Buckets.Add(buckets);
            return price with { Theta = risk.Theta(trade, product.Value, price.Npv!.Value) };
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            Warn(
                new WarningRow(
                    "risk-failed",
                    trade.TradeId,
                    $"it has no {(price.Dv01 is null ? "risk" : "theta")}: {FailureMessage.Cause(e)}"
                )
            );
            return price;
        }
    }

    private ScenarioRow Under(string scenario, Outcome<Pricers> pricers, Outcome<Product> product, PriceRow primary)
    {
        var row = new ScenarioRow(scenario, trade.TradeId, trade.Book, primary.Currency, null, null, primary.Message);
        if (primary.Npv is not { } today)
            return row;
        try
        {
            var npv = pricers.Value.Npv(trade, product.Value);
            return row with { Npv = npv, Change = npv - today, Message = null };
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            Warn(new WarningRow("scenario-failed", trade.TradeId, $"{scenario}: {FailureMessage.Cause(e)}"));
            return row with { Message = FailureMessage.Cause(e) };
        }
    }

    private PriceRow Value(NamedEngine engine, Outcome<Product> product, bool primary)
    {
        try
        {
            if (product.Value.HasExpired(day.Markets.Data.Date))
                return Row(engine.Name, primary, PriceStatus.Expired) with { Npv = 0 };
            var price = day.Pricers.For(trade.Index, engine, product.Value).Price(product.Value, Pricers.Seed(trade));
            return Priced(engine.Name, primary, price);
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            return Row(engine.Name, primary, PriceStatus.Failed) with { Message = FailureMessage.Cause(e) };
        }
    }

    private PriceRow Priced(string engine, bool primary, Price price)
    {
        var sum =
            price.Npv
            + (price.Forward ?? 0)
            + (price.Annuity ?? 0)
            + (price.NormalVol ?? 0)
            + (price.StdError ?? 0)
            + (price.DearestEuropean ?? 0)
            + (price.SwitchValue ?? 0);
        if (!double.IsFinite(sum) || price.Parameters.Any(p => !double.IsFinite(p.Value + (p.RmseBp ?? 0))))
            throw new ValuationException("the engine's result is not a finite number");

        foreach (var p in price.Parameters)
        {
            results.Parameters.Add(
                new ModelParameterRow(trade.Index, engine, trade.TradeId, p.Name, p.Until, p.Value, p.RmseBp)
            );
        }
        foreach (var notice in price.Notices)
            results.Warnings.Add(new WarningRow(notice.Code, trade.TradeId, $"{engine}: {notice.Message}"));

        return Row(engine, primary, PriceStatus.Priced) with
        {
            Npv = Signed(price.Npv),
            Forward = price.Forward,
            Annuity = price.Annuity,
            NormalVol = price.NormalVol,
            StdError = price.StdError,
            DearestEuropean = Signed(price.DearestEuropean),
            SwitchValue = Signed(price.SwitchValue),
            Message = price.Notices.Count > 0 ? string.Join("; ", price.Notices.Select(n => n.Message)) : null,
        };
    }

    // Adding zero turns -0 into 0.
    private double? Signed(double? amount) => ((int)trade.Position * amount) + 0.0;

    private PriceRow Row(string engine, bool primary, PriceStatus status) =>
        new(
            trade.TradeId,
            trade.Book,
            engine,
            primary,
            status,
            _settings.Markets.GetValueOrDefault(trade.Index)?.Index.Currency
        )
        {
            Type = trade.Type,
            Index = trade.Index,
        };
}
