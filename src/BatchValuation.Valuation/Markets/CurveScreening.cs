using BatchValuation.Analytics;
using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Inputs;
using MathNet.Numerics.Statistics;

namespace BatchValuation.Valuation.Markets;

/// <param name="Finding">What is odd about it, to follow "the quote".</param>
internal sealed record SlippedQuote(CurveQuote Quote, string Finding)
{
    public string Name => $"{Quote.Tenor} {Quote.Instrument.Name()}";

    public override string ToString() =>
        $"the {Name} quote of {(Quote.Rate is { } rate ? $"{100 * rate:0.####}%" : Quote.DiscountFactor)} {Finding}";
}

/// <summary>Sets a curve's quotes against their neighbours, and against the days before.</summary>
internal sealed class CurveScreening(IEnumerable<CurveQuote> today, IEnumerable<CurveQuote> earlier, double tolerance)
{
    // No policy decision or crisis has moved the whole of a major currency's curve this far in a day.
    private const double Jump = 0.01;

    private readonly List<Dictionary<(CurveInstrumentType, CurveTerm), CurveQuote>> _days =
    [
        .. earlier.GroupBy(q => q.Date).OrderByDescending(day => day.Key).Take(2).Select(day => day.ToDictionary(Key)),
    ];

    public List<SlippedQuote> Slips() =>
        [.. today.GroupBy(q => q.Instrument).OrderBy(kind => kind.Key).SelectMany(kind => Slips(Line(kind)))];

    /// <summary>What is odd about the curve as a whole; null for nothing.</summary>
    public Notice? AsAWhole()
    {
        if (_days is not [var last, ..])
            return null;
        var (since, pairs) = (last.Values.First().Date, Pairs(today, last));
        if (
            pairs.Length == today.Count()
            && Array.TrueForAll(pairs, p => (p.Now.Rate, p.Now.DiscountFactor) == (p.Then.Rate, p.Then.DiscountFactor))
        )
            return new Notice("curve-unchanged", $"all {pairs.Length} quotes are unchanged since {since:O}");

        var move = pairs.Select(p => Point(p.Now).Rate - Point(p.Then).Rate).Median();
        return Math.Abs(move) > Jump
            ? new Notice("curve-jump", $"its quotes have moved by a median of {1e4 * move:0} bp since {since:O}")
            : null;
    }

    private static (CurveInstrumentType, CurveTerm) Key(CurveQuote quote) => (quote.Instrument, quote.Tenor);

    // A quote that shares its maturity with another, or has none left, fails the bootstrap by name.
    private static CurveQuote[] Line(IEnumerable<CurveQuote> quotes) =>
        [.. quotes.Where(q => Years(q) > 0).DistinctBy(Years).OrderBy(Years)];

    private static double Years(CurveQuote quote) => quote.Date.YearsTo(quote.Tenor.End(quote.Date));

    private static RatePoint Point(CurveQuote quote) =>
        new(Years(quote), quote.Rate ?? (-Math.Log(quote.DiscountFactor!.Value) / Years(quote)));

    private static (CurveQuote Now, CurveQuote Then)[] Pairs(
        IEnumerable<CurveQuote> quotes,
        Dictionary<(CurveInstrumentType, CurveTerm), CurveQuote> day
    ) => [.. quotes.Where(q => day.ContainsKey(Key(q))).Select(q => (q, day[Key(q)]))];

    private static string Sign(CurveOutlier outlier) => outlier.HasLostSign ? ", as if it had lost its sign" : "";

    private List<SlippedQuote> Slips(CurveQuote[] line)
    {
        var misshapen = OutOfShape(line);
        if (_days is not [var last, ..])
            return misshapen;

        // The moves point to the culprit more surely than the shape, so the shape is judged without them.
        var moved = MovedAlone(line, last).FindAll(slip => !IsCorrection(slip.Quote, line, misshapen));
        if (moved.Count == 0)
            return misshapen;

        // The gap that a culprit leaves can make its neighbours look odd.
        var places = moved.ConvertAll(slip => Array.IndexOf(line, slip.Quote));
        var others = OutOfShape([.. line.Except(moved.Select(slip => slip.Quote))]);
        return
        [
            .. moved,
            .. others.Where(slip => !places.Exists(place => Math.Abs(Array.IndexOf(line, slip.Quote) - place) == 1)),
        ];
    }

    // It has only come back from a slip of the last day.
    private bool IsCorrection(CurveQuote quote, CurveQuote[] line, List<SlippedQuote> misshapen)
    {
        if (misshapen.Exists(slip => slip.Quote == quote))
            return false;
        var wasMisshapen = OutOfShape(Line(_days[0].Values.Where(q => q.Instrument == quote.Instrument)))
            .Exists(slip => Key(slip.Quote) == Key(quote));
        return wasMisshapen
            || (
                _days is [_, var before]
                && before.ContainsKey(Key(quote))
                && !MovedAlone(line, before).Exists(slip => slip.Quote == quote)
            );
    }

    private List<SlippedQuote> OutOfShape(CurveQuote[] line) =>
        CurveOutliers
            .InShape(Array.ConvertAll(line, Point), tolerance)
            .ConvertAll(outlier => new SlippedQuote(
                line[outlier.Place],
                $"lies {1e4 * Math.Abs(outlier.Gap):0} bp {(outlier.Gap > 0 ? "above" : "below")} what its neighbours allow{Sign(outlier)}"
            ));

    private List<SlippedQuote> MovedAlone(
        CurveQuote[] line,
        Dictionary<(CurveInstrumentType, CurveTerm), CurveQuote> day
    )
    {
        var pairs = Pairs(line, day);
        var outliers = CurveOutliers.InMoves(
            Array.ConvertAll(pairs, p => Point(p.Now)),
            Array.ConvertAll(pairs, p => Point(p.Then)),
            tolerance
        );
        return outliers.ConvertAll(outlier => new SlippedQuote(
            pairs[outlier.Place].Now,
            $"has moved {1e4 * outlier.Gap:+0;-0} bp apart from its neighbours since {pairs[outlier.Place].Then.Date:O}{Sign(outlier)}"
        ));
    }
}
