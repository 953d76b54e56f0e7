using MathNet.Numerics.Statistics;

namespace BatchValuation.Analytics.Smiles;

/// <param name="Slice">Where its slice lies along the axis that is searched, in years.</param>
/// <param name="Across">Its place within the slice. Only vols at equal places are compared.</param>
internal readonly record struct SliceVol(double Slice, double Across, double Vol);

/// <param name="Ratio">The ratio of its vols to those of the neighbour that is nearer in level.</param>
/// <param name="IsCertain">No market has such a shape. Otherwise it is merely rare.</param>
internal readonly record struct SliceOutlier(double Slice, double Ratio, bool IsCertain)
{
    public string Finding => $"lies {100 * Math.Abs(Ratio - 1):0}% {(Ratio > 1 ? "above" : "below")}";
}

/// <summary>
/// Finds a whole expiry, tenor or cap maturity whose level is wrong, which no test of a single vol can see.
/// </summary>
internal static class SliceOutliers
{
    private const int FewestSlices = 3;
    private const int LongestRareRun = 2;
    private const double InnerRatio = 1.25;

    // With rates pinned near zero, the shortest tenor or cap really does have half the vol of the next.
    private const double ShortEndRatio = 1.9;
    private const double LongEndRatio = 1.4;
    private const double CertainEndRatio = 4;

    public static List<SliceOutlier> Of(IEnumerable<SliceVol> vols)
    {
        var slices = vols.Where(v => v.Vol > 0)
            .GroupBy(v => v.Slice)
            .OrderBy(slice => slice.Key)
            .Select(slice => new Slice(
                slice.Key,
                slice.DistinctBy(v => v.Across).ToDictionary(v => v.Across, v => Math.Log(v.Vol))
            ))
            .ToList();
        List<SliceOutlier> found = [];
        while (slices.Count >= FewestSlices && found.Count <= slices.Count / 4)
        {
            var suspects = (
                from length in Enumerable.Range(1, slices.Count / 2)
                from first in Enumerable.Range(0, slices.Count - length + 1)
                let verdict = Judge(slices, first, first + length - 1)
                where verdict is not null && (length <= LongestRareRun || verdict.Value.IsCertain)
                select (First: first, Length: length, Verdict: verdict.Value)
            ).ToList();
            if (suspects.Count == 0)
                break;

            // A penalty for each slice prefers the shortest run that explains the roughness.
            var (start, count, worst) = suspects.MinBy(run =>
                Roughness([.. slices[..run.First], .. slices[(run.First + run.Length)..]])
                + (run.Length * Math.Log(ShortEndRatio))
            );
            found.AddRange(slices.GetRange(start, count).Select(slice => worst with { Slice = slice.Years }));
            slices.RemoveRange(start, count);
        }

        return found;
    }

    // Neighbouring slices may be wrong together, so a run of them is judged against the slices around it.
    private static SliceOutlier? Judge(List<Slice> slices, int first, int last)
    {
        if (first > 0 && last < slices.Count - 1)
        {
            var (left, right) = (slices[first].Over(slices[first - 1]), slices[last].Over(slices[last + 1]));
            var gap = left * right > 0 ? double.MinMagnitude(left, right) : 0;
            return Math.Abs(gap) > Math.Log(InnerRatio)
                ? new SliceOutlier(slices[first].Years, Math.Exp(gap), Math.Abs(gap) > 2 * Math.Log(InnerRatio))
                : null;
        }

        var (edge, next) = first == 0 ? (slices[last], slices[last + 1]) : (slices[first], slices[first - 1]);
        var (step, reach) = (edge.Over(next), Math.Max(1, Math.Abs(Math.Log(edge.Years / next.Years)) / Math.Log(3)));
        var isOdd = Math.Abs(step) > reach * Math.Log(first == 0 ? ShortEndRatio : LongEndRatio);
        return isOdd
            ? new SliceOutlier(edge.Years, Math.Exp(step), Math.Abs(step) > reach * Math.Log(CertainEndRatio))
            : null;
    }

    private static double Roughness(List<Slice> slices) =>
        slices.Zip(slices.Skip(1), (one, next) => Math.Abs(one.Over(next))).Where(double.IsFinite).Sum();

    private sealed record Slice(double Years, Dictionary<double, double> LogVols)
    {
        // The median log ratio; NaN where they have no place in common.
        public double Over(Slice other) =>
            LogVols
                .Where(own => other.LogVols.ContainsKey(own.Key))
                .Select(own => own.Value - other.LogVols[own.Key])
                .Median();
    }
}
