using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Checks;

/// <summary>A slip is a wrong sign or decimal point.</summary>
internal enum Mistake
{
    Unknown,
    NoPremium,
    SlippedPremium,
    SlippedStrike,
}

internal sealed record DealCause(string Text, Mistake Mistake = Mistake.Unknown);

/// <summary>The likely cause of a deal's P&amp;L, in words.</summary>
internal static class DealCauses
{
    // A mistake explains the P&L if less than this share is left once it is put right.
    private const double LeftOver = 0.2;

    /// <param name="isLate">It was dealt by the date of a run that did not hold it.</param>
    public static DealCause OfNew(Trade trade, PriceRow? price, double pnl, bool isLate)
    {
        var isBought =
            trade.Type is not (TradeType.Swap or TradeType.BasisSwap or TradeType.Fra or TradeType.CancellableSwap);
        if (isBought && trade.Premium is null)
            return new("no premium is booked", Mistake.NoPremium);
        if (trade.Premium is { } premium && Mistaken(-(int)trade.Position * premium, pnl) is { } mistake)
            return new($"its premium of {premium:N2} {mistake}", Mistake.SlippedPremium);
        if (isLate)
            return new($"it was traded on {trade.TradeDate:O} and is booked late, so this may be its P&L since then");
        if (isBought)
            return new("its premium is far from its value; check that, the strike, the direction and the notional");
        if ((trade.Strike, price?.Forward) is not ({ } strike, { } forward))
            return new("it is off the market, and no premium pays for that");

        var hasSlipped = Array.Exists([-1, 0.01, 0.1, 10, 100], factor =>
            Math.Abs((factor * strike) - forward) < LeftOver * Math.Abs(strike - forward)
        );
        var offMarket = $"its strike of {100 * strike:0.####}% is far from its par rate of {100 * forward:0.###}%";
        return hasSlipped
            ? new($"{offMarket}, as if its decimal point or its sign had slipped", Mistake.SlippedStrike)
            : new($"{offMarket}, and no premium pays for that");
    }

    public static string OfChange(Booking? now, Booking before, TradeEvent[] events, double pnl)
    {
        if (now is null)
            return "it was withdrawn, which takes back its last value";

        var terms = Amendment.Describe(before.Trade, now.Trade);
        if (Array.FindLast(events, happened => happened.Amount is not null) is { Amount: { } amount } paid)
        {
            // Adding zero turns a negative zero into a plain one.
            var worth = Math.Round(amount - pnl, 2) + 0.0;
            var mistake = Mistaken(amount, pnl) ?? $"is far from the {worth:N2} that it is worth";
            return $"the {paid.Event.Name()} event's amount of {amount:N2} {mistake}";
        }

        if (Array.FindLast(events, happened => happened.Event is EventType.Terminate or EventType.Unwind) is { } unpaid)
            return $"the {unpaid.Event.Name()} event has no amount, so the value was given up for nothing";
        if (now.Trade.TerminatedOn != before.Trade.TerminatedOn && now.Trade.TerminatedOn is not null)
            return "it ended without an amount; book a terminate event with what was paid";
        if (terms.Count > 0)
            return $"it was amended without a fee: {string.Join(", ", terms)}";
        return events is [.., var last]
            ? $"the {last.Event.Name()} event of {last.Date:O} changed its value"
            : "an earlier event was taken back";
    }

    /// <param name="received">The amount as it is booked, from our side.</param>
    private static string? Mistaken(double received, double pnl)
    {
        return Explains(-1) ? "probably has the wrong sign"
            : Array.Exists([1e-6, 1e-3, 0.01, 0.1, 10, 100, 1e3, 1e6], Explains) ? "is probably off by a power of ten"
            : null;

        bool Explains(double factor) =>
            Math.Abs(pnl + ((factor - 1) * received)) < LeftOver * Math.Abs(factor * received);
    }
}
