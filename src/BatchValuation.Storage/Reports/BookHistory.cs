using BatchValuation.Storage.Access;
using Npgsql;

namespace BatchValuation.Storage.Reports;

/// <summary>A book on one date. Without an official run all its figures are null.</summary>
internal sealed record BookPoint(
    DateOnly Date,
    long? RunId,
    double? Npv,
    double? Profit,
    double? Var,
    long? TradesLeftOut
);

internal sealed record BookKey(string Book, string Currency);

/// <summary>A book's value, P&amp;L and VaR over the official runs.</summary>
internal static class BookHistory
{
    /// <summary>Each currency's books, after its total under an empty name.</summary>
    public static List<BookKey> Books(NpgsqlConnection connection) =>
        connection.Query<BookKey>(
            """
            SELECT coalesce(book, '') AS book, currency FROM valuation.totals t JOIN valuation.runs r ON r.id = t.run_id
            WHERE official AND currency IS NOT NULL GROUP BY GROUPING SETS ((currency, book), (currency)) ORDER BY 2, 1
            """
        );

    /// <summary>Every weekday from the first official run in the range to the last, and any other day with one.</summary>
    public static List<BookPoint> Of(NpgsqlConnection connection, BookKey book, DateOnly? from, DateOnly? to) =>
        connection.Query<BookPoint>(
            $"""
            WITH runs AS (
                SELECT id, date FROM valuation.runs
                WHERE official AND ($3::date IS NULL OR date >= $3) AND ($4::date IS NULL OR date <= $4))
            SELECT days.date, r.id AS run_id, sums.*, (
                    SELECT var FROM valuation.var v
                    WHERE v.run_id = r.id AND v.book = $1 AND v.currency = $2 AND NOT v.converted) AS var
            FROM (SELECT min(date) + generate_series(0, max(date) - min(date)) AS date FROM runs) days
            LEFT JOIN runs r USING (date), LATERAL (
                SELECT {Sql.Sums("npv", "profit")},
                    sum(greatest(failed_trades, trades_without_profit) + carried_trades) AS trades_left_out
                FROM valuation.totals t WHERE t.run_id = r.id AND t.currency = $2 AND $1 IN ('', t.book)) sums
            WHERE r.id IS NOT NULL OR extract(isodow FROM days.date) < 6 ORDER BY days.date
            """,
            book.Book,
            book.Currency,
            from,
            to
        );
}
