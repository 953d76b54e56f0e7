using BatchValuation.Analytics.Instruments;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.LifeCycle;

/// <summary>What exercising on a date was worth to the long side, for the trade's whole notional.</summary>
/// <param name="Gain">Null if no market could tell.</param>
/// <param name="IsBest">Exercising gained something, and no less than holding on.</param>
internal sealed record ExerciseCheck(double? Gain, bool IsBest)
{
    /// <summary>Why the verdict is not that of the date's own market, or why there is none.</summary>
    public string? Caveat { get; init; }

    /// <summary>A straddle is best exercised as its receiver.</summary>
    public bool IsOpposite { get; init; }

    /// <summary>The date lies before all stored quotes, so the book is taken to show what became of it.</summary>
    public static ExerciseCheck BeforeHistory { get; } = new(null, false);
}

/// <summary>The checks of past exercise dates. They come from those days' quotes, and are an input to today.</summary>
internal sealed class ExerciseChecks
{
    private readonly Dictionary<(Trade Trade, DateOnly Date), ExerciseCheck> _checks = [];

    /// <summary>The dates up to today on which a trade could be exercised, and which its events leave open.</summary>
    public static IEnumerable<DateOnly> OpenDates(Booking booking, Swaption option, DateOnly today)
    {
        if (Array.Find(booking.Events, e => e.Event == EventType.Exercise) is { } exercise)
        {
            var needsAmount = booking.Trade.Settlement != Settlement.Physical && exercise.Amount is null;
            var needsSide = option is { IsStraddle: true, Settlement: Settlement.Physical };
            return needsAmount || needsSide ? [exercise.Date] : [];
        }

        var confirmed = Array.FindLast(booking.Events, e => e.Event == EventType.Abandon)?.Date;
        var (traded, ended) = (booking.Trade.TradeDate, booking.EndsOn());
        return option
            .Exercises.Select(e => e.Date)
            .Where(date => date <= today && !(date <= confirmed || date < traded || date >= ended));
    }

    public ExerciseCheck? Of(Trade trade, DateOnly date) => _checks.GetValueOrDefault((trade, date));

    public void Add(Trade trade, DateOnly date, ExerciseCheck check) => _checks[(trade, date)] = check;
}
