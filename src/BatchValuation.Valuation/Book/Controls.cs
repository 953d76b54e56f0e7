using BatchValuation.Analytics;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Book;

/// <summary>The checks that someone signing off would make.</summary>
internal static class Controls
{
    public static WarningRow? Challenger(
        this ControlSettings limits,
        Trade trade,
        PriceRow primary,
        PriceRow challenger
    ) =>
        (challenger.Npv - primary.Npv) is { } gap
        && Math.Abs(gap)
            > Math.Max(Amount(limits.ChallengerBp, trade), limits.ChallengerShare * Math.Abs(primary.Npv!.Value))
            ? new WarningRow(
                WarningCode.ChallengerGap,
                trade.TradeId,
                $"{challenger.Engine} gives {challenger.Npv:N2} against {primary.Npv:N2} from {primary.Engine}"
            )
            {
                Impact = Math.Abs(gap),
            }
            : null;

    public static WarningRow? Unexplained(this ControlSettings limits, Trade trade, PnlRow pnl) =>
        pnl.Unexplained is { } amount && Math.Abs(amount) > Amount(limits.UnexplainedBp, trade)
            ? new WarningRow(
                WarningCode.UnexplainedPnl,
                trade.TradeId,
                $"{amount:N2} of its change since run {pnl.PreviousRunId} is unexplained"
            )
            {
                Impact = Math.Abs(amount),
            }
            : null;

    /// <summary>The move is net of cash and trade changes.</summary>
    public static WarningRow? PriceMove(this ControlSettings limits, Trade trade, PnlRow pnl) =>
        (pnl.Total - (pnl.Cash ?? 0) - (pnl.TradeChanges ?? 0)) is { } move
        && Math.Abs(move) > Amount(limits.PriceMoveBp, trade)
            ? new WarningRow(
                WarningCode.PriceMove,
                trade.TradeId,
                $"it moved by {move:N2}, or {1e4 * move / trade.Notional:0} bp of its notional, since run "
                    + $"{pnl.PreviousRunId}"
            )
            {
                Impact = Math.Abs(move),
            }
            : null;

    /// <param name="value">Without premiums and fees.</param>
    public static WarningRow? QuoteGap(this ControlSettings limits, Trade trade, double? gap, double value)
    {
        if (
            gap is not { } amount
            || Math.Abs(amount) <= Math.Max(Amount(limits.QuoteGapBp, trade), limits.QuoteGapShare * Math.Abs(value))
        )
        {
            return null;
        }

        var what = trade.Exercise != ExerciseStyle.European ? "a co-terminal that it is fitted to" : "its price";
        var cure =
            trade.Exercise == ExerciseStyle.European && trade.Type != TradeType.CancellableSwap
                ? "a sabr engine with Residuals set to true would close the gap"
                : "its market's Sabr.Weights or a fitted Sabr.Beta may narrow the gap, which Residuals cannot close here";
        return new WarningRow(
            WarningCode.QuoteGap,
            trade.TradeId,
            $"{what} is {amount:N2}, or {1e4 * amount / trade.Notional:0.#} bp of its notional, off what the "
                + $"vol quotes give; {cure}"
        )
        {
            Impact = Math.Abs(amount),
        };
    }

    public static WarningRow? MarkGap(this ControlSettings limits, Trade trade, TradeMark mark, double? npv)
    {
        if (npv - mark.Npv is not { } gap || Math.Abs(gap) <= Amount(limits.MarkGapBp, trade))
            return null;

        return new WarningRow(
            WarningCode.MarkGap,
            trade.TradeId,
            $"{mark.Source} marks it at {mark.Npv:N2} against our {npv:N2}, "
                + $"{1e4 * Math.Abs(gap) / trade.Notional:0.#} bp of its notional away"
        )
        {
            Impact = Math.Abs(gap),
        };
    }

    private static double Amount(double bp, Trade trade) => 1e-4 * bp * trade.Notional;
}
