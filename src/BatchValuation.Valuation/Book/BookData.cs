using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Book;

/// <summary>A mark for a trade that is not live.</summary>
/// <param name="Booking">The latest under its id; null if there is none.</param>
internal sealed record StrayMark(TradeMark Mark, Booking? Booking = null);

/// <summary>A day's inputs beside its quotes and its trades.</summary>
internal sealed record BookData
{
    public static BookData None { get; } = new();

    public ILookup<string, TradeMark> Marks { get; init; } = Array.Empty<TradeMark>().ToLookup(mark => mark.TradeId);

    /// <summary>Today's, and those of the previous run's date.</summary>
    public IReadOnlyList<FxRate> FxRates { get; init; } = [];

    /// <summary>Events of trades that were never booked. Only plain SQL can add them.</summary>
    public IReadOnlyList<TradeEvent> StrayEvents { get; init; } = [];

    public IReadOnlyList<StrayMark> StrayMarks { get; init; } = [];

    /// <summary>Of the last days, to screen today's by.</summary>
    public IReadOnlyList<FxRate> PreviousFxRates { get; init; } = [];

    /// <summary>One quote of each curve and day between the previous run's and today.</summary>
    public IReadOnlyList<CurveQuote> SkippedQuotes { get; init; } = [];

    /// <summary>By an exercised option's id: the live swaps on its index and strike.</summary>
    public ILookup<string, Trade> TwinSwaps { get; init; } = Array.Empty<Trade>().ToLookup(swap => swap.TradeId);
}
