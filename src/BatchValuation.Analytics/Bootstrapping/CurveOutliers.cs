namespace BatchValuation.Analytics.Bootstrapping;

/// <summary>One quote as a rate: a par rate, or the zero rate of a discount factor.</summary>
internal readonly record struct RatePoint(double Years, double Rate);

/// <param name="Gap">How far it lies from where its neighbours put it, with its sign.</param>
internal readonly record struct CurveOutlier(int Place, double Gap, bool HasLostSign = false);

/// <summary>Finds outliers among one curve's quotes of one instrument, by rising maturity.</summary>
internal static class CurveOutliers
{
    private const int FewestPoints = 4;

    // Up to here, policy meetings put steps into a sound curve.
    private const double ShortEnd = 1.9;
    private const double LongEnd = 12;

    // Government curves carry a premium of up to 45 bp at 20 years, where that is the only quote between 10 and 30.
    private const double Hump = 0.003;

    private const double LeastLostSign = 0.0003;

    /// <summary>The quotes that do not fit their neighbours.</summary>
    public static List<CurveOutlier> InShape(RatePoint[] points, double tolerance) =>
        Search(points, tolerance, FewestPoints, ShapeGap, Leeway, (line, i) =>
            IsMirrored(line, i, line[i].Rate) && HasOddSign(line, i)
        );

    /// <summary>The quotes that have moved alone. Both days have the same maturities.</summary>
    public static List<CurveOutlier> InMoves(RatePoint[] today, RatePoint[] before, double tolerance)
    {
        RatePoint[] moves = [.. today.Zip(before, (now, then) => now with { Rate = now.Rate - then.Rate })];
        var turned = today
            .Where((now, i) => now.Rate * before[i].Rate < 0)
            .ToDictionary(now => now.Years, now => now.Rate);
        return Search(moves, tolerance, FewestPoints - 1, MoveGap, MoveLeeway, (line, i) =>
            turned.TryGetValue(line[i].Years, out var rate) && IsMirrored(line, i, rate)
        );
    }

    /// <summary>Whether an inner quote's neighbours are as far apart as 2 and 10 years are.</summary>
    public static bool IsSparse(RatePoint[] line, int i) =>
        !IsEnd(line, i) && line[i].Years > ShortEnd && line[i + 1].Years > 3.5 * line[i - 1].Years;

    // A bad quote makes its neighbours look bad too. The outlier is the one without which the rest fit best.
    private static List<CurveOutlier> Search(
        RatePoint[] points,
        double tolerance,
        int fewest,
        Func<RatePoint[], int, double> gap,
        Func<RatePoint[], int, double> leeway,
        Func<RatePoint[], int, bool> hasLostSign
    )
    {
        List<CurveOutlier> found = [];
        var places = Enumerable.Range(0, points.Length).ToList();
        while (points.Length >= fewest && found.Count <= places.Count / 3)
        {
            var suspects = Enumerable
                .Range(0, points.Length)
                .Where(i => Severity(points, i) > 1 || hasLostSign(points, i))
                .ToList();
            if (suspects.Count == 0)
                break;

            // An end has a wide tolerance, so an error in it shows first at its neighbour.
            var ends = new[] { (End: 0, Beside: 1), (End: points.Length - 1, Beside: points.Length - 2) };
            suspects.AddRange(
                ends.Where(pair => suspects.Contains(pair.Beside) && Severity(points, pair.End) > 0.5)
                    .Select(pair => pair.End)
                    .ToList()
            );
            var worst = suspects.MinBy(i => Misfit(Without(points, i)));
            found.Add(new CurveOutlier(places[worst], gap(points, worst), hasLostSign(points, worst)));
            points = Without(points, worst);
            places.RemoveAt(worst);
        }

        return found;

        double Severity(RatePoint[] line, int i) => Math.Abs(gap(line, i)) / (tolerance * leeway(line, i));

        double Misfit(RatePoint[] line) => Enumerable.Range(0, line.Length).Sum(i => Math.Pow(Severity(line, i), 2));
    }

