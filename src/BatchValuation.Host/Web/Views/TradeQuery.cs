using BatchValuation.Analytics;
using BatchValuation.Analytics.Legs;
using BatchValuation.Host.Web.Http;
using BatchValuation.Jobs.Loading;
using BatchValuation.Storage.Reports;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Trades;
using Npgsql;

namespace BatchValuation.Host.Web.Views;

/// <summary>Gathers all that one run knows of one trade.</summary>
internal static class TradeQuery
{
    private const string TradeFilter = "trade_id = $2";
    private const string ParameterFilter = $"({TradeFilter} OR (trade_id IS NULL AND index = $3 AND engine = ANY($4)))";

    /// <exception cref="NotFoundException">The run has neither a price nor P&amp;L for it.</exception>
    public static TradeView Read(NpgsqlConnection connection, RunLoader loader, Run run, string tradeId)
    {
        var prices = ResultTable.Prices.Load(connection, run.Id, TradeFilter, tradeId);
        var rows = ResultTable.Pnl.Load(connection, run.Id, TradeFilter, tradeId);
        if (
            prices.Count + rows.Count == 0
            || connection.LastVersions(run, [tradeId]).GetValueOrDefault(tradeId) is not { } trade
        )
        {
            throw new NotFoundException($"Run {run.Id} has no trade '{tradeId}'.");
        }

        var flows = Outcome.Of(() => prices.Count == 0 ? [] : CashFlows(connection, loader, run, trade));
        var engines = prices.Select(price => price.Engine).ToArray();
        var pnl = rows.ToLookup(row =>
            prices is not [var primary, ..] || (row.Book, row.Currency) == (primary.Book, primary.Currency)
        );
        return new TradeView(
            trade,
            prices,
            ResultTable.ModelParameters.Load(connection, run.Id, ParameterFilter, tradeId, trade.Index, engines),
            flows.OrNull ?? [],
            flows.Failure?.Message,
            BookReport.Buckets(connection, run.Id, tradeId),
            pnl[true].FirstOrDefault(),
            ResultTable.Scenarios.Load(connection, run.Id, TradeFilter, tradeId),
            ResultTable.Warnings.Load(connection, run.Id, "subject = $2", tradeId),
            BookReport.History(connection, tradeId, run.Date)
        )
        {
            Versions = BookReport.Versions(connection, tradeId),
            PnlBeforeMove = pnl[false].FirstOrDefault(),
            Events = [.. Booking.InOrder(loader.Events(connection, run)[tradeId])],
        };
    }

    private static List<CashFlowRow> CashFlows(NpgsqlConnection connection, RunLoader loader, Run run, Trade trade)
    {
        var holding = new ChunkLoader(connection, loader, run).Holdings([trade])[0].Value;
        return holding.CashFlows(
            holding.Product?.UnderlyingLegs(run.Date) ?? [],
            loader.Pricers(connection, run).RatesOf(holding)
        );
    }
}
