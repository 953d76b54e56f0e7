using BatchValuation.Analytics;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Risk;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Pnl;

internal static class PredictionControl
{
    /// <summary>No bucket measures the smile's shape, so the prediction may fit with or without that step.</summary>
    public static WarningRow? PredictionGap(this ControlSettings limits, Trade? trade, in PnlParts parts, long runId)
    {
        if (trade is null || parts.Predicted is not var (amount, gross, failure))
            return null;
        if (amount is not { } predicted)
            return new WarningRow(WarningCode.PredictionGap, trade.TradeId, $"its P&L cannot be predicted: {failure}");

        var revalued = parts.Time + parts.Rates + parts.Vol;
        var limit = Math.Max(
            RiskFactors.BasisPoint * limits.PredictionBp * trade.Notional,
            limits.PredictionShare * gross
        );
        var least = predicted - parts.Predicted.Value.UnstableGamma;
        var gap = Math.Min(Miss(revalued), Miss(revalued + parts.Smile));
        return gap > limit
            ? new WarningRow(
                WarningCode.PredictionGap,
                trade.TradeId,
                $"its risk in run {runId} predicts {predicted:N2}, but time and the market made {revalued + parts.Smile:N2}"
            )
            {
                Impact = gap,
            }
            : null;

        double Miss(double amount) =>
            Math.Abs(amount - Math.Clamp(amount, Math.Min(least, predicted), Math.Max(least, predicted)));
    }
}
