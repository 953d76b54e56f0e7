using BatchValuation.Analytics;
using BatchValuation.Valuation.Checks;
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
    VarSums? sums,
    ImpactSums impacts
)
{
    private readonly ValuationSettings _settings = day.Markets.Settings;

    // Null for a trade that has left the book.
    private Exposure? _exposure;

    private DateOnly Today => day.Markets.Data.Date;

    private bool IsDealtOnFirstRun =>
        entry is { Prior: null, Booking.Events: [] }
        && entry.Trade.TradeDate == Today
        && _exposure?.Price is { Status: PriceStatus.Priced };

    public void Run()
    {
        var (firstWarning, firstPnl) = (results.Warnings.Count, results.Pnl.Count);
        var holding = entry.Booking is { } booking ? Outcome.Of(() => builder.On(Today, booking)) : null;
        if (entry.IsInBook)
            Value(holding!);
        else
            ExplainEnd(holding);

        if (IsDealtOnFirstRun)
            Deals().RunWithoutPrior(_exposure!.Value.Price, holding!.Value.PaidUpTo(Today));
        else if (HasBeenDealt(firstPnl))
            Deals().Run(_exposure?.Price, results.Pnl[firstPnl..], builder.Checks);
        for (var i = firstWarning; i < results.Warnings.Count; i++)
            results.Warnings[i] = Weighed(results.Warnings[i]);
    }

    private bool HasBeenDealt(int firstPnl) =>
        _exposure?.Price.Status != PriceStatus.Carried
        && (
            entry.Booking?.Events.Length > 0
            || (firstPnl < results.Pnl.Count && results.Pnl[firstPnl].Change is not null)
        );

    private DealCheck Deals() =>
        new(entry, Today, _settings.CurrencyOf(entry.Trade.Index), _settings.Controls, impacts.Materiality, results);

    private bool IsSettledToday(Holding? holding) =>
        holding is not null
        && (holding.ExercisedOn ?? entry.Trade.Expiry) == Today
        && holding.LiveProduct(Today) is null;

    private WarningRow Weighed(WarningRow warning)
    {
        var impact = (warning, _exposure) is (UnweighedWarning { Doubt: QuoteDoubt doubt }, { } exposure)
            ? impacts.Scale.Of(doubt, exposure)
            : warning.Impact;
        return impacts.Materiality.Judge(warning, impact, warning.Currency ?? _settings.CurrencyOf(entry.Trade.Index));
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
        _exposure = new Exposure(trade, primary, route.OrNull?[0], pricing.Buckets)
        {
            IsSettledToday = IsSettledToday(holding.OrNull),
        };
        impacts.Add(_exposure.Value);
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
            Warn(WarningRow.Of(notice, trade.TradeId));
        if (
            held.ExercisedOn is not null
            && DoubleBooking.Warning(held, day.Data.TwinSwaps[trade.TradeId], primary) is { } twice
        )
        {
            results.WarningParts.Add(twice);
        }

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
