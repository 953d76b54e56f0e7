using BatchValuation.Storage.Access;
using Npgsql;

namespace BatchValuation.Storage.Reports;

/// <summary>A row of <c>report.backtest</c>: the previous run's VaR against what the market did to its book.</summary>
/// <param name="Days">How many of the last 250 official runs have a verdict.</param>
/// <param name="Zone">Basel's traffic light; null until there are 250.</param>
internal sealed record BacktestLine(
    string Book,
    string Currency,
    double? Var,
    double? HypotheticalPnl,
    bool? Exception,
    long Days,
    long Exceptions,
    string? Zone
)
{
    public const string Order = "currency, book";

    public static List<BacktestLine> Of(NpgsqlConnection connection, long runId) =>
        connection.Query<BacktestLine>($"SELECT * FROM report.backtest WHERE run_id = $1 ORDER BY {Order}", runId);
}

/// <summary>One day of a backtest.</summary>
internal sealed record Verdict(DateOnly Date, double? Var, double? HypotheticalPnl, bool? Exception)
{
    /// <summary>A run's own and those of the official runs before it, 250 at most, by date.</summary>
    public static List<Verdict> Until(NpgsqlConnection connection, RunInfo run, string book, string currency) =>
        connection.Query<Verdict>(
            """
            SELECT * FROM (
                SELECT * FROM valuation.var_verdicts
                WHERE book = $3 AND currency = $4 AND (run_id = $1 OR (official AND date < $2))
                ORDER BY date DESC LIMIT 250) recent
            ORDER BY date
            """,
            run.RunId,
            run.Date,
            book,
            currency
        );
}
