using BatchValuation.Analytics.Numerics;
using BatchValuation.Analytics.Volatility;
using MathNet.Numerics.LinearAlgebra;

namespace BatchValuation.Analytics.Engines.LocalVol;

/// <summary>
/// The normal vols nearest to a smile's, by least squares, that hold no arbitrage: each butterfly of neighbouring
/// strikes, and the spread at either end, has a price. A fit of the quotes themselves would chase an infinite local
/// vol, and stop anywhere.
/// </summary>
/// <param name="margin">
/// The least density for its time value, as a share of a flat smile's at the money. It keeps the local vol finite.
/// </param>
internal sealed class ArbitrageFreeQuotes(
    double forward,
    double expiry,
    double[] strikes,
    double[] quotes,
    double margin
)
{
    /// <exception cref="ValuationException">The search did not settle.</exception>
    public double[] Nearest()
    {
        if (strikes.Length < 2)
            return quotes;
        var target = Vector<double>.Build.DenseOfArray(quotes);
        var vols = target;
        for (var i = 0; i < 500; i++)
        {
            var (slacks, slopes) = Conditions(vols);
            if (i == 0 && slacks.Minimum() >= 0)
                return quotes;
            var move = target + Projection(slacks + (slopes * (target - vols)), slopes) - vols;
            var size = move.PointwiseDivide(vols).InfinityNorm();

            // Large corrections can swing to and fro, which shorter steps damp.
            vols += move * Math.Min(0.2 / size, i < 20 ? 1 : 0.3);
            if (size < 1e-12)
                return [.. vols];
        }

        throw new ValuationException("no smile without arbitrage was found near its quotes");
    }

    // The shortest move that leaves no linearised condition negative, by Murty's (1974) pivots on its multipliers.
    private static Vector<double> Projection(Vector<double> slacks, Matrix<double> slopes)
    {
        List<int> active = [];
        for (var pivots = 0; pivots < 10_000; pivots++)
        {
            var (move, multipliers) = (
                Vector<double>.Build.Dense(slacks.Count),
                Vector<double>.Build.Dense(active.Count)
            );
            if (active.Count > 0)
            {
                var rows = Matrix<double>.Build.DenseOfRowVectors(active.Select(slopes.Row));
                multipliers = rows.TransposeAndMultiply(rows)
                    .LU()
                    .Solve(Vector<double>.Build.Dense(active.Count, i => -slacks[active[i]]));
                move = rows.TransposeThisAndMultiply(multipliers);
            }

            var left = slacks + (slopes * move);
            var wrong = Enumerable
                .Range(0, left.Count)
                .FirstOrDefault(i => active.IndexOf(i) is >= 0 and var at ? multipliers[at] < 0 : left[i] < -1e-13, -1);
            if (wrong < 0)
                return move;
            if (!active.Remove(wrong))
                active.Add(wrong);
        }

        throw new ValuationException("no smile without arbitrage was found near its quotes");
    }

    // For each strike, the log of what its neighbours allow over its own time value. Far-out prices underflow, but
    // their logs do not.
    private (Vector<double> Slacks, Matrix<double> Slopes) Conditions(Vector<double> vols)
    {
        var (n, root) = (strikes.Length, Math.Sqrt(expiry));
        var logs = vols.MapIndexed((i, vol) => Bachelier.LogTimeValue(forward, strikes[i], vol * root));
        var byVol = vols.MapIndexed(
            (i, vol) => 1 / (vol * Normal.Mills(Math.Abs(strikes[i] - forward) / (vol * root)).Remainder)
        );
        var (slacks, slopes) = (Vector<double>.Build.Dense(n), Matrix<double>.Build.Dense(n, n));
        for (var i = 0; i < n; i++)
        {
            var (below, above, deviation) = (i == 0 ? 1 : i - 1, i == n - 1 ? n - 2 : i + 1, quotes[i] * root);
            var (down, up) = (Math.Abs(strikes[i] - strikes[below]), Math.Abs(strikes[above] - strikes[i]));
            var (share, room) = (
                up / (down + up),
                below == above ? up / deviation : 0.5 * down * up / (deviation * deviation)
            );

            // In terms of the option that is out of the money at this strike, or at an end, the one that fades beyond
            // it.
            var type = i == n - 1 || (i > 0 && strikes[i] >= forward) ? OptionType.Call : OptionType.Put;
            var logKink = Math.Log(
                Math.Max((share * Intrinsic(below)) + ((1 - share) * Intrinsic(above)) - Intrinsic(i), 0)
            );
            var top = Math.Max(logKink, Math.Max(logs[below], logs[above]));
            var (lower, upper) = (share * Math.Exp(logs[below] - top), (1 - share) * Math.Exp(logs[above] - top));
            var sum = lower + upper + Math.Exp(logKink - top);
            slacks[i] = top + Math.Log(sum / (1 + (margin * room))) - logs[i];
            slopes[i, i] = -byVol[i];
            slopes[i, below] += lower / sum * byVol[below];
            slopes[i, above] += upper / sum * byVol[above];

            double Intrinsic(int at) => TimeValue.Intrinsic(type, forward, strikes[at]);
        }

        return (slacks, slopes);
    }
}
