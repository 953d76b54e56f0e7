using BatchValuation.Analytics;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Pnl;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Checks;

/// <summary>A fair deal makes no profit on its day. This looks at what was done to one trade since the last run.</summary>
internal sealed class DealCheck(
    BookEntry entry,
    DateOnly today,
    string? ownCurrency,
    ControlSettings limits,
    Materiality materiality,
    BookResults results
)
{
    // An option is exercised in the morning and judged at the close, so it may look a little wrong.
    private const double ExerciseShareOfDealBp = 0.1;

    private const double YearsOfFullLimit = 5;

    // So many new trades in one import are a book that is taken on, if they were dealt earlier or else today.
    private const int SeasonedBook = 5;
    private const int FreshBook = 10;

    private readonly TradeEvent[] _events = entry.NewEvents(today);

    /// <param name="price">Null for a trade that has left the book.</param>
    public void Run(PriceRow? price, IReadOnlyList<PnlRow> pnl, ExerciseChecks checks)
    {
        var decision = Array.FindLast(_events, happened => happened.Event is EventType.Exercise or EventType.Abandon);
        var tradeChanges = pnl.Count == 0 ? null : pnl.Sum(row => row.TradeChanges);
        var isDoubted = decision is not null && DoubtExercise(decision, checks, tradeChanges);

        // Confirming an exercise late gives back the value that the day after it lost. An amount that is booked late
        // for an ended trade is restated cash, and has that warning.
        var isLateExercise =
            decision is { Event: EventType.Exercise, Amount: null } && decision.Date <= entry.Prior?.Run.Date;
        if (isDoubted || isLateExercise || entry.Prior is not { EventsWhenEnded: null } prior)
            return;

        foreach (var rows in pnl.Where(row => row.Change is not null).GroupBy(row => row.Currency))
        {
            var amount = rows.Sum(row => row.TradeChanges) ?? 0;
            if (prior.Booking is { } before)
                CheckChange(before, amount, rows.Key);
            else
                CheckNew(price, amount, rows.Key, prior.Run.Date);
        }
    }

    /// <summary>For a trade that was dealt today, in a run that has no P&amp;L.</summary>
    public void RunWithoutPrior(PriceRow price, double received) =>
        CheckNew(price, price.Npv!.Value + received, price.Currency, today.AddDays(-1));

    private static string Size(double amount, double notional) =>
        $"{amount:N2}, or {1e4 * Math.Abs(amount) / notional:N0} bp of the notional dealt";

    private void CheckChange(Booking before, double amount, string? currency)
    {
        var notional = NotionalDealt(before);
        if (!IsBeyondLimit(amount, notional, currency))
            return;

        var cause = DealCauses.OfChange(entry.Booking, before, _events, amount);
        results.WarningParts.Add(
            Deal(WarningCode.DealPnl, $"the change makes {Size(amount, notional)}: {cause}", amount, currency)
        );
    }

    /// <param name="since">The date of the run that did not hold it.</param>
    private void CheckNew(PriceRow? price, double amount, string? currency, DateOnly since)
    {
        var (trade, notional) = (entry.Trade, NotionalDealt(null));
        var isBeyondLimit = IsBeyondLimit(amount, notional, currency);
        if (!isBeyondLimit && !IsMaterial(amount, currency))
            return;

        var cause = DealCauses.OfNew(trade, price, amount, isLate: trade.TradeDate <= since);
        var isPremiumAmiss = cause.Mistake is Mistake.NoPremium or Mistake.SlippedPremium;
        if (!isBeyondLimit && !isPremiumAmiss)
            return;

        var isFresh = trade.TradeDate > since;
        var message = $"its day-one P&L is {Size(amount, notional)}: {cause.Text}";
        results.WarningParts.Add(
            Deal(WarningCode.DealPnl, message, amount, currency) with
            {
                Batch = entry.ImportId is { } id ? $"import {id}" : "new trades",
                FoldedFrom =
                    !isFresh ? SeasonedBook
                    : cause.Mistake is Mistake.SlippedPremium or Mistake.SlippedStrike ? null
                    : FreshBook,
            }
        );
    }

    private bool IsMaterial(double amount, string? currency) =>
        Math.Abs(amount) >= Math.Max(materiality.In(currency), 0.01);

    // A short trade must be far off the market to make DealBp, so a material amount meets a limit in step with its life.
    private bool IsBeyondLimit(double amount, double notional, string? currency)
    {
        var life = Math.Clamp(today.YearsTo(entry.Trade.End), 1, YearsOfFullLimit);
        var share = IsMaterial(amount, currency) ? life / YearsOfFullLimit : 1;
        return Math.Abs(amount) > share * 1e-4 * limits.DealBp * notional;
    }

    // An unwind or an increase deals only the part that it takes away or adds.
    private double NotionalDealt(Booking? before)
    {
        var (then, now) = (before?.RemainingNotional() ?? 0, entry.Booking?.RemainingNotional() ?? 0);
        var keepsOtherTerms =
            before is not null
            && !TradeTerm.Changes(before.Trade, entry.Trade with { Notional = before.Trade.Notional }).Any();
        return now != then && keepsOtherTerms ? Math.Abs(now - then)
            : Math.Max(then, now) is > 0 and var larger ? larger
            : entry.Trade.Notional;
    }

    /// <param name="tradeChanges">What the day's changes made, if that is known.</param>
    private bool DoubtExercise(TradeEvent decision, ExerciseChecks checks, double? tradeChanges)
    {
        var (booking, isExercise) = (entry.Booking!, decision.Event == EventType.Exercise);
        var judged = booking.JudgedOn(decision.Date);
        if (
            checks.Of(judged, decision.Date) is not { Gain: { } gain } check
            || (isExercise ? gain >= 0 : !check.IsBest)
        )
        {
            return false;
        }

        // A Bermudan that is not exercised keeps its later dates, so it loses less than the gain.
        var notional = booking.RemainingNotional();
        var stake = Math.Abs(gain) * notional / judged.Notional;
        var keepsValue = !isExercise && judged.Exercise != ExerciseStyle.European && decision.Date == today;
        stake = keepsValue && tradeChanges is { } made ? Math.Min(stake, Math.Abs(made)) : stake;
        if (stake <= 1e-4 * ExerciseShareOfDealBp * limits.DealBp * notional)
            return false;

        var (done, side, other) = isExercise
            ? ("exercised", "out of", "an abandon")
            : ("abandoned", "in", "an exercise");
        var caveat = check.Caveat is null ? "" : $" ({check.Caveat})";
        var message =
            $"it was {done} on {decision.Date:O} {side} the money, which costs its holder {stake:N2}{caveat}; "
            + $"the event may be meant as {other}, or its strike or direction may be wrong";
        results.WarningParts.Add(
            Deal(WarningCode.ExerciseDoubtful, message, -(int)judged.Position * stake, ownCurrency)
        );
        return true;
    }

    private WarningPartRow Deal(WarningCode code, string message, double profit, string? currency) =>
        DealPart.Of(entry.Trade, code, message, profit, currency) with
        {
            Materiality = materiality.In(currency) * WarningPartRow.Units,
        };
}
