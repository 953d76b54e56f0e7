using BatchValuation.Storage.Loading;
using BatchValuation.Storage.Reports;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Var;
using BatchValuation.Valuation.Warnings;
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
        var runs = new RunLoader();
        var day = runs.Day(connection, run);
        var markets = day.MarketResults(hasBook: run.Trades > 0);
        List<Difference> found =
        [
            .. Compare(ResultTable.Curves, markets.Curves),
            .. Compare(ResultTable.UnusedQuotes, markets.UnusedQuotes),
            .. Compare(ResultTable.Calibrations, markets.Calibrations),
            .. Compare(ResultTable.Fits, markets.Fits),
            .. run.HasTable(ResultTable.CapFits.Name) ? Compare(ResultTable.CapFits, markets.CapFits) : [],
            .. Compare(ResultTable.RiskFactors, markets.RiskFactors),
            .. Compare(ResultTable.Conversions, markets.Conversions),
        ];

        // The large tables are compared a chunk at a time.
        List<WarningRow> warnings = [.. markets.Warnings];
        List<EngineResults> engines = [];
        List<VarPartRow> varParts = [];
        foreach (var chunk in connection.Chunks(run.Id))
        {
            var part = new ChunkLoader(connection, runs, run).Load(chunk, threads);
            var book = day.Price(part, threads);
            string[] ids = [.. part.Entries.Select(entry => entry.Trade.TradeId)];
            if (run.HasTable(ResultTable.Upcoming.Name))
                found.AddRange(Compare(ResultTable.Upcoming, book.Upcoming, "trade_id = ANY($2)", ids));

            found.AddRange(Compare(ResultTable.RiskBuckets, book.Buckets, "trade_id = ANY($2)", ids));
            found.AddRange(Compare(ResultTable.Pnl, book.Pnl, "trade_id = ANY($2)", ids));
            found.AddRange(Compare(ResultTable.Scenarios, book.Scenarios, "trade_id = ANY($2)", ids));
            found.AddRange(Compare(ResultTable.Prices, book.Prices, "trade_id = ANY($2)", ids));
            found.AddRange(Compare(ResultTable.ModelParameters, book.Parameters, "trade_id = ANY($2)", ids));
            warnings.AddRange(book.Warnings);
            engines.AddRange(book.Engines);
            varParts.AddRange(book.VarParts);
        }

        if (day.Markets.Settings.Var is { } settings)
        {
            var totals = new VarTotals(varParts, settings);
            found.AddRange(Compare(ResultTable.Var, totals.Var));
            found.AddRange(Compare(ResultTable.VarPnl, totals.Pnl));
            found.AddRange(Compare(ResultTable.VarContributors, totals.Contributors));
        }

        engines = [.. engines.DistinctBy(engine => (engine.Index, engine.Engine))];
        warnings.AddRange(engines.SelectMany(engine => engine.Warnings));
        return found
            .Where(difference => run.HasColumn(difference.Field))
            .Concat(
                Compare(
                    ResultTable.ModelParameters,
                    engines.SelectMany(engine => engine.Parameters),
                    "trade_id IS NULL"
                )
            )
            .Concat(
                Compare(
                    ResultTable.Warnings,
                    warnings.Where(warning => run.Revision >= warning.Code.Kind().SinceRevision)
                )
            );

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
