using BatchValuation.Storage.Access;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Var;
using Npgsql;

namespace BatchValuation.Storage.Runs;

/// <summary>Sums a run whose chunks are all done, and makes it visible.</summary>
internal static class Publishing
{
    // Sums of numerics do not depend on the order of the rows.
    private const string MarketPnl = """
        INSERT INTO valuation.market_pnl (run_id, book, currency, pnl)
        SELECT $1, coalesce(book, ''), currency,
            CASE WHEN count(rates + vol + smile) FILTER (WHERE change IS DISTINCT FROM 'carried') = count(*)
                THEN sum((rates + vol + smile)::numeric) END
        FROM valuation.all_pnl WHERE run_id = $1 AND currency IS NOT NULL
        GROUP BY GROUPING SETS ((currency, book), (currency))
        """;

    public static Run Publish(this NpgsqlConnection connection, Run run)
    {
        StoreTotals(connection, run.Id);
        StoreVar(connection, run);
        var status =
            run.FailedTrades + run.FailedSmiles + run.FailedCurves > 0 ? RunStatus.Partial : RunStatus.Finished;
        connection.Execute(
            """
            UPDATE valuation.runs SET status = $2, finished_at = clock_timestamp(),
                warnings = (SELECT count(*) FROM valuation.warnings WHERE run_id = $1),
                carried_trades = (SELECT coalesce(sum(carried_trades), 0) FROM valuation.totals WHERE run_id = $1)
            WHERE id = $1
            """,
            run.Id,
            status.Name()
        );
        connection.ChooseOfficial(run.Date);
        connection.CarryAcknowledgements(run.Id);
        return connection.FindRun(run.Id)!;
    }

    private static void StoreTotals(NpgsqlConnection connection, long runId)
    {
        var parts = ResultTable.TotalParts.Take(connection, runId);
        var conversions = connection.Query<ConversionRow>(
            "SELECT * FROM valuation.conversions WHERE run_id = $1",
            runId
        );
        ResultTable.Totals.Copy(connection, runId, BookSums.Totals(parts, conversions));
    }

    private static void StoreVar(NpgsqlConnection connection, Run run)
    {
        var parts = ResultTable.VarParts.Take(connection, run.Id);
        if (parts.Count == 0)
            return;
        connection.Execute(MarketPnl, run.Id);
        var totals = new VarTotals(parts, ValuationSettings.FromStored(run.Settings).Var!);
        ResultTable.Var.Copy(connection, run.Id, totals.Var);
        ResultTable.VarPnl.Copy(connection, run.Id, totals.Pnl);
        ResultTable.VarContributors.Copy(connection, run.Id, totals.Contributors);
    }
}
