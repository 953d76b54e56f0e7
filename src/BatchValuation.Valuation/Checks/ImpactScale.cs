using System.Collections.Concurrent;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;
using BatchValuation.Valuation.Warnings;

namespace BatchValuation.Valuation.Checks;

/// <summary>A trade as warnings are weighed by it.</summary>
/// <param name="Engine">Its primary; null if it has none.</param>
/// <param name="Buckets">Null if its risk was not measured.</param>
internal readonly record struct Exposure(Trade Trade, PriceRow Price, NamedEngine? Engine, RiskBucketsRow? Buckets)
{
    /// <summary>Today's curves have decided its exercise or set its cash settlement, which no bucket shows.</summary>
    public bool IsSettledToday { get; init; }

    public double? StrikeOffset => Trade.Strike - Price.Forward;
}

/// <summary>Finds the warnings of a day's market that reach a trade, and what each can do to its value.</summary>
internal sealed class ImpactScale
{
    private const double BasisPoint = 1e-4;
    private const double SamePlace = 6.5 / 365;

    private readonly IReadOnlyList<BucketPlace> _places;
    private readonly ValuationSettings _settings;
    private readonly List<int>?[] _byBucket;
    private readonly List<int> _ofTheBook = [];
    private readonly ConcurrentDictionary<MarketUse, int[]> _byMarket = new();

    /// <param name="places">By the buckets' numbers.</param>
    public ImpactScale(IEnumerable<WarningRow> warnings, IReadOnlyList<BucketPlace> places, ValuationSettings settings)
    {
        (Warnings, _places, _settings) = ([.. warnings.OfType<UnweighedWarning>()], places, settings);
        _byBucket = new List<int>?[places.Count];
        foreach (var (i, warning) in Warnings.Index())
        {
            if (warning.Doubt is not QuoteDoubt doubt)
            {
                _ofTheBook.Add(i);
                continue;
            }

            foreach (var number in Covered(doubt))
                (_byBucket[number] ??= []).Add(i);
        }
    }

    public UnweighedWarning[] Warnings { get; }

    /// <summary>Each warning that reaches the trade, by its place, with its impact if that can be estimated.</summary>
    public IEnumerable<(int Warning, double? Impact)> On(Exposure trade)
    {
        if (Warnings.Length == 0 || trade is { Price.Status: PriceStatus.Expired, IsSettledToday: false })
            return [];

        var ofQuotes =
            trade.IsSettledToday ? CurveSlips(trade)
            : trade.Buckets is { } buckets ? Measured(trade, buckets)
            : Unmeasured(trade);
        return _ofTheBook.Count == 0 ? ofQuotes : ofQuotes.Concat(OfTheBook(trade.Price));
    }

    /// <summary>For a doubt that concerns this trade alone.</summary>
    public double? Of(QuoteDoubt doubt, Exposure trade) =>
        trade
            .Buckets?.Numbers.Zip(trade.Buckets.Amounts)
            .Where(bucket => doubt.Covers(_places[bucket.First]))
            .Sum(bucket => Impact(doubt, bucket.First, bucket.Second, trade));

    private static bool Reaches(QuoteDoubt doubt, Exposure trade) =>
        !doubt.IsOfFit || trade.Engine?.Engine.ReturnsQuotes != true;

    // A place that differs by the adjustment of its dates alone is the same place.
    private static (double Low, double High) Beside(IEnumerable<double> places, double at) =>
        (
            places.Where(place => place < at - SamePlace).DefaultIfEmpty(at - SamePlace).Max(),
            places.Where(place => place > at + SamePlace).DefaultIfEmpty(at + SamePlace).Min()
        );

