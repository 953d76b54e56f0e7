using BatchValuation.Analytics;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Checks;

/// <summary>
/// A deal's warning stays a part until the run is summed: only then is it known whether another deal offsets it, and how
/// many like it its import brought.
/// </summary>
internal static class DealPart
{
    /// <param name="profit">Null if it is not known.</param>
    public static WarningPartRow Of(Trade trade, WarningCode code, string message, double? profit, string? currency)
    {
        double? units = profit is { } amount ? Math.Round(amount * WarningPartRow.Units) : null;
        double? impact = units is { } known ? Math.Abs(known) : null;
        return new WarningPartRow(code, trade.TradeId, message)
        {
            Currency = currency,
            Impact = impact,
            Trades = 1,
            TradeIds = [trade.TradeId],
            Impacts = [impact ?? 0],
            Terms = $"{trade.Index} {trade.Strike} {trade.End:yyyy-MM}",
            Profit = units,
        };
    }
}
