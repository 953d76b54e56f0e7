using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Smiles;

/// <summary>A vol that lies grossly outside what its neighbours allow.</summary>
/// <param name="Place">Its position in the list that was searched.</param>
/// <param name="Gap">How far outside, in normal vol and with its sign.</param>
internal readonly record struct Outlier(int Place, double Gap);

/// <summary>
/// Finds gross outliers among normal vols. The test is of shape alone, so it does not depend on the formula or on beta:
/// a vol may lie anywhere between the chord of its neighbours and the lines drawn on from either side, which allows a
/// kink.
/// </summary>
internal static class Outliers
{
    public const int FewestQuotes = 5;

    // Where vols are high, so is their noise.
    private const double Share = 0.15;

    /// <param name="offsets">Strikes less the forward, rising.</param>
    public static List<Outlier> InSmile(double[] offsets, double[] vols, double tolerance)
    {
        List<Outlier> found = [];
        if (vols.Length < FewestQuotes)
            return found;
        var line = new Line([.. Enumerable.Range(0, vols.Length)], offsets, vols, tolerance);
        while (line.Places.Length >= FewestQuotes && 3 * (found.Count + 1) <= vols.Length)
        {
            // A bad quote makes its neighbours look bad too. The outlier is the one without which the rest bend least.
            var suspects = Enumerable.Range(0, line.Places.Length).Where(i => line.Gap(i) != 0).ToList();
            if (suspects.Count == 0 || IsSabrShaped(line))
                break;
            var worst = suspects.MinBy(i => line.Without(i).Bending());
            found.Add(new Outlier(line.Places[worst], line.Gap(worst)));
            line = line.Without(worst);
        }

        return found;
    }

    /// <summary>
    /// An ATM vol must be out of line, to the same side, along both its expiry and its tenor; or inside the only line
    /// there is.
    /// </summary>
    public static List<Outlier> InMatrix(
        IReadOnlyList<(double Expiry, double Tenor, double Vol, double Tolerance)> nodes
    )
    {
        List<Outlier> found = [];
        while (5 * (found.Count + 1) <= nodes.Count)
        {
            var (byExpiry, byTenor) = (
                Along(i => nodes[i].Tenor, i => nodes[i].Expiry),
                Along(i => nodes[i].Expiry, i => nodes[i].Tenor)
            );
            var worst = byExpiry
                .Zip(byTenor, Agreed)
                .Select((gap, i) => new Outlier(i, gap))
                .MaxBy(outlier => Math.Abs(outlier.Gap));
            if (worst.Gap == 0)
                break;
            found.Add(worst);
        }

        return found;

        (double Gap, bool IsInner)?[] Along(Func<int, double> shared, Func<int, double> position)
        {
            var verdicts = new (double, bool)?[nodes.Count];
            foreach (
                var group in Enumerable
                    .Range(0, nodes.Count)
                    .Except(found.Select(outlier => outlier.Place))
                    .GroupBy(shared)
            )
            {
                int[] places = [.. group.OrderBy(position)];
                var line = new Line(
                    places,
                    Array.ConvertAll(places, i => Math.Log(position(i))),
                    Array.ConvertAll(places, i => nodes[i].Vol),
                    0
                );
                for (var i = 0; i < places.Length && places.Length >= FewestQuotes - 1; i++)
                {
                    verdicts[places[i]] = (
                        line.Gap(i, nodes[places[i]].Tolerance),
                        places.Length >= FewestQuotes && i > 0 && i < places.Length - 1
                    );
                }
            }

            return verdicts;
        }

        static double Agreed((double Gap, bool IsInner)? one, (double Gap, bool IsInner)? other) =>
            (one, other) switch
            {
                ({ } a, { } b) => a.Gap * b.Gap > 0 ? double.MinMagnitude(a.Gap, b.Gap) : 0,
                _ => (one ?? other) is { IsInner: true } only ? only.Gap : 0,
            };
    }

    // A very sharp smile with few strikes can fail the test of shape and still be sound.
    private static bool IsSabrShaped(Line line)
    {
        if (!Array.TrueForAll(line.Y, vol => vol > 0))
            return false;
        const double Instant = 0.01;
        var target = new FitTarget(0, Instant, 0, line.X, line.Y, Array.ConvertAll(line.Y, _ => 1.0), null);
        return Math.Sqrt(SabrFitter.Fit(SabrFormula.Normal, 0, target).SumOfSquares) < line.Tolerance / 3;
    }

    private sealed record Line(int[] Places, double[] X, double[] Y, double Tolerance)
    {
        private readonly double _median = Y.Order().ElementAt(Y.Length / 2);

        public Line Without(int i) =>
            new(
                [.. Places[..i], .. Places[(i + 1)..]],
                [.. X[..i], .. X[(i + 1)..]],
                [.. Y[..i], .. Y[(i + 1)..]],
                Tolerance
            );

        public double Bending() =>
            Enumerable.Range(1, X.Length - 2).Sum(i => Math.Abs(Slope(i, i + 1) - Slope(i - 1, i)));

        public double Gap(int i) => Gap(i, Tolerance);

        // Zero within the tolerance.
        public double Gap(int i, double tolerance)
        {
            double a,
                b,
                c,
                stretch = 1;
            if (i > 0 && i < X.Length - 1)
            {
                a = Extrapolated(i - 1, i + 1, i);
                (b, c) = (
                    i > 1 ? Extrapolated(i - 1, i - 2, i) : a,
                    i < X.Length - 2 ? Extrapolated(i + 1, i + 2, i) : a
                );
            }
            else
            {
                // An end has one side only: it may go on flat, straight or curved, and the further it lies the less is
                // known.
                var (first, second, third) = i == 0 ? (1, 2, 3) : (i - 1, i - 2, i - 3);
                (a, b) = (Y[first], Extrapolated(first, second, i));
                c =
                    b
                    + (
                        (Slope(first, second) - Slope(second, third))
                        / (X[first] - X[third])
                        * (X[i] - X[first])
                        * (X[i] - X[second])
                    );
                stretch = Math.Max(2, (X[i] - X[first]) / (X[first] - X[second]));
            }

            var gap = Y[i] - Math.Clamp(Y[i], Math.Min(a, Math.Min(b, c)), Math.Max(a, Math.Max(b, c)));
            return Math.Abs(gap) > stretch * Math.Max(tolerance, Share * _median) ? gap : 0;
        }

        private double Slope(int from, int to) => (Y[to] - Y[from]) / (X[to] - X[from]);

        private double Extrapolated(int from, int through, int to) =>
            Y[from] + (Slope(from, through) * (X[to] - X[from]));
    }
}
