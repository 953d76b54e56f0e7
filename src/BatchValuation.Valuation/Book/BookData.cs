using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Book;

/// <summary>A day's inputs beside its quotes and its trades.</summary>
internal sealed record BookData
{
    public static BookData None { get; } = new();

    public ILookup<string, TradeMark> Marks { get; init; } = Array.Empty<TradeMark>().ToLookup(mark => mark.TradeId);

    /// <summary>Today's, and those of the previous run's date.</summary>
    public IReadOnlyList<FxRate> FxRates { get; init; } = [];

    /// <summary>Events of trades that were never booked. Only plain SQL can add them.</summary>
    public IReadOnlyList<TradeEvent> StrayEvents { get; init; } = [];
}