    private List<int> Covered(QuoteDoubt doubt)
    {
        var covered = Enumerable.Range(0, _places.Count).Where(number => doubt.Covers(_places[number])).ToList();
        if (doubt.Around is not var (years, tenor))
            return covered;

        var (first, last) = Beside(covered.Select(number => _places[number].Years), years);
        var (shortest, longest) = Beside(covered.Select(number => _places[number].Tenor.Years), tenor);
        return covered.FindAll(number =>
            _places[number] is var place
            && place.Years >= first
            && place.Years <= last
            && place.Tenor.Years >= shortest
            && place.Tenor.Years <= longest
        );
    }

    private double Impact(QuoteDoubt doubt, int bucket, double perBasisPoint, Exposure trade) =>
        Math.Abs(perBasisPoint * doubt.Size(_places[bucket], trade.StrikeOffset)) / BasisPoint;

    private IEnumerable<(int, double?)> Measured(Exposure trade, RiskBucketsRow buckets)
    {
        Dictionary<int, double>? impacts = null;
        for (var i = 0; i < buckets.Numbers.Length; i++)
        {
            if (_byBucket[buckets.Numbers[i]] is not { } warnings)
                continue;

            foreach (var warning in warnings)
            {
                var doubt = (QuoteDoubt)Warnings[warning].Doubt;
                if (!Reaches(doubt, trade))
                    continue;

                impacts ??= [];
                impacts[warning] =
                    impacts.GetValueOrDefault(warning) + Impact(doubt, buckets.Numbers[i], buckets.Amounts[i], trade);
            }
        }

        return impacts?.Select(impact => (impact.Key, (double?)impact.Value)) ?? [];
    }

    // Without buckets a trade is taken to read all of its markets. A trade that lacks them for a failure is a check
    // itself, so it lends its weight only to the slips that may have caused that.
    private IEnumerable<(int, double?)> Unmeasured(Exposure trade)
    {
        if (trade.Price.Status == PriceStatus.Carried)
            return [];

        var hasFailed = _settings.Risk.Sensitivities || trade.Price.Status == PriceStatus.Failed;
        return _byMarket
            .GetOrAdd(MarketUse.Of(trade), ReadBy)
            .Where(warning => Reaches((QuoteDoubt)Warnings[warning].Doubt, trade))
            .Where(warning => !hasFailed || Warnings[warning].Code.Kind().Weight == Weight.IfRead)
            .Select(warning => (warning, (double?)null));
    }

    private IEnumerable<(int, double?)> CurveSlips(Exposure trade) =>
        from warning in _byMarket.GetOrAdd(MarketUse.Of(trade) with { UsesVols = false }, ReadBy)
        where Warnings[warning].Code.Kind().Weight == Weight.IfRead
        select (warning, (double?)null);

    private IEnumerable<(int, double?)> OfTheBook(PriceRow price) =>
        from warning in _ofTheBook
        let doubt = (BookDoubt)Warnings[warning].Doubt
        where doubt.Reaches(price)
        select (warning, price.Npv is null ? null : doubt.Impact?.Invoke(price));

    private int[] ReadBy(MarketUse use)
    {
        var (market, other) = (
            _settings.Markets.GetValueOrDefault(use.Index),
            _settings.Markets.GetValueOrDefault(use.OtherIndex ?? "")
        );
        string?[] curves = [use.DiscountCurve ?? market?.DiscountCurve, market?.ForwardCurve, other?.ForwardCurve];
        return
        [
            .. _byBucket
                .Where((_, number) => IsRead(_places[number]))
                .SelectMany(warnings => warnings ?? [])
                .Distinct(),
        ];

        bool IsRead(BucketPlace place) =>
            place.Measure == RiskMeasure.Dv01 ? curves.Contains(place.Name) : use.UsesVols && place.Name == use.Index;
    }

    private sealed record MarketUse(string Index, string? OtherIndex, string? DiscountCurve, bool UsesVols)
    {
        public static MarketUse Of(Exposure exposure) =>
            new(
                exposure.Trade.Index,
                exposure.Trade.OtherIndex,
                exposure.Trade.DiscountCurve,
                exposure.Engine?.Engine.UsesVolQuotes == true
            );
    }
}
