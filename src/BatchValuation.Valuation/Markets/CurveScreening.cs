using BatchValuation.Analytics;
using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Inputs;
using MathNet.Numerics.Statistics;

namespace BatchValuation.Valuation.Markets;

/// <param name="Gap">How far it is out of line, as a rate.</param>
/// <param name="Finding">What is odd about it, to follow "the quote".</param>
internal sealed record SuspectQuote(CurveQuote Quote, double Gap, string Finding)
{
    /// <summary>Its neighbours are too far apart to be sure which of them is wrong.</summary>
    public bool IsInDoubt { get; init; }

    public string Name => $"{Quote.Tenor} {Quote.Instrument.Name()}";

    public override string ToString() =>
        $"the {Name} quote of {(Quote.Rate is { } rate ? $"{100 * rate:0.####}%" : Quote.DiscountFactor ?? Quote.Price)} {Finding}";
}

/// <summary>Sets a curve's quotes against their neighbours, and against the days before.</summary>
internal sealed class CurveScreening(IEnumerable<CurveQuote> today, IEnumerable<CurveQuote> earlier, double tolerance)
{
    // No policy decision or crisis has moved the whole of a major currency's curve this far in a day.
    private const double Jump = 0.01;

    // About what a curve moves in a day.
    private const double UsualMove = 5e-4;

    private readonly List<Dictionary<(CurveInstrumentType, CurveTerm), CurveQuote>> _days =
    [
        .. earlier.GroupBy(q => q.Date).OrderByDescending(day => day.Key).Take(2).Select(day => day.ToDictionary(Key)),
    ];

    public List<SuspectQuote> Outliers()
    {
        var misshapen = OutOfShape(today);
        if (_days is not [var last, ..])
            return misshapen;

        // Daily moves locate a bad quote more surely than the shape does, so the shape is judged without those moves.
        var moved = MovedAlone(last).FindAll(move => !IsCorrection(move.Quote, misshapen));
        var undone = moved.ToDictionary(move => move.Quote, move => move.Gap);
        return [.. moved, .. OutOfShape(today, undone).Where(suspect => !undone.ContainsKey(suspect.Quote))];
    }

    /// <summary>What is odd about the curve as a whole; null for nothing.</summary>
    public Notice? WholeCurveNotice()
    {
        if (_days is not [var last, ..])
            return null;
        var (since, pairs) = (last.Values.First().Date, Pairs(today, last));
        if (
            pairs.Length == today.Count()
            && Array.TrueForAll(pairs, p =>
                (p.Now.QuotedRate(), p.Now.DiscountFactor) == (p.Then.QuotedRate(), p.Then.DiscountFactor)
            )
        )
        {
            return new Notice(WarningCode.CurveUnchanged, $"all {pairs.Length} quotes are unchanged since {since:O}")
            {
                Doubt = UsualMove,
            };
        }

        var move = pairs.Select(p => Point(p.Now).Rate - Point(p.Then).Rate).Median();
        return Math.Abs(move) > Jump
            ? new Notice(
                WarningCode.CurveJump,
                $"its quotes have moved by a median of {1e4 * move:0} bp since {since:O}"
            )
            {
                Doubt = move,
            }
            : null;
    }

    private static (CurveInstrumentType, CurveTerm) Key(CurveQuote quote) => (quote.Instrument, quote.Tenor);

    // A quote that shares its maturity with another, or has none left, fails the bootstrap by name.
    private static CurveQuote[] Line(IEnumerable<CurveQuote> quotes) =>
        [.. quotes.Where(q => Years(q) > 0).DistinctBy(Years).OrderBy(Years)];

    private static double Years(CurveQuote quote) => quote.Date.YearsTo(quote.End());

    private static RatePoint Point(CurveQuote quote) => new(Years(quote), quote.AsRate());

    private static (CurveQuote Now, CurveQuote Then)[] Pairs(
        IEnumerable<CurveQuote> quotes,
        Dictionary<(CurveInstrumentType, CurveTerm), CurveQuote> day
    ) => [.. quotes.Where(q => day.ContainsKey(Key(q))).Select(q => (q, day[Key(q)]))];

    private static string Sign(CurveOutlier outlier) => outlier.HasLostSign ? ", as if it had lost its sign" : "";

    // Whether the quote has only moved back from a bad value on the day before.
    private bool IsCorrection(CurveQuote quote, List<SuspectQuote> misshapen)
    {
        if (misshapen.Exists(suspect => suspect.Quote == quote))
            return false;
        var wasMisshapen = OutOfShape(_days[0].Values).Exists(suspect => Key(suspect.Quote) == Key(quote));
        return wasMisshapen
            || (
                _days is [_, var before]
                && before.ContainsKey(Key(quote))
                && !MovedAlone(before).Exists(move => move.Quote == quote)
            );
    }

    // Par rates from spot lie on one line. So do the rates of each other kind of instrument.
    private static (CurveInstrumentType, string?) Kind(CurveQuote quote) =>
        quote.Instrument switch
        {
            CurveInstrumentType.Ois when quote.Tenor.From is not null => (CurveInstrumentType.Ois, null),
            CurveInstrumentType.Deposit or CurveInstrumentType.Ois => (CurveInstrumentType.Swap, null),
            _ => (quote.Instrument, quote.Against),
        };

    private List<SuspectQuote> OutOfShape(
        IEnumerable<CurveQuote> quotes,
        Dictionary<CurveQuote, double>? undone = null
    ) =>
        [
            .. from kind in quotes.GroupBy(Kind).OrderBy(kind => kind.Key)
            let line = Line(kind)
            let points = Array.ConvertAll(line, q =>
                Point(q) with
                {
                    Rate = Point(q).Rate - (undone?.GetValueOrDefault(q) ?? 0),
                }
            )
            from outlier in CurveOutliers.InShape(points, tolerance)
            let isSparse = CurveOutliers.IsSparse(points, outlier.Place)
            let finding = $"lies {1e4 * Math.Abs(outlier.Gap):0} bp {(outlier.Gap > 0 ? "above" : "below")} what its neighbours allow"
            select new SuspectQuote(
                line[outlier.Place],
                outlier.Gap,
                finding + Sign(outlier) + (isSparse ? ", unless one of them has slipped" : "")
            )
            {
                IsInDoubt = isSparse,
            },
        ];

    private List<SuspectQuote> MovedAlone(Dictionary<(CurveInstrumentType, CurveTerm), CurveQuote> day) =>
        [
            .. from kind in today.GroupBy(Kind).OrderBy(kind => kind.Key)
            let pairs = Pairs(Line(kind), day)
            from outlier in CurveOutliers.InMoves(
                Array.ConvertAll(pairs, p => Point(p.Now)),
                Array.ConvertAll(pairs, p => Point(p.Then)),
                tolerance
            )
            let pair = pairs[outlier.Place]
            let finding = $"has moved {1e4 * outlier.Gap:+0;-0} bp apart from its neighbours since {pair.Then.Date:O}"
            select new SuspectQuote(pair.Now, outlier.Gap, finding + Sign(outlier)),
        ];
}