    // Near zero, a wrong sign is within the tolerance. It shows in that the opposite sign fits far better.
    private static bool IsMirrored(RatePoint[] line, int i, double rate)
    {
        if (IsEnd(line, i) || line[i].Years < ShortEnd)
            return false;
        var gap = line[i].Rate - Through(line, i, i - 1, i + 1);
        return Math.Abs(gap) > LeastLostSign && Math.Abs(gap - (2 * rate)) < Math.Abs(gap) / 3;
    }

    // Where a curve crosses zero one neighbour has each sign, and its bend must not pass for an error.
    private static bool HasOddSign(RatePoint[] line, int i)
    {
        var (left, right) = (line[i - 1].Rate * line[i].Rate < 0, line[i + 1].Rate * line[i].Rate < 0);
        return (left && right)
            || ((left || right) && Math.Abs(ShapeGap(line, i)) > Math.Max(Math.Abs(line[i].Rate), LeastLostSign));
    }

    private static double Leeway(RatePoint[] line, int i)
    {
        var byMaturity = line[i].Years switch
        {
            < 0.45 => 5,
            < ShortEnd => 2,
            _ => 1,
        };
        return IsEnd(line, i) ? 2.5 * byMaturity : byMaturity;
    }

    // The last quote may have any slope, but it does not move without its neighbours.
    private static double MoveLeeway(RatePoint[] line, int i) => i > 0 && line[i].Years > LongEnd ? 1 : Leeway(line, i);

    private static double MoveGap(RatePoint[] line, int i) =>
        IsEnd(line, i) ? EndGap(line, i) : line[i].Rate - Through(line, i, i - 1, i + 1);

    private static double ShapeGap(RatePoint[] line, int i)
    {
        if (IsEnd(line, i))
            return EndGap(line, i);

        var chord = Through(line, i, i - 1, i + 1);
        var rise = Math.Abs(line[i + 1].Rate - line[i - 1].Rate);

        // Unevenly spaced neighbours can throw a cubic far off.
        var cubic = Math.Clamp(
            Through(line, i, i - 2, i - 1, i + 1, i + 2),
            chord - rise - 0.001,
            chord + rise + 0.001
        );
        List<double> allowed = [cubic, (chord + (2 * cubic)) / 3];
        if (line[i].Years < ShortEnd)
            allowed.AddRange(chord, line[i - 1].Rate, line[i + 1].Rate);
        if (MayBeHump(line, i))
            allowed.AddRange(chord, chord + Hump);
        if (MayBeHump(line, i + 1) && i > 1)
            allowed.Add(Through(line, i, i - 2, i - 1));
        if (MayBeHump(line, i + 2))
            allowed.Add(chord);
        return line[i].Rate - Math.Clamp(line[i].Rate, allowed.Min(), allowed.Max());
    }

    // An end may go on flat, straight, or up to twice as steeply.
    private static double EndGap(RatePoint[] line, int i)
    {
        var (next, further) = i == 0 ? (1, 2) : (i - 1, i - 2);
        if (line.Length < 3)
            return 0;
        var (flat, steep) = (line[next].Rate, (2 * Through(line, i, next, further)) - line[next].Rate);
        var reach = Math.Max(1, Math.Abs(Axis(line[i]) - Axis(line[next])) / 0.3);
        return (line[i].Rate - Math.Clamp(line[i].Rate, Math.Min(flat, steep), Math.Max(flat, steep))) / reach;
    }

    private static bool IsEnd(RatePoint[] line, int i) => i == 0 || i == line.Length - 1;

    private static bool MayBeHump(RatePoint[] line, int i) =>
        i < line.Length - 1 && line[i].Years > 15 && line[i].Years > 1.9 * line[i - 1].Years;

    // Lagrange's polynomial through those of the places that exist.
    private static double Through(RatePoint[] line, int at, params int[] places)
    {
        var known = Array.FindAll(places, i => i >= 0 && i < line.Length);
        return known.Sum(i =>
            known
                .Where(j => j != i)
                .Aggregate(line[i].Rate, (term, j) =>
                    term * (Axis(line[at]) - Axis(line[j])) / (Axis(line[i]) - Axis(line[j]))
                )
        );
    }

    private static double Axis(RatePoint point) => Math.Log(point.Years + 0.25);

    private static RatePoint[] Without(RatePoint[] line, int i) => [.. line[..i], .. line[(i + 1)..]];
}
