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
    private const string MarketPnl = """
        INSERT INTO valuation.market_pnl (run_id, book, currency, pnl)
        SELECT $1, coalesce(book, ''), currency,
            CASE WHEN count(rates + vol + smile) = count(*) THEN sum((rates + vol + smile)::numeric) END
        FROM valuation.all_pnl WHERE run_id = $1 AND currency IS NOT NULL
        GROUP BY GROUPING SETS ((currency, book), (currency))
        """;

    // Sums of numerics do not depend on the order of the rows.
    private const string Totals = """
        INSERT INTO valuation.totals (
            run_id, book, currency, trades, failed_trades, carried_trades, npv, dv01, vega, theta, trades_without_risk,
            profit, unexplained, trades_without_profit, reporting_currency, fx_rate, reporting_npv, reporting_profit, fx_effect, predicted, prediction_gap)
        SELECT $1, book, currency, trades, failed, carried, npv, dv01, vega, theta, no_risk, profit, unexplained,
            no_profit,
            reporting_currency, rate, npv * rate, profit * rate, (coalesce(npv, 0) - change) * (rate - previous_rate), predicted, gap
        FROM (
            SELECT book, currency, sum(trades) AS trades, sum(failed) AS failed, sum(carried) AS carried, sum(npv) AS
                npv,
                sum(dv01) AS dv01, sum(vega) AS vega, sum(theta) AS theta, sum(no_risk) AS no_risk, sum(profit) AS
                    profit,
                sum(unexplained) AS unexplained, sum(no_profit) AS no_profit, sum(change) AS change, sum(predicted) AS predicted, sum(gap) AS gap
            FROM (
                SELECT book, currency, count(*), count(*) - count(npv), count(*) FILTER (WHERE status = 'carried'),
                    sum(npv::numeric), sum(dv01::numeric), sum(vega::numeric), sum(theta::numeric),
                    count(*) - count(dv01 + theta), NULL, NULL, 0, NULL, NULL, NULL
                FROM valuation.prices WHERE run_id = $1 AND "primary" GROUP BY book, currency
                UNION ALL
                SELECT book, currency, 0, 0, 0, NULL, NULL, NULL, NULL, 0, sum(profit::numeric),
                    sum(unexplained::numeric),
                    count(*) - count(profit), sum(total::numeric),
                    sum(predicted::numeric), sum(prediction_gap::numeric)
                FROM valuation.all_pnl WHERE run_id = $1 GROUP BY book, currency
            ) parts (book, currency, trades, failed, carried, npv, dv01, vega, theta, no_risk, profit, unexplained,
                no_profit, change,
                predicted, gap)
            GROUP BY book, currency) sums
        LEFT JOIN (SELECT * FROM valuation.conversions WHERE run_id = $1) fx USING (currency)
        """;

    public static Run Publish(this NpgsqlConnection connection, Run run)
    {
        connection.Execute(Totals, run.Id);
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
        return connection.FindRun(run.Id)!;
    }

    private static void StoreVar(NpgsqlConnection connection, Run run)
    {
        var parts = connection.Query<VarPartRow>(
            "DELETE FROM valuation.var_parts WHERE run_id = $1 RETURNING *",
            run.Id
        );
        if (parts.Count == 0)
            return;
        connection.Execute(MarketPnl, run.Id);
        var totals = new VarTotals(parts, ValuationSettings.FromStored(run.Settings).Var!);
        ResultTable.Var.Copy(connection, run.Id, totals.Var);
        ResultTable.VarPnl.Copy(connection, run.Id, totals.Pnl);
        ResultTable.VarContributors.Copy(connection, run.Id, totals.Contributors);
    }
}
