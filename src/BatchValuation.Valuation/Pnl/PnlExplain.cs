using BatchValuation.Analytics;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Pricing;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Pnl;

/// <summary>
/// Splits a trade's change by revaluing it on markets that step from the previous day to today. Every step uses today's
/// settings, so a change of settings or program shows as unexplained, and not as a market move.
/// </summary>
internal sealed class PnlExplain
{
    private readonly PreviousDay _previous;
    private readonly Pricers _today;
    private readonly Pricers _start;
    private readonly Lazy<Pricers> _afterTime;
    private readonly Lazy<Pricers> _afterRates;
    private readonly Lazy<Pricers> _afterVol;

    public PnlExplain(PreviousDay previous, Pricers today)
    {
        var (now, before, settings) = (today.Markets, previous.Pricers.Markets.Data, today.Markets.Settings);
        (_previous, _today) = (previous, today);
        _start =
            previous.Pricers.Markets.Settings.Json == settings.Json
                ? previous.Pricers
                : new Pricers(new DayMarkets(before, settings));
        _afterTime = new(() => _start.RolledTo(now.Data.Date));
        _afterRates = new(() =>
            new Pricers(
                new DayMarkets(
                    now.Screened with
                    {
                        SwaptionVols = _start.Markets.Screened.SwaptionVols,
                        CapVols = _start.Markets.Screened.CapVols,
                    },
                    settings,
                    now.Curves
                )
            )
        );
        _afterVol = new(() =>
            new Pricers(new DayMarkets(_afterRates.Value.Markets.WithAtmVolsOf(now), settings, now.Curves))
        );
    }

    /// <param name="now">Null for a trade that has left the book.</param>
    /// <param name="npv">Its primary price today; null if that failed.</param>
    public PnlRow Explain(Trade? before, Trade? now, Product? product, double? npv, PreviousBook book)
    {
        var trade = now ?? before!;
        var row = new PnlRow(
            trade.TradeId,
            trade.Book,
            _today.Markets.Settings.Markets.GetValueOrDefault(trade.Index)?.Index.Currency,
            _previous.RunId
        );
        if (_previous.Markets?.Contains(trade.Index) == false)
            return row with { Message = $"run {_previous.RunId} did not cover {trade.Index}" };
        var stored =
            before is null ? 0
            : book.Stored is { } prices ? prices.GetValueOrDefault(trade.TradeId)
            : Recomputed(before);
        if (stored is null || npv is null)
        {
            return row with
            {
                Message = npv is null ? "it has no price today" : $"it has no price in run {_previous.RunId}",
            };
        }

        var total = npv.Value - stored.Value;
        try
        {
            var parts =
                before is null || now is null
                    ? new Parts { TradeChanges = total }
                    : Steps(before, ReferenceEquals(before, now) ? product : null, npv.Value);
            var unexplained =
                total - (parts.Time + parts.Rates + parts.Vol + parts.Smile + parts.Cash + parts.TradeChanges);
            return row with
            {
                Total = total,
                Time = parts.Time,
                Rates = parts.Rates,
                Vol = parts.Vol,
                Smile = parts.Smile,
                Cash = parts.Cash + 0.0,
                TradeChanges = parts.TradeChanges + 0.0,
                Unexplained = unexplained,
                Profit = total - parts.Cash,
                Message =
                    before is null ? "new"
                    : now is null ? "ended"
                    : before != now ? "amended"
                    : null,
            };
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            return row with
            {
                Total = total,
                Unexplained = total,
                Message = $"it cannot be revalued in steps: {FailureMessage.Cause(e)}",
            };
        }
    }

    private double? Recomputed(Trade trade)
    {
        try
        {
            return _previous.Pricers.Npv(trade, _previous.Pricers.Resolve(trade));
        }
        catch (ValuationException)
        {
            return null;
        }
    }

    // The previous version of the trade is taken through the market moves; an amendment comes last.
    private Parts Steps(Trade trade, Product? unchanged, double npv)
    {
        var product = unchanged ?? _today.Resolve(trade);
        var start = _start.Npv(trade, product);

        // What an option was worth when it ran out is paid in cash, or leaves as a swap that is booked on its own.
        if (product is Swaption swaption && product.HasExpired(_today.Markets.Data.Date))
        {
            return swaption.Settlement == Settlement.Physical
                ? new Parts { TradeChanges = npv - start }
                : new Parts { Cash = -start, TradeChanges = npv };
        }

        var (foreseen, paid) = (Paid(_afterTime.Value), Paid(_today));
        var afterTime = _afterTime.Value.Npv(trade, product);
        var end = unchanged is null ? _today.Npv(trade, product) : npv;
        var usesVols = _today.Markets.Settings.Routing.EnginesFor(trade)[0].Engine.UsesVolQuotes;
        var (afterRates, afterVol) = usesVols
            ? (_afterRates.Value.Npv(trade, product), _afterVol.Value.Npv(trade, product))
            : (end, end);
        return new Parts(
            afterTime + foreseen - start,
            afterRates + paid - afterTime - foreseen,
            afterVol - afterRates,
            end - afterVol,
            -paid,
            npv - end
        );

        double Paid(Pricers by) =>
            (int)trade.Position * product.Legs.PaidSince(_start.Markets.Data.Date, by.Markets[trade.Index].Rates);
    }

    private readonly record struct Parts(
        double Time,
        double Rates,
        double Vol,
        double Smile,
        double Cash,
        double TradeChanges
    );
}
