using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.LifeCycle;

/// <summary>What is on record of a trade up to a date: the version then in force, and its events.</summary>
internal sealed record Booking(Trade Trade)
{
    /// <summary>By date, and within a day by type.</summary>
    public TradeEvent[] Events { get; init; } = [];

    /// <summary>
    /// The versions before it, by date. They are loaded only where they bear on the value or the P&amp;L.
    /// </summary>
    public Trade[] Earlier { get; init; } = [];

    /// <summary>The first day without it, if it has been ended.</summary>
    public DateOnly? EndsOn()
    {
        var byEvent = Events.Length == 0 ? null : Array.Find(Events, e => e.EndsTrade())?.Date;
        return byEvent is null || Trade.TerminatedOn < byEvent ? Trade.TerminatedOn : byEvent;
    }

    /// <summary>Null before its first version.</summary>
    public Trade? VersionOn(DateOnly date) =>
        Trade.ValidFrom > date ? Array.FindLast(Earlier, version => !(version.ValidFrom > date)) : Trade;

    /// <summary>As it stood on an earlier date; null if it had not been traded by then.</summary>
    public Booking? On(DateOnly date)
    {
        if (VersionOn(date) is not { } version || version.TradeDate > date)
            return null;

        return new Booking(version)
        {
            Events = Array.FindAll(Events, e => e.Date <= date),
            Earlier = Array.FindAll(Earlier, other => IsBefore(other, version)),
        };
    }

    /// <summary>The days from which it may pay something else than the day before.</summary>
    public IEnumerable<DateOnly> ChangeDates() =>
        Earlier
            .Append(Trade)
            .SelectMany(v => new[] { v.ValidFrom, v.TradeDate, v.TerminatedOn })
            .OfType<DateOnly>()
            .Concat(Events.Select(e => e.Date));

    /// <summary>
    /// What unwinds have left of the notional. A later version that states another notional stands as it is.
    /// </summary>
    public double RemainingNotional()
    {
        if (Array.FindLast(Events, e => e.Event == EventType.Unwind) is not { Notional: { } remaining } unwind)
            return Trade.Notional;

        var isRestated =
            VersionOn(unwind.Date) is { } unwound
            && Earlier.Append(Trade).Any(later => later.ValidFrom > unwind.Date && later.Notional != unwound.Notional);
        return isRestated ? Trade.Notional : remaining;
    }

    /// <summary>The terms on which an exercise date is judged: a later amendment does not undo what was best then.</summary>
    public Trade JudgedOn(DateOnly date) =>
        VersionOn(date) is { } then && (then.Expiry, then.Exercise) == (Trade.Expiry, Trade.Exercise) ? then : Trade;

    /// <summary>
    /// The versions whose premium counts. One that was paid before a later version began stays paid, unless that version
    /// states another for those days, and so corrects it.
    /// </summary>
    public List<Trade> WithPremiums()
    {
        var (next, counted) = ((DateOnly?)null, new List<Trade>());
        foreach (var version in Earlier.Append(Trade).Reverse())
        {
            var isPaid = next is null || version.PremiumDate <= next;
            var isCorrected = counted.Exists(later =>
                later.PremiumDate < later.ValidFrom || later.PremiumDate == version.PremiumDate
            );
            if (version.Premium is not null && isPaid && !isCorrected)
                counted.Add(version);

            next = version.ValidFrom;
        }

        return counted;
    }

    public static bool IsBefore(Trade version, Trade other) =>
        (version.ValidFrom ?? DateOnly.MinValue) < (other.ValidFrom ?? DateOnly.MinValue);

    public static TradeEvent[] InOrder(IEnumerable<TradeEvent> events) =>
        [.. events.OrderBy(e => e.Date).ThenBy(e => e.Event)];
}
