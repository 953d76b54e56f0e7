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

/// <param name="Book">Empty for all books.</param>
/// <param name="Converted">All its trades in the reporting currency, and not only those that are in that currency.</param>
internal sealed record BookKey(string Book, string Currency, bool Converted = false);

/// <summary>A book's value, P&amp;L and VaR over the official runs.</summary>
internal static class BookHistory
{
    /// <summary>Each currency's books after its total, and then the same converted, where that adds other currencies.</summary>
    public static List<BookKey> Books(NpgsqlConnection connection) =>
        connection.Query<BookKey>(
            """
            SELECT coalesce(book, '') AS book, shown.currency, converted
            FROM valuation.totals t JOIN valuation.runs r ON r.id = t.run_id,
                LATERAL (VALUES (t.currency, false), (reporting_currency, true)) shown (currency, converted)
            WHERE official AND shown.currency IS NOT NULL
            GROUP BY shown.currency, converted, ROLLUP (book)
            HAVING NOT converted OR bool_or(t.currency <> shown.currency) ORDER BY 3, 2, 1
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
                    WHERE v.run_id = r.id AND v.book = $1 AND v.currency = $2 AND v.converted = $5) AS var
            FROM (SELECT min(date) + generate_series(0, max(date) - min(date)) AS date FROM runs) days
            LEFT JOIN runs r USING (date), LATERAL (
                SELECT CASE WHEN count(npv) = count(shown_npv) THEN {Sql.Sum("shown_npv")} END AS npv,
                    CASE WHEN count(profit) = count(shown_profit) THEN {Sql.Sum("shown_profit")} END AS profit,
                    sum(greatest(failed_trades, trades_without_profit) + carried_trades) AS trades_left_out
                FROM valuation.totals t, LATERAL (
                    SELECT npv, profit WHERE NOT $5 AND currency = $2
                    UNION ALL SELECT CASE WHEN reporting_currency = $2 THEN reporting_npv END,
                        CASE WHEN reporting_currency = $2 THEN reporting_profit + fx_effect END
                    WHERE $5) shown (shown_npv, shown_profit)
                WHERE t.run_id = r.id AND $1 IN ('', t.book)) sums
            WHERE r.id IS NOT NULL OR extract(isodow FROM days.date) < 6 ORDER BY days.date
            """,
            book.Book,
            book.Currency,
            from,
            to,
            book.Converted
        );
}
