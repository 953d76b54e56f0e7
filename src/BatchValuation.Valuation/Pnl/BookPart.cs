using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Pricing;
using BatchValuation.Valuation.Risk;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Pnl;

/// <summary>A run that today is explained against.</summary>
/// <param name="Pricers">On its frozen inputs, under its own settings.</param>
/// <param name="Markets">The indices it covered; null for all.</param>
internal sealed record EarlierRun(long RunId, Pricers Pricers, string[]? Markets = null)
{
    public DateOnly Date => Pricers.Markets.Data.Date;

    public bool Covers(string index) => Markets?.Contains(index) != false;

    /// <summary>Resolves trades as that run did, but on the given settings' indices.</summary>
    public HoldingBuilder Builder(HoldingBuilder today) =>
        today with
        {
            AutoExercise = Pricers.Markets.Settings.Lifecycle.AutoExercise,
        };
}

/// <summary>How a trade stood in the last run that priced it, or that did not hold it.</summary>
/// <param name="Booking">Null if that run did not hold it. It is today's own instance if nothing has changed.</param>
internal sealed record PriorValuation(EarlierRun Run, Booking? Booking, double Npv)
{
    /// <summary>For a trade that had ended by that run: its events as that run knew them.</summary>
    public TradeEvent[]? EventsWhenEnded { get; init; }

    /// <summary>Null if that run has no buckets or no theta for it.</summary>
    public KnownRisk? Risk { get; init; }
}

/// <summary>A trade that today values, or explains, or both.</summary>
/// <param name="Booking">Null for a trade that has been withdrawn.</param>
/// <param name="Prior">Null when no earlier run says how it stood.</param>
internal sealed record BookEntry(Booking? Booking, PriorValuation? Prior = null, bool IsInBook = true)
{
    /// <summary>Today's version of the trade if there is one, and else the prior valuation's.</summary>
    public required Trade Trade { get; init; }

    /// <summary>That brought its version, if the previous run did not hold that.</summary>
    public long? ImportId { get; init; }

    public static BookEntry Of(Booking booking, PriorValuation? prior = null) =>
        new(booking, prior) { Trade = booking.Trade };

    /// <summary>Those that its prior valuation did not know. Without one, those of the day.</summary>
    public TradeEvent[] NewEvents(DateOnly today) =>
        Booking is not { Events: [_, ..] events } ? []
        : Prior is null ? Array.FindAll(events, happened => happened.Date == today)
        : [.. events.Except(Prior.Booking?.Events ?? Prior.EventsWhenEnded ?? [])];
}

/// <summary>Some of the book, with all that it needs from earlier days.</summary>
internal sealed record BookPart(IReadOnlyList<BookEntry> Entries, ExerciseChecks Checks);
