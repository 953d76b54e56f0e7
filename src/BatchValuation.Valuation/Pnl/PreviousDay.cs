using BatchValuation.Valuation.Pricing;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Pnl;

/// <summary>The run that today is explained against.</summary>
/// <param name="Pricers">On its frozen inputs, under its own settings.</param>
/// <param name="Markets">The indices it covered; null for all.</param>
internal sealed record PreviousDay(long RunId, Pricers Pricers, string[]? Markets = null);

/// <summary>
/// How some of today's trades stood in the previous run. A trade that is in neither list is unchanged.
/// </summary>
/// <param name="Added">The ids of the trades that are new or amended.</param>
/// <param name="Removed">The previous versions of the amended trades, and some trades that have ended.</param>
/// <param name="Stored">
/// The primary prices that the run stored; null if it is still under way, when they are computed as it will compute
/// them.
/// </param>
internal sealed record PreviousBook(
    IReadOnlySet<string> Added,
    IReadOnlyDictionary<string, Trade> Removed,
    IReadOnlyDictionary<string, double?>? Stored = null
)
{
    public static PreviousBook Unchanged { get; } = new(new HashSet<string>(), new Dictionary<string, Trade>());

    public Trade? VersionOf(Trade trade) =>
        Added.Contains(trade.TradeId) ? Removed.GetValueOrDefault(trade.TradeId) : trade;
}
