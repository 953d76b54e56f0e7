using BatchValuation.Analytics;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Pnl;
using BatchValuation.Valuation.Pricing;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Risk;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Book;

/// <summary>
/// One day as a pure function: quotes and settings give the markets, and those value any part of the book.
/// A trade's results depend on no other trade, so neither threads nor chunks can change them.
/// </summary>
internal sealed class DayValuation(Pricers pricers, PreviousDay? previous = null)
{
    private const int TradesPerTask = 16;

    public DayValuation(MarketData data, ValuationSettings settings, PreviousDay? previous = null)
        : this(new Pricers(new DayMarkets(data, settings)), previous) { }

    public Pricers Pricers => pricers;

    public DayMarkets Markets => pricers.Markets;

    public TradeRisk? Risk { get; } = pricers.Markets.Settings.Risk.Sensitivities ? new TradeRisk(pricers) : null;

    public PnlExplain? Explain { get; } =
        previous is not null && pricers.Markets.Settings.Risk.Explain ? new PnlExplain(previous, pricers) : null;

    public IReadOnlyList<(string Name, Outcome<Pricers> Pricers)> Scenarios { get; } =
    [
        .. pricers.Markets.Settings.Scenarios.Select(scenario =>
            (
                scenario.Name,
                new Outcome<Pricers>(() =>
                    Outcome.Of(() =>
                        new Pricers(
                            new DayMarkets(
                                new ScenarioQuotes(scenario).Apply(pricers.Markets),
                                pricers.Markets.Settings
                            )
                        )
                    )
                )
            )
        ),
    ];

    /// <summary>What a run stores once, whatever its chunks.</summary>
    /// <param name="hasBook">Without trades there is no risk to name buckets for.</param>
    public MarketResults MarketResults(bool hasBook)
    {
        var results = new MarketResults();
        results.Add(Markets.Results);
        if (hasBook && Risk is not null)
            results.RiskFactors.AddRange(Risk.Factors.Rows);
        if (previous is not null)
        {
            results.Warnings.AddRange(
                Markets.Settings.Controls.ParameterMoves(
                    results.Calibrations,
                    previous.Pricers.Markets.Results.Calibrations,
                    previous.RunId
                )
            );
        }
        return results;
    }

    public BookResults Price(
        IReadOnlyList<Trade> trades,
        PreviousBook? before = null,
        int threads = 1,
        CancellationToken cancellation = default
    )
    {
        before ??= PreviousBook.Unchanged;
        var parts = new BookResults[(trades.Count + TradesPerTask - 1) / TradesPerTask];
        Parallel.For(
            0,
            parts.Length,
            new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation },
            part =>
            {
                parts[part] = new BookResults();
                for (var i = part * TradesPerTask; i < Math.Min(trades.Count, (part + 1) * TradesPerTask); i++)
                    new TradeValuation(this, trades[i], parts[part]).Run(before);
            }
        );

        var results = new BookResults();
        foreach (var part in parts)
            results.Add(part);
        if (Explain is not null)
        {
            results.Pnl.AddRange(
                before
                    .Removed.Values.Where(old => !before.Added.Contains(old.TradeId))
                    .Select(ended => Explain.Explain(ended, null, null, 0, before))
            );
        }
        results.Engines.AddRange(
            results
                .Prices.Where(row => row.Status == PriceStatus.Priced)
                .Select(row => (row.Index, row.Engine))
                .Distinct()
                .Select(used => pricers.Results(used.Index, used.Engine))
                .OfType<EngineResults>()
        );
        return results;
    }
}
