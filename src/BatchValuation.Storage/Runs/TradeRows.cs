using BatchValuation.Storage.Access;
using BatchValuation.Valuation.Results;
using Npgsql;

namespace BatchValuation.Storage.Runs;

/// <summary>
/// Stores a trade's buckets and an ordinary day's P&amp;L in the row of its price, which saves two rows and two index
/// entries. What does not fit goes to a table of its own, and the views <c>all_pnl</c> and <c>all_buckets</c> show both.
/// </summary>
internal static class TradeRows
{
    public static readonly (string Name, Func<PnlRow, double?> Value)[] PnlColumns =
    [
        ("pnl_total", row => row.Total),
        ("pnl_time", row => row.Time),
        ("pnl_rates", row => row.Rates),
        ("pnl_vol", row => row.Vol),
        ("pnl_smile", row => row.Smile),
        ("pnl_unexplained", row => row.Unexplained),
        ("pnl_predicted", row => row.Predicted),
    ];

    private static readonly string Target =
        $"valuation.prices ({ResultTable.Prices.ColumnList}, run_id, bucket_numbers, bucket_amounts, "
        + $"{string.Join(", ", PnlColumns.Select(column => column.Name))})";

    public static void Copy(NpgsqlConnection connection, Run run, BookResults book)
    {
        var (buckets, pnl) = (
            new RowCursor<RiskBucketsRow>(book.Buckets, row => row.TradeId),
            new RowCursor<PnlRow>(book.Pnl, row => row.TradeId)
        );
        Func<PnlRow, PriceRow, bool> isOrdinary = (row, price) => IsOrdinary(row, price, run);
        if (book.Prices.Count > 0)
        {
            using var copy = new CopyWriter(connection, Target);
            foreach (var price in book.Prices)
            {
                RowShape<PriceRow>.Write(copy, price, run.Id, furtherColumns: 2 + PnlColumns.Length);
                Write(copy, buckets.Take(price, (row, _) => Fits(row)));
                Write(copy, pnl.Take(price, isOrdinary));
            }

            copy.Complete();
        }

        ResultTable.RiskBuckets.Copy(connection, run.Id, buckets.Left());
        ResultTable.Pnl.Copy(connection, run.Id, pnl.Left());
    }

    private static bool Fits(RiskBucketsRow row) => Array.TrueForAll(row.Numbers, number => number <= short.MaxValue);

    // The view must be able to give every other column back.
    private static bool IsOrdinary(PnlRow row, PriceRow price, Run run) =>
        row is { Total: not null, Cash: 0, TradeChanges: 0, Message: null, Change: null }
        && row.Profit == row.Total
        && row.PreviousRunId == run.PreviousRunId
        && (row.Book, row.Currency, row.Counterparty) == (price.Book, price.Currency, price.Counterparty);

    private static void Write(CopyWriter copy, RiskBucketsRow? row)
    {
        if (row is null)
        {
            copy.WriteNull();
            copy.WriteNull();
            return;
        }

        copy.WriteShort(row.Numbers);
        copy.Write(row.Amounts);
    }

    private static void Write(CopyWriter copy, PnlRow? row)
    {
        foreach (var (_, value) in PnlColumns)
        {
            if (row is not null && value(row) is { } amount)
                copy.Write(amount);
            else
                copy.WriteNull();
        }
    }

    // Walks rows that come in the order of the prices, and hands out each trade's first that fits its price's row.
    private sealed class RowCursor<TRow>(List<TRow> rows, Func<TRow, string> tradeOf)
        where TRow : class
    {
        private readonly List<TRow> _passedOver = [];
        private int _next;

        public TRow? Take(PriceRow price, Func<TRow, PriceRow, bool> fits)
        {
            TRow? taken = null;
            for (; price.Primary && _next < rows.Count && tradeOf(rows[_next]) == price.TradeId; _next++)
            {
                if (taken is null && fits(rows[_next], price))
                    taken = rows[_next];
                else
                    _passedOver.Add(rows[_next]);
            }

            return taken;
        }

        public List<TRow> Left() => [.. _passedOver, .. rows.Skip(_next)];
    }
}
