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
            CASE WHEN count(rates + vol + smile) FILTER (WHERE message IS DISTINCT FROM 'carried') = count(*)
                THEN sum((rates + vol + smile)::numeric) END
        FROM valuation.all_pnl WHERE run_id = $1 AND currency IS NOT NULL
        GROUP BY GROUPING SETS ((currency, book), (currency))
        """;

    // Sums of numerics do not depend on the order of the rows.
    private const string Totals = """
        INSERT INTO valuation.totals (
            run_id, book, currency, trades, failed_trades, carried_trades, npv, dv01, vega, theta, trades_without_risk,
            profit, unexplained, trades_without_profit, predicted, prediction_gap,
            "time", rates, vol, smile, new_trades, other_events,
            reporting_currency, fx_rate, reporting_npv, reporting_profit, fx_effect)
        SELECT $1, coalesce(held.book, made.book), coalesce(held.currency, made.currency), coalesce(trades, 0),
            coalesce(failed, 0), coalesce(carried, 0), npv, dv01, vega, theta, coalesce(no_risk, 0),
            profit, unexplained, coalesce(no_profit, 0), predicted, prediction_gap,
            "time", rates, vol, smile, new_trades, other_events,
            reporting_currency, rate, npv * rate, profit * rate, (coalesce(npv, 0) - change) * (rate - previous_rate)
        FROM (
            SELECT book, currency, count(*) AS trades, count(*) - count(npv) AS failed,
                count(*) FILTER (WHERE status = 'carried') AS carried, sum(npv::numeric) AS npv,
                sum(dv01::numeric) AS dv01, sum(vega::numeric) AS vega, sum(theta::numeric) AS theta,
                count(*) - count(dv01 + theta) AS no_risk
            FROM valuation.prices WHERE run_id = $1 AND "primary" GROUP BY book, currency) held
        FULL JOIN (SELECT * FROM valuation.pnl_sums WHERE run_id = $1) made
            ON made.book = held.book AND coalesce(made.currency, '') = coalesce(held.currency, '')
        LEFT JOIN valuation.conversions fx ON fx.run_id = $1 AND fx.currency = coalesce(held.currency, made.currency)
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
        connection.CarryAcknowledgements(run.Id);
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
