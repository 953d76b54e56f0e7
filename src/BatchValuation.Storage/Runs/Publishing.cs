using BatchValuation.Storage.Access;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Book;
using BatchValuation.Valuation.Results;
using Npgsql;

namespace BatchValuation.Storage.Runs;

/// <summary>Sums a run whose chunks are all done, and makes it visible.</summary>
internal static class Publishing
{
    public static Run Publish(this NpgsqlConnection connection, Run run)
    {
        var totals = new RunTotals(
            ResultTable.TotalParts.Take(connection, run.Id),
            connection.Query<ConversionRow>("SELECT * FROM valuation.conversions WHERE run_id = $1", run.Id),
            ResultTable.WarningParts.Take(connection, run.Id),
            ResultTable.VarParts.Take(connection, run.Id),
            () => connection.Settings(run.Settings).Var!
        );
        ResultTable.Store(connection, run.Id, totals);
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
}
