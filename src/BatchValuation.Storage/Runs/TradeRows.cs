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
        var buckets = book.Buckets.ToDictionary(row => row.TradeId);
        var prices = book.Prices.Where(price => price.Primary).ToDictionary(price => price.TradeId);
        var pnl = book.Pnl.ToLookup(row => IsOrdinary(row, prices.GetValueOrDefault(row.TradeId), run));
        var ordinary = pnl[true].ToDictionary(row => row.TradeId);
        if (book.Prices.Count > 0)
        {
            using var copy = new CopyWriter(connection, Target);
            foreach (var price in book.Prices)
            {
                RowShape<PriceRow>.Write(copy, price, run.Id, furtherColumns: 2 + PnlColumns.Length);
                Write(copy, price.Primary && buckets.TryGetValue(price.TradeId, out var own) && Fits(own) ? own : null);
                Write(copy, price.Primary ? ordinary.GetValueOrDefault(price.TradeId) : null);
            }

            copy.Complete();
        }

        ResultTable.RiskBuckets.Copy(connection, run.Id, book.Buckets.FindAll(row => !Fits(row)));
        ResultTable.Pnl.Copy(connection, run.Id, [.. pnl[false]]);
    }

    private static bool Fits(RiskBucketsRow row) => !row.Numbers.AsSpan().ContainsAnyExceptInRange(0, short.MaxValue);

    // The view must be able to give every other column back.
    private static bool IsOrdinary(PnlRow row, PriceRow? price, Run run) =>
        row is { Total: not null, Cash: 0, TradeChanges: 0, Message: null }
        && row.Profit == row.Total
        && row.PreviousRunId == run.PreviousRunId
        && price is not null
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
}
