using BatchValuation.Analytics.Instruments;
using BatchValuation.Storage.Access;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Trades;
using Npgsql;

namespace BatchValuation.Storage.Reports;

internal enum BookSort
{
    Trade,
    Book,
    Type,
    Status,
    Npv,
    Profit,
    Dv01,
    Vega,
}

/// <summary>A price's status, or why a line has P&amp;L and no price.</summary>
internal enum LineStatus
{
    Priced,
    Expired,
    Failed,
    Carried,
    Ended,

    /// <summary>To another book or currency, where it has a line too.</summary>
    Moved,
}

internal enum BookScope
{
    /// <summary>The lines with a price.</summary>
    Held,

    /// <summary>All but the expired trades that have no P&amp;L, so the lines still add up to the totals.</summary>
    Current,
    All,
    Expired,
    Carried,

    /// <summary>The lines without a price.</summary>
    Ended,
}

/// <param name="Search">Part of a trade's id, book, type, index or counterparty, in any letter case.</param>
/// <param name="FailedOnly">Trades for which any engine failed.</param>
internal sealed record BookQuery(
    string? Search,
    string? Book,
    string? Currency,
    bool FailedOnly,
    BookSort Sort,
    bool Descending
)
{
    public BookScope Scope { get; init; }

    public TradeType? Type { get; init; }

    public string? Counterparty { get; init; }
}

/// <summary>One trade in one book.</summary>
internal sealed record BookLine(
    string TradeId,
    string Book,
    TradeType Type,
    string Index,
    string? Currency,
    string? Engine,
    LineStatus Status,
    double? Npv,
    double? Profit,
    double? Dv01,
    double? Vega,
    string? Message
)
{
    public string? Counterparty { get; init; }

    /// <summary>What unwinds have left of it.</summary>
    public double? Notional { get; init; }

    public double? Strike { get; init; }

    public DateOnly? Expiry { get; init; }

    public DateOnly? End { get; init; }

    public Position? Position { get; init; }

    public Direction? Direction { get; init; }
}

/// <summary>The sums over all lines of one currency that a query matches.</summary>
internal sealed record BookSum(string? Currency, long Lines, double? Npv, double? Profit, double? Dv01, double? Vega);

internal static class BookLines
{
    // A full join is always hashed, however stale the statistics. Few lines lack a price, and look their trade up.
    private const string Matching = """
        FROM (
            SELECT coalesce(p.trade_id, e.trade_id) AS trade_id, coalesce(p.book, e.book) AS book,
                coalesce(p.currency, e.currency) AS currency, coalesce(p.counterparty, e.counterparty) AS counterparty,
                coalesce(p.type, (SELECT type FROM market.trades WHERE trade_id = e.trade_id ORDER BY id DESC LIMIT 1)) AS type,
                coalesce(p.index, (SELECT index FROM market.trades WHERE trade_id = e.trade_id ORDER BY id DESC LIMIT 1)) AS index,
                coalesce(p.status, CASE WHEN e.trade_id IN (
                    SELECT trade_id FROM valuation.pnl WHERE run_id = $1 GROUP BY trade_id HAVING count(*) > 1)
                    THEN 'moved' ELSE 'ended' END) AS status,
                p.engine, p.npv, coalesce(p.pnl_total, e.profit) AS profit, p.dv01, p.vega,
                CASE WHEN p.status IS NULL THEN e.message ELSE p.message END AS message
            FROM (SELECT * FROM valuation.prices WHERE run_id = $1 AND "primary") p
            FULL JOIN (SELECT * FROM valuation.pnl WHERE run_id = $1) e
                ON e.trade_id = p.trade_id AND e.book = p.book AND coalesce(e.currency, '') = coalesce(p.currency, '')) lines
        WHERE ($2::text IS NULL
                OR strpos(lower(concat_ws(' ', trade_id, book, type, index, counterparty) COLLATE "C"), lower($2 COLLATE "C")) > 0)
            AND ($3::text IS NULL OR book = $3) AND ($4::text IS NULL OR currency = $4) AND ($5::text IS NULL OR type = $5)
            AND ($6::text IS NULL OR lower(counterparty) = lower($6 COLLATE "C"))
            AND (NOT $7 OR trade_id IN (SELECT trade_id FROM valuation.prices WHERE run_id = $1 AND status = 'failed'))
        """;

    /// <summary>One page, without the trades' terms.</summary>
    public static List<BookLine> Page(NpgsqlConnection connection, long runId, BookQuery query, PageRequest page) =>
        connection.Query<BookLine>(
            $"""
            SELECT *, NULL::float8 AS notional, NULL::float8 AS strike, NULL::date AS expiry, NULL::date AS "end",
                NULL::text AS position, NULL::text AS direction
            {Matching} AND {InScope(query.Scope)}
            ORDER BY {(query.Sort == BookSort.Trade ? "trade_id" : query.Sort.Name())} {(
                query.Descending ? "DESC" : "ASC"
            )} NULLS LAST,
                trade_id, book, currency
            {page.Sql}
            """,
            Values(runId, query)
        );

    // As floats, unlike Sql.Sum: these are only shown, and making numerics of a whole book would slow the page.
    public static List<BookSum> Sums(NpgsqlConnection connection, long runId, BookQuery query) =>
        connection.Query<BookSum>(
            $"""
            SELECT currency, count(*) AS lines, sum(npv) AS npv, sum(profit) AS profit, sum(dv01) AS dv01, sum(vega) AS vega
            {Matching} AND {InScope(query.Scope)} GROUP BY currency ORDER BY currency
            """,
            Values(runId, query)
        );

    private static object?[] Values(long runId, BookQuery query) =>
        [runId, query.Search, query.Book, query.Currency, query.Type?.Name(), query.Counterparty, query.FailedOnly];

    private static string InScope(BookScope scope) =>
        scope switch
        {
            BookScope.Held => "engine IS NOT NULL",
            BookScope.Current => "(status <> 'expired' OR profit <> 0)",
            BookScope.Expired => "status = 'expired'",
            BookScope.Carried => "status = 'carried'",
            BookScope.Ended => "engine IS NULL",
            _ => "true",
        };
}
