using BatchValuation.Analytics;
using BatchValuation.Analytics.Engines;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Valuation.Book;

/// <summary>Values one trade with each of its engines. Whatever goes wrong is stored with its cause, and stops nothing else.</summary>
internal sealed class TradeValuation(Pricers pricers, Trade trade, BookResults results)
{
    private readonly ValuationSettings _settings = pricers.Markets.Settings;

    public void Run()
    {
        var first = results.Prices.Count;
        var route = Outcome.Of(() => _settings.Routing.EnginesFor(trade));
        if (route.OrNull is { } engines)
        {
            var product = Outcome.Of(() => Products.Resolve(trade, _settings.Market(trade.Index).Index));
            for (var i = 0; i < engines.Length; i++)
                results.Prices.Add(Value(engines[i], product, primary: i == 0));
        }
        else
        {
            results.Prices.Add(Row(trade.Engine ?? "none", primary: true, PriceStatus.Failed) with { Message = route.Failure });
        }

        if (results.Prices.FindIndex(first, row => row.Status == PriceStatus.Failed) >= 0)
            results.FailedTrades++;
    }

    private PriceRow Value(NamedEngine engine, Outcome<Product> product, bool primary)
    {
        try
        {
            if (product.Value.HasExpired(pricers.Markets.Data.Date))
                return Row(engine.Name, primary, PriceStatus.Expired) with { Npv = 0 };
            var price = pricers.For(trade.Index, engine, product.Value).Price(product.Value, Pricers.Seed(trade));
            return Priced(engine.Name, primary, price);
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            var cause = e is ValuationException ? e.Message : $"internal error ({e.GetType().Name}): {e.Message}";
            return Row(engine.Name, primary, PriceStatus.Failed) with { Message = cause };
        }
    }

    private PriceRow Priced(string engine, bool primary, Price price)
    {
        var sum = price.Npv + (price.Forward ?? 0) + (price.Annuity ?? 0) + (price.NormalVol ?? 0) + (price.StdError ?? 0)
            + (price.DearestEuropean ?? 0) + (price.SwitchValue ?? 0);
        if (!double.IsFinite(sum) || price.Parameters.Any(p => !double.IsFinite(p.Value + (p.RmseBp ?? 0))))
            throw new ValuationException("the engine's result is not a finite number");

        foreach (var p in price.Parameters)
            results.Parameters.Add(new ModelParameterRow(trade.Index, engine, trade.TradeId, p.Name, p.Until, p.Value, p.RmseBp));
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
        new(trade.TradeId, trade.Book, engine, primary, status, _settings.Markets.GetValueOrDefault(trade.Index)?.Index.Currency)
        {
            Type = trade.Type,
            Index = trade.Index,
        };
}
