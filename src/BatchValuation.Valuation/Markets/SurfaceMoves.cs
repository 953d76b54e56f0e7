using BatchValuation.Analytics;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Results;
using MathNet.Numerics.Statistics;

namespace BatchValuation.Valuation.Markets;

/// <summary>Finds a surface, or a whole slice of one, that has jumped since its last day.</summary>
internal static class SurfaceMoves
{
    private const double SurfaceRatio = 1.3;

    // Black vols also move with the rates, and steeply so near zero.
    private const double BlackSurfaceRatio = 1.45;
    private const double SliceRatio = 1.15;

    // News can move the short end this much more than the whole.
    private const double FromTheWholeRatio = 1.35;

    public static IEnumerable<WarningRow> Warnings(MarketData data) =>
        [
            .. Jumps(SmileKind.Swaption, data.SwaptionVols.Select(Of), data.PreviousSwaptionVols.Select(Of)),
            .. Jumps(SmileKind.Caplet, data.CapVols.Select(Of), data.PreviousCapVols.Select(Of)),
        ];

    private static Quote Of(SwaptionVol q) =>
        new(new Place(q.Index, q.Expiry, q.Tenor, q.Offset, q.Strike, q.VolType, q.Shift ?? 0), q.Date, q.Vol);

    private static Quote Of(CapVol q) =>
        new(new Place(q.Index, q.Maturity, default, null, q.Strike, q.VolType, q.Shift ?? 0), q.Date, q.Vol);

    private static IEnumerable<WarningRow> Jumps(SmileKind kind, IEnumerable<Quote> today, IEnumerable<Quote> earlier)
    {
        var before = earlier.ToLookup(quote => quote.Place.Index);
        foreach (
            var now in today
                .GroupBy(quote => quote.Place.Index)
                .Where(now => before.Contains(now.Key))
                .OrderBy(now => now.Key, StringComparer.Ordinal)
        )
        {
            var since = before[now.Key].Max(quote => quote.Date);
            var moves = now.Join(
                    before[now.Key].Where(q => q.Date == since),
                    q => q.Place,
                    q => q.Place,
                    (a, b) => new Move(a.Place, Math.Log(a.Vol / b.Vol))
                )
                .ToList();
            foreach (var (finding, log, within) in Findings(kind, moves))
            {
                yield return new UnweighedWarning(
                    WarningCode.SurfaceJump,
                    $"{now.Key} {kind.Name()}",
                    $"{finding} since {since:O}",
                    QuoteDoubt.OfSurface(now.Key, kind, 1 - Math.Exp(-log), place => within(place.Expiry, place.Tenor))
                );
            }
        }
    }

    private static IEnumerable<Jump> Findings(SmileKind kind, List<Move> moves)
    {
        var whole = moves.Select(move => move.Log).Median();
        if (
            Math.Abs(whole)
            > Math.Log(moves.TrueForAll(move => move.Place.Type == VolType.Normal) ? SurfaceRatio : BlackSurfaceRatio)
        )
        {
            return [new Jump($"its vols have moved by a median of {Percent(whole)}", whole, (_, _) => true)];
        }

        return kind == SmileKind.Caplet
            ? Slices("maturity", moves, whole, (maturity, _) => maturity)
            :
            [
                .. Slices("expiry", moves, whole, (expiry, _) => expiry),
                .. Slices("tenor", moves, whole, (_, tenor) => tenor),
                .. Nodes(moves),
            ];
    }

    private static IEnumerable<Jump> Nodes(List<Move> moves)
    {
        var nodes = moves
            .GroupBy(
                move => (move.Place.Expiry, move.Place.Tenor),
                (node, own) => (node.Expiry, node.Tenor, Log: own.Select(move => move.Log).Median())
            )
            .ToList();
        var rows = nodes
            .GroupBy(node => node.Expiry)
            .ToDictionary(row => row.Key, row => row.Select(node => node.Log).Median());
        var columns = nodes
            .GroupBy(node => node.Tenor)
            .ToDictionary(column => column.Key, column => column.Select(node => node.Log).Median());
        return from node in nodes
            let alone = Beyond(node.Log, rows[node.Expiry], columns[node.Tenor])
            where node.Expiry.Years >= 1 && Math.Abs(alone) > Math.Log(SliceRatio)
            select new Jump(
                $"the {node.Expiry}x{node.Tenor} node has moved by {Percent(alone)} apart from its expiry and its tenor",
                alone,
                (expiry, tenor) => (expiry, tenor) == (node.Expiry, node.Tenor)
            );
    }

    private static double Beyond(double move, double one, double other) =>
        move - Math.Clamp(move, Math.Min(one, other), Math.Max(one, other));

    private static IEnumerable<Jump> Slices(
        string axis,
        List<Move> moves,
        double whole,
        Func<Tenor, Tenor, Tenor> sliceOf
    )
    {
        var slices = moves
            .GroupBy(
                move => sliceOf(move.Place.Expiry, move.Place.Tenor),
                (slice, own) => (Slice: slice, Log: own.Select(move => move.Log).Median())
            )
            .OrderBy(s => s.Slice)
            .ToList();
        for (var i = 0; i < slices.Count && slices.Count > 2; i++)
        {
            // The shortest slice often moves alone in a sound market.
            var alone =
                i == 0 ? 0 : Beyond(slices[i].Log, slices[i - 1].Log, slices[i + 1 < slices.Count ? i + 1 : i - 2].Log);
            if (Math.Abs(alone) > Math.Log(SliceRatio))
                yield return Moved(slices[i].Slice, alone, "its neighbours");
            else if (Math.Abs(slices[i].Log - whole) > Math.Log(FromTheWholeRatio))
                yield return Moved(slices[i].Slice, slices[i].Log - whole, "the rest");
        }

        Jump Moved(Tenor slice, double log, string others) =>
            new($"the whole {slice} {axis} has moved by {Percent(log)} apart from {others}", log, (expiry, tenor) =>
                sliceOf(expiry, tenor) == slice
            );
    }

    private static string Percent(double log) => $"{100 * (Math.Exp(log) - 1):+0;-0}%";

    private readonly record struct Place(
        string Index,
        Tenor Expiry,
        Tenor Tenor,
        double? Offset,
        double? Strike,
        VolType Type,
        double Shift
    );

    /// <param name="Within">Whether a node, by its expiry and tenor, is among those that have moved.</param>
    private sealed record Jump(string Finding, double Log, Func<Tenor, Tenor, bool> Within);

    private readonly record struct Quote(Place Place, DateOnly Date, double Vol);

    private readonly record struct Move(Place Place, double Log);
}
