using BatchValuation.Storage.Inputs;
using BatchValuation.Storage.Reports;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation.Results;
using Npgsql;

namespace BatchValuation.Jobs.Runs;

/// <summary>
/// Recomputes a run from its frozen inputs and stored settings, and compares every stored value to the last bit.
/// </summary>
internal static class Replay
{
    /// <returns>With the stored value before and the recomputed one after. It stores nothing.</returns>
    public static IEnumerable<Difference> Differences(NpgsqlConnection connection, Run run, int threads)
    {
        var day = new RunLoader().Day(connection, run);
        var markets = day.MarketResults(hasBook: run.Trades > 0);
        List<Difference> found =
        [
            .. Compare(ResultTable.Curves, markets.Curves),
            .. Compare(ResultTable.Calibrations, markets.Calibrations),
            .. Compare(ResultTable.Fits, markets.Fits),
            .. Compare(ResultTable.RiskFactors, markets.RiskFactors),
        ];

        // The large tables are compared a chunk at a time.
        List<WarningRow> warnings = [.. markets.Warnings];
        List<EngineResults> engines = [];
        foreach (var chunk in connection.Chunks(run.Id))
        {
            var trades = InputTable.Trades.Load(connection, chunk.TradeIds);
            var before = BookChanges.Load(connection, run, chunk, trades);
            var book = day.Price(trades, before, threads);
            string[] ids = [.. trades.Select(trade => trade.TradeId), .. before.Removed.Keys];
            found.AddRange(Compare(ResultTable.RiskBuckets, book.Buckets, "trade_id = ANY($2)", ids));
            found.AddRange(Compare(ResultTable.Pnl, book.Pnl, "trade_id = ANY($2)", ids));
            found.AddRange(Compare(ResultTable.Scenarios, book.Scenarios, "trade_id = ANY($2)", ids));
            found.AddRange(Compare(ResultTable.Prices, book.Prices, "trade_id = ANY($2)", ids));
            found.AddRange(Compare(ResultTable.ModelParameters, book.Parameters, "trade_id = ANY($2)", ids));
            warnings.AddRange(book.Warnings);
            engines.AddRange(book.Engines);
        }

        engines = [.. engines.DistinctBy(engine => (engine.Index, engine.Engine))];
        return found
            .Concat(
                Compare(
                    ResultTable.ModelParameters,
                    engines.SelectMany(engine => engine.Parameters),
                    "trade_id IS NULL"
                )
            )
            .Concat(Compare(ResultTable.Warnings, warnings.Concat(engines.SelectMany(engine => engine.Warnings))));

        IEnumerable<Difference> Compare<TRow>(
            ResultTable<TRow> table,
            IEnumerable<TRow> rows,
            string condition = "true",
            string[]? tradeIds = null
        )
            where TRow : class =>
            Difference.Between(
                table.Name,
                table.Key,
                null,
                table.Load(connection, run.Id, condition, tradeIds is null ? [] : [tradeIds]),
                rows
            );
    }
}
