using BatchValuation.Analytics;
using BatchValuation.Analytics.Legs;
using BatchValuation.Jobs.Loading;
using BatchValuation.Storage.Inputs;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation.Results;
using Npgsql;

namespace BatchValuation.Jobs.Runs;

/// <summary>
/// What a run's trades still pay, worked out from its frozen inputs. At some twenty rows a trade, it is not stored.
/// </summary>
internal static class CashFlowExport
{
    public const string Name = "cash-flows";

    private static readonly string[] Columns =
    [
        "date",
        "run_id",
        "trade_id",
        "payment_date",
        "leg",
        "currency",
        "rate",
        "amount",
        "is_fixed",
        "present_value",
        "book",
        "start",
        "end",
        "notional",
        "discount_factor",
        "message",
    ];

    public static Table Read(NpgsqlConnection connection, IReadOnlyList<Run> runs)
    {
        var loader = new RunLoader();
        return new Table(
            Name,
            Columns,
            runs.SelectMany(run => connection.Chunks(run.Id).SelectMany(chunk => Rows(connection, loader, run, chunk)))
        );
    }

    // A trade whose flows cannot be had gets one row with the cause.
    private static IEnumerable<object?[]> Rows(NpgsqlConnection connection, RunLoader loader, Run run, Chunk chunk)
    {
        var pricers = loader.Pricers(connection, run);
        var trades = InputTable.Trades.Load(connection, chunk.TradeIds);
        foreach (var (trade, holding) in trades.Zip(new ChunkLoader(connection, loader, run).Holdings(trades)))
        {
            var currency = pricers.Markets.Settings.CurrencyOf(trade.Index);
            var flows = Outcome.Of(() =>
                holding.Value.CashFlows(holding.Value.Product?.Legs ?? [], pricers.RatesOf(holding.Value))
            );
            foreach (var flow in flows.OrNull?.Cast<CashFlowRow?>() ?? [null])
            {
                yield return
                [
                    run.Date,
                    run.Id,
                    trade.TradeId,
                    flow?.Payment,
                    flow?.Leg,
                    flow?.Currency ?? currency,
                    flow?.Rate,
                    flow?.Amount,
                    flow?.IsFixed,
                    flow?.PresentValue,
                    trade.Book,
                    flow?.Start,
                    flow?.End,
                    flow?.Notional,
                    flow?.DiscountFactor,
                    flows.Failure?.Message,
                ];
            }
        }
    }
}
