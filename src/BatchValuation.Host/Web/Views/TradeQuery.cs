using BatchValuation.Analytics;
using BatchValuation.Host.Web.Http;
using BatchValuation.Storage.Loading;
using BatchValuation.Storage.Reports;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation.LifeCycle;
using Npgsql;

namespace BatchValuation.Host.Web.Views;

/// <summary>Gathers all that one run knows of one trade.</summary>
internal static class TradeQuery
{
    private const string One = "trade_id = $2";
    private const string OwnOrItsEngines = $"({One} OR (trade_id IS NULL AND index = $3 AND engine = ANY($4)))";

    /// <exception cref="NotFoundException">The run did not hold it.</exception>
    public static TradeView Read(NpgsqlConnection connection, RunLoader loader, Run run, string tradeId)
    {
        var trade = BookReport.Terms(connection, run.Id, tradeId)
            ?? throw new NotFoundException($"Run {run.Id} has no trade '{tradeId}'.");
        var holding = new ChunkLoader(connection, loader, run).Holdings([trade])[0];
        var flows = Outcome.Of(() =>
            holding.Value.CashFlows(
                holding.Value.Product?.UnderlyingLegs(run.Date) ?? [],
                loader.Pricers(connection, run).RatesOf(holding.Value)
            )
        );

        var prices = ResultTable.Prices.Load(connection, run.Id, One, tradeId);
        var engines = prices.Select(price => price.Engine).ToArray();
        var pnl = ResultTable
            .Pnl.Load(connection, run.Id, One, tradeId)
            .ToLookup(row => (row.Book, row.Currency) == (prices[0].Book, prices[0].Currency));
        return new TradeView(
            trade,
            prices,
            ResultTable.ModelParameters.Load(connection, run.Id, OwnOrItsEngines, tradeId, trade.Index, engines),
            flows.OrNull ?? [],
            flows.Failure,
            BookReport.Buckets(connection, run.Id, tradeId),
            pnl[true].FirstOrDefault(),
            ResultTable.Scenarios.Load(connection, run.Id, One, tradeId),
            ResultTable.Warnings.Load(connection, run.Id, "subject = $2", tradeId),
            BookReport.History(connection, tradeId, run.Date)
        )
        {
            PnlBeforeMove = pnl[false].FirstOrDefault(),
            Events = [.. Booking.InOrder(loader.Events(connection, run)[tradeId])],
        };
    }
}
