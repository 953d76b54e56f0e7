using BatchValuation.Analytics;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Pnl;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;
using BatchValuation.Valuation.Var;

namespace BatchValuation.Valuation.Book;

/// <summary>
/// Values one trade with each of its engines, and adds the primary's risk, explain, controls and scenarios.
/// </summary>
internal sealed class TradeValuation(
    DayValuation day,
    HoldingBuilder builder,
    BookEntry entry,
    BookResults results,
    VarSums? sums
)
{
    private readonly ValuationSettings _settings = day.Markets.Settings;

    public void Run()
    {
        var holding = entry.Booking is { } booking
            ? Outcome.Of(() => builder.On(day.Markets.Data.Date, booking))
            : null;
        if (entry.IsInBook)
            Value(holding!);
        else
            ExplainEnd(holding);
    }

    private void Value(Outcome<Holding> holding)
    {
        var trade = holding.OrNull?.Terms ?? entry.Trade;
        var pricing = new TradePricing(day, trade, holding, results);
        var route = Outcome.Of(() => _settings.Routing.EnginesFor(trade));
        var primary = route.OrNull is [var engine, ..]
            ? pricing.WithRisk(pricing.Value(engine, primary: true), engine)
            : pricing.Failed(trade.Engine ?? "none", primary: true, route.Failure!);
        if (pricing.PrimaryFailure is { } failure)
            primary = CarriedOr(primary, failure) with { OpeningRunId = entry.Prior?.Run.RunId };

        results.Prices.Add(primary);
        if (primary.Status == PriceStatus.Carried)
        {
            if (day.Explain is { } explain)
                results.Pnl.Add(explain.Carried(entry.Prior!));
        }
        else
        {
            var challengerFailed = Challenge(trade, pricing, route.OrNull ?? [], primary);
            results.FailedTrades += challengerFailed || primary.Status == PriceStatus.Failed ? 1 : 0;
            Explain(trade, holding.OrNull, primary.Npv);
            foreach (var mark in day.Data.Marks[trade.TradeId])
                Warn(_settings.Controls.MarkGap(trade, mark, primary.Npv));
        }

        for (var i = 0; i < day.Scenarios.Count; i++)
            results.Scenarios.Add(pricing.Under(day.Scenarios[i].Name, day.Scenarios[i].Pricers, primary));

        day.Var?.Add(primary, holding.OrNull, sums!, results.Warnings);
        if (holding.OrNull is not { } held)
            return;

        foreach (var notice in held.Notices)
            Warn(new WarningRow(notice.Code, trade.TradeId, notice.Message));

        Upcoming.Add(results.Upcoming, held, day.Pricers.RatesOf(held), _settings.Lifecycle.UpcomingDays);
    }

    // Gives whether any challenger failed.
    private bool Challenge(Trade trade, TradePricing pricing, NamedEngine[] route, PriceRow primary)
    {
        var failed = false;
        for (var i = 1; i < route.Length; i++)
        {
            var challenger = pricing.Value(route[i], primary: false);
            results.Prices.Add(challenger);
            Warn(_settings.Controls.Challenger(trade, primary, challenger));
            failed |= challenger.Status == PriceStatus.Failed;
        }

        return failed;
    }

    // A carried trade stays in the book that it was valued in.
    private PriceRow CarriedOr(PriceRow failed, Failure failure)
    {
        if (StalePricePolicy.Verdict(entry, failure, day.Markets.Data.Date, _settings) is not var (message, warns))
            return failed;

        if (warns)
            Warn(new WarningRow(WarningCode.ValueCarried, failed.TradeId, $"its value is {message}"));

        var row = TradePricing.Row(
            entry.Prior!.Booking!.Trade,
            _settings,
            failed.Engine,
            primary: true,
            PriceStatus.Carried
        );
        return row with { Type = failed.Type, Npv = entry.Prior.Npv, Message = message };
    }

    private void ExplainEnd(Outcome<Holding>? holding)
    {
        if (holding?.Failure is { } failure && day.Explain is { } explain)
        {
            results.Pnl.Add(explain.Unknown(entry, failure));
            Warn(
                new WarningRow(
                    WarningCode.PnlIncomplete,
                    entry.Trade.TradeId,
                    $"it has ended, but its cash is not known: {failure}"
                )
            );
            return;
        }

        Explain(entry.Trade, holding?.OrNull, 0);
    }

    private void Explain(Trade trade, Holding? holding, double? npv)
    {
        foreach (var pnl in day.Explain?.Explain(entry, builder, holding, npv, results.Warnings) ?? [])
        {
            results.Pnl.Add(pnl);
            Warn(_settings.Controls.Unexplained(trade, pnl));
            Warn(_settings.Controls.PriceMove(trade, pnl));
            if (pnl is { Total: not null, Profit: null })
                Warn(new WarningRow(WarningCode.PnlIncomplete, trade.TradeId, $"it has no profit, as {pnl.Message}"));
        }
    }

    private void Warn(WarningRow? warning)
    {
        if (warning is not null)
            results.Warnings.Add(warning);
    }
}
