using System.Collections.Concurrent;
using BatchValuation.Analytics;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.LifeCycle;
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
internal sealed class DayValuation(Pricers pricers, EarlierRun? previous = null, BookData? bookData = null)
{
    private const int TradesPerTask = 16;

    public DayValuation(MarketData data, ValuationSettings settings, EarlierRun? previous = null)
        : this(new Pricers(new DayMarkets(data, settings)), previous) { }

    private readonly Lazy<HistoricalVar?> _var = new(() =>
        pricers.Markets.Settings.Var is null ? null : new HistoricalVar(pricers, bookData?.FxRates ?? [])
    );

    private readonly Lazy<DayChecks> _checks = new(() =>
        new DayChecks(pricers.Markets, previous, bookData ?? BookData.None)
    );

    public HistoricalVar? Var => _var.Value;

    public Pricers Pricers => pricers;

    public DayMarkets Markets => pricers.Markets;

    public BookData Data { get; } = bookData ?? BookData.None;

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
        results.Warnings.AddRange(_checks.Value.Warnings);
        if (hasBook && Var is not null)
            results.Warnings.AddRange(Var.Warnings);
        if (_checks.Value.Conversion is { } conversion)
        {
            var currencies = Markets.Settings.Markets.Values.GroupBy(market => market.Index.Currency);
            results.Conversions.AddRange(
                currencies
                    .Where(own => own.Any(market => market.IsMentioned) || conversion.Of(own.Key).Rate is not null)
                    .Select(own => conversion.Of(own.Key))
            );
        }

        return results;
    }

    /// <summary>Values trades without events or a prior valuation.</summary>
    public BookResults Price(IReadOnlyList<Trade> trades, int threads = 1) =>
        Price(
            new BookPart([.. trades.Select(trade => BookEntry.Of(new Booking(trade)))], new ExerciseChecks()),
            threads
        );

    public BookResults Price(BookPart book, int threads = 1, CancellationToken cancellation = default)
    {
        var (entries, builder) = (book.Entries, Builder(book.Checks));
        var sums = Var?.NewSums();
        var impacts = entries.Count == 0 ? null : _checks.Value.NewSums();
        var engines = new ConcurrentDictionary<EngineKey, bool>();
        var parts = new BookResults[(entries.Count + TradesPerTask - 1) / TradesPerTask];
        var options = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };

        // One part at a time, since a part of Bermudans takes a hundred times as long as one of swaps.
        var numbers = Partitioner.Create(Enumerable.Range(0, parts.Length), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(numbers, options, part =>
        {
            parts[part] = new BookResults();
            for (var i = part * TradesPerTask; i < Math.Min(entries.Count, (part + 1) * TradesPerTask); i++)
                new TradeValuation(this, builder, entries[i], parts[part], sums, impacts!).Run();

            NoteEngines(parts[part], engines);
        });

        var results = new BookResults();
        foreach (var part in parts)
            results.Add(part);

        results.VarParts.AddRange(sums?.Parts() ?? []);
        results.WarningParts.AddRange(impacts?.Parts() ?? []);
        results.Engines.AddRange(
            engines
                .Keys.OrderBy(used => $"{used}", StringComparer.Ordinal)
                .Select(used => pricers.Results(used.Index, used.Engine))
                .OfType<EngineResults>()
                .Select(engine =>
                    engine with
                    {
                        Warnings = [.. engine.Warnings.Select(w => impacts!.Materiality.Judge(w, w.Impact, null))],
                    }
                )
        );
        results.Engines.AddRange(MissingFxRates(results));
        var carried = results.Prices.Where(row => Var is not null && row.Status == PriceStatus.Carried);
        results.Engines.AddRange(carried.Select(row => row.Index).Distinct().Select(HistoricalVar.CarriedWarning));
        return results;
    }

    public HoldingBuilder Builder(ExerciseChecks checks) =>
        new(Markets.Settings, checks, Markets.Settings.Lifecycle.AutoExercise);

    // An engine may have to calibrate for its report. The first thread to meet it does that, while the others go on.
    private void NoteEngines(BookResults part, ConcurrentDictionary<EngineKey, bool> engines)
    {
        EngineKey? last = null;
        foreach (var row in part.Prices)
        {
            var isNew = row.Status == PriceStatus.Priced && (row.Index != last?.Index || row.Engine != last.Engine);
            if (isNew && engines.TryAdd(last = new EngineKey(row.Index, row.Engine), true))
                _ = pricers.Results(row.Index, row.Engine);
        }
    }

    // Only the chunks know which currencies the book has. As with an engine, each reports them and one stores them.
    private IEnumerable<EngineResults> MissingFxRates(BookResults results)
    {
        if (_checks.Value.Conversion is not { } conversion)
            return [];

        var currencies = results
            .Prices.Select(row => row.Currency)
            .Union(results.Pnl.Select(row => row.Currency))
            .OfType<string>();
        return currencies.Select(currency => new EngineResults(
            currency,
            "fx",
            [],
            [
                .. conversion.Warnings(currency),
                .. Var?.FxWarning(currency) is { } gap ? [gap] : Array.Empty<WarningRow>(),
            ]
        ));
    }

    private sealed record EngineKey(string Index, string Engine);
}
