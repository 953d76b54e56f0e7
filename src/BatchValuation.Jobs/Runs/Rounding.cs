using BatchValuation.Storage.Access;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation.Pnl;
using BatchValuation.Valuation.Results;

namespace BatchValuation.Jobs.Runs;

/// <summary>
/// What a replay accepts of a run that another version made. An amount may differ by a share of its trade's notional,
/// or of its book's. Any other number is taken to be for a notional of 1.
/// </summary>
internal sealed class Rounding
{
    public const double ShareOfNotional = 1e-9;

    private readonly Dictionary<string, double> _ofTrades = [];

    // An empty book is all books. No currency is all currencies, for the converted figures.
    private readonly Dictionary<(string Book, string? Currency), double> _ofBooks = [];

    /// <summary>How many values it has accepted.</summary>
    public int Count { get; private set; }

    /// <summary>Null for a run of this very version, which must agree to the bit.</summary>
    public static Rounding? For(Run run) => run.Version == ProgramVersion.Current ? null : new Rounding();

    public void NoteNotionals(BookPart part, BookResults results)
    {
        foreach (var entry in part.Entries)
            _ofTrades[entry.Trade.TradeId] = Math.Max(entry.Trade.Notional, entry.Prior?.Booking?.Trade.Notional ?? 0);

        var places = results
            .Prices.Select(row => (row.TradeId, row.Book, row.Currency))
            .Union(results.Pnl.Select(row => (row.TradeId, row.Book, row.Currency)));
        foreach (var (trade, book, currency) in places)
        {
            foreach (var sum in new[] { (book, currency), (book, null), ("", currency), ("", null) }.Distinct())
                _ofBooks[sum] = _ofBooks.GetValueOrDefault(sum) + _ofTrades[trade];
        }
    }

    public bool Accepts(ResultTable table, object stored, object recomputed, Column column)
    {
        // Another version may word a warning otherwise. Its figures are compared where they are stored.
        if (stored is WarningRow or WarningTradeRow && column.Name == "message")
            return true;
        var unit = column.Name.EndsWith("_bp", StringComparison.Ordinal) ? 1e4 : 1;
        var limit = ShareOfNotional * (table.Money(column.Name) ? Notional(table, stored) : unit);
        var isRounding = (stored, recomputed, column.Get(stored), column.Get(recomputed)) switch
        {
            (RiskBucketsRow old, RiskBucketsRow now, _, _) => LargestGap(old, now) <= limit,
            (_, _, double old, double now) => Math.Abs(now - old) <= limit,

            // The last digits decide in which step a fit stops.
            (CalibrationRow, _, int, int) => true,
            _ => false,
        };
        Count += isRounding ? 1 : 0;
        return isRounding;
    }

    // A bucket that holds nothing but rounding may be on one side only.
    private static double LargestGap(RiskBucketsRow old, RiskBucketsRow now) =>
        old
            .Numbers.Zip(old.Amounts)
            .Concat(now.Numbers.Zip(now.Amounts, (number, amount) => (First: number, Second: -amount)))
            .GroupBy(bucket => bucket.First, bucket => bucket.Second)
            .Max(amounts => Math.Abs(amounts.Sum()));

    private double Notional(ResultTable table, object row)
    {
        return Cell("trade_id") is string trade
            ? _ofTrades.GetValueOrDefault(trade)
            : _ofBooks.GetValueOrDefault(
                ((string?)Cell("book") ?? "", Cell("converted") is true ? null : (string?)Cell("currency"))
            );

        object? Cell(string name) => table.Columns.FirstOrDefault(column => column.Name == name)?.Get(row);
    }
}
