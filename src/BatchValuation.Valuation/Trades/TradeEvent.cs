using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Valuation.Trades;

/// <summary>Events of one day apply in this order.</summary>
internal enum EventType
{
    Fee,
    Unwind,
    Exercise,
    Abandon,
    Terminate,
}

/// <summary>Something that happened to a trade. It holds from the run of its date on.</summary>
internal sealed record TradeEvent(DateOnly Date, string TradeId, EventType Event) : InputRow
{
    /// <summary>What an unwind leaves of the trade's <c>notional</c>.</summary>
    public double? Notional { get; init; }

    /// <summary>Cash that we receive, whatever our position.</summary>
    public double? Amount { get; init; }

    /// <summary>Null is the event's date.</summary>
    public DateOnly? PaymentDate { get; init; }

    public bool EndsTrade() => Event == EventType.Terminate || (Event == EventType.Unwind && Notional == 0);

    /// <summary>What is wrong with it, whatever its trade.</summary>
    public IEnumerable<(string Column, string Cause)> Faults()
    {
        var isUnwind = Event == EventType.Unwind;
        if (isUnwind && !(Notional >= 0))
            yield return ("notional", "an unwind needs the notional that remains, of zero or more");
        if (!isUnwind && Notional is not null)
            yield return ("notional", "only an unwind has one");
        if (Event == EventType.Fee && Amount is null)
            yield return ("amount", "a fee needs one");

        // A cash swaption's exercise may leave its amount to be worked out.
        if (PaymentDate is not null && Amount is null && Event != EventType.Exercise)
            yield return ("amount", "a payment_date needs one");
        if (PaymentDate < Date)
            yield return ("payment_date", $"{PaymentDate:O} lies before the event");
    }
}
