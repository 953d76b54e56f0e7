using BatchValuation.Valuation.Book;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Valuation;

/// <summary>
/// One day as a pure function: quotes and settings give the markets, and those price any part of the book.
/// A trade's results depend on no other trade, so neither threads nor chunks can change them.
/// </summary>
internal sealed class DayValuation(MarketData data, ValuationSettings settings)
{
    private const int TradesPerTask = 16;

    private readonly Pricers _pricers = new(new DayMarkets(data, settings));

    public DayMarkets Markets => _pricers.Markets;

    public BookResults Price(IReadOnlyList<Trade> trades, int threads = 1, CancellationToken cancellation = default)
    {
        var parts = new BookResults[(trades.Count + TradesPerTask - 1) / TradesPerTask];
        Parallel.For(0, parts.Length, new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation }, part =>
        {
            parts[part] = new BookResults();
            for (var i = part * TradesPerTask; i < Math.Min(trades.Count, (part + 1) * TradesPerTask); i++)
                new TradeValuation(_pricers, trades[i], parts[part]).Run();
        });

        var results = new BookResults();
        foreach (var part in parts)
            results.Add(part);
        results.Engines.AddRange(results.Prices.Where(row => row.Status == PriceStatus.Priced).Select(row => (row.Index, row.Engine)).Distinct()
            .Select(used => _pricers.Results(used.Index, used.Engine)).OfType<EngineResults>());
        return results;
    }
}
