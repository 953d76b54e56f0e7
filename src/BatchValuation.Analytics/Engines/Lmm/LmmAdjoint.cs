using System.Numerics;
using BatchValuation.Analytics.Paths;
using static BatchValuation.Analytics.Engines.Lmm.LmmPaths;

namespace BatchValuation.Analytics.Engines.Lmm;

/// <summary>
/// The derivatives of a simulated value by all its inputs, from one pass backwards along each path (Giles and
/// Glasserman, 2006). Each path keeps its exercise date: where the rule is optimal, moving it gains nothing to first
/// order (Piterbarg, 2004).
/// </summary>
internal sealed class LmmAdjoint
{
    private readonly LmmPaths _paths;
    private readonly LmmSteps _slopes;
    private readonly int _count;
    private readonly int[] _stops = new int[PathBlock.Paths];
    private readonly double[] _taken = new double[PathBlock.Paths];

    // By forward or by factor, and by path.
    private readonly Vector<double>[] _byLogOdds;
    private readonly Vector<double>[] _bonds;
    private readonly Vector<double>[] _byShock;
    private readonly Vector<double>[] _byLoading;
    private readonly double _weight;

    private LmmAdjoint(LmmPaths paths, int count)
    {
        (_paths, _slopes, _count) = (paths, paths.Steps.Zero(), paths.Steps.LogOdds.Length);
        (_byLogOdds, _bonds) = (new Vector<double>[_count * Width], new Vector<double>[(_count + 1) * Width]);
        (_byShock, _byLoading) = (new Vector<double>[paths.Factors * Width], new Vector<double>[paths.Factors]);
        _weight = 1.0 / (Simulation.Blocks(count) * PathBlock.Paths);
    }

    public static (Estimate Value, LmmSteps Slopes) Of(LmmModel model, int steps, int paths, ulong seed)
    {
        var adjoint = new LmmAdjoint(new LmmPaths(model, steps, keepsHistory: true), paths);
        return (Simulation.Value(adjoint._paths, paths, seed, adjoint.Add), adjoint._slopes);
    }

    private void Add(PathBlock block, double[] payoffs)
    {
        Simulation.ExerciseDates(block, _paths.Dates, payoffs, _stops);
        Array.Clear(_byLogOdds);
        for (var step = _paths.Shocks.Length - 1; step >= 0; step--)
        {
            if (_paths.Steps.Exercises(step))
                Settle(_paths.Steps.Towards[step], _paths.Shares[step + 1]);
            StepBack(step);
        }

        for (var j = 0; j < _byLogOdds.Length; j++)
            _slopes.LogOdds[j / Width] += Vector.Sum(_byLogOdds[j]);
    }

    private void Settle(int date, Vector<double>[] shares)
    {
        for (var path = 0; path < _taken.Length; path++)
            _taken[path] = _stops[path] == date ? _weight : 0;
        Vectors(_taken).CopyTo(_bonds);
        for (var i = 0; i < _count; i++)
        {
            Array.Copy(_bonds, i * Width, _bonds, (i + 1) * Width, Width);
            _paths.Extend(_bonds.AsSpan((i + 1) * Width, Width), shares, i);
        }

        // A forward lowers every later bond, and its value today raises them.
        var later = Vectors(_taken);
        later.Clear();
        for (var i = _count; i >= 0; i--)
        {
            var (bonds, all) = (Vector<double>.Zero, Vector<double>.Zero);
            for (int w = 0, j = i * Width; w < later.Length; w++, j++)
            {
                if (i < _count)
                    _byLogOdds[j] -= later[w] * shares[j];
                (bonds, all) = (bonds + _bonds[j], all + later[w]);
                later[w] += _bonds[j] * _paths.Steps.Values[date][i];
            }

            _slopes.Values[date][i] += Vector.Sum(bonds);
            if (i < _count)
                _slopes.LogOdds[i] += Vector.Sum(all) * _paths.Shares[0][i * Width][0];
        }
    }

    // The adjoint of a step, from its last forward to its first, taking each one's drift out of the shocks again.
    private void StepBack(int step)
    {
        var (before, after, shocks, factors, width) = (
            _paths.Shares[step],
            _paths.Shares[step + 1],
            _paths.Shocks[step],
            _paths.Factors,
            Width
        );
        var one = Vector<double>.One;
        Array.Clear(_byShock);
        for (var i = _count - 1; i >= _paths.First(step); i--)
        {
            var loadings = _paths.Steps.Loadings[step][(i * factors)..((i + 1) * factors)];
            var variance = loadings.Sum(loading => loading * loading);
            Array.Clear(_byLoading);
            for (int w = 0, j = i * width; w < width; w++, j++)
            {
                var (share, next, byShare) = (before[j], after[j], Vector<double>.Zero);
                for (var f = 0; f < loadings.Length; f++)
                    byShare += _byShock[(f * width) + w] * (0.5 * loadings[f]);
                var (byMove, mean) = (_byLogOdds[j] + (byShare * next * (one - next)), (share + next) * 0.5);
                for (int f = 0, k = w; f < loadings.Length; f++, k += width)
                {
                    shocks[k] -= mean * loadings[f];
                    _byLoading[f] +=
                        (byMove * (shocks[k] + ((share + share - one) * loadings[f]))) + (_byShock[k] * mean);
                    _byShock[k] += byMove * loadings[f];
                }

                _byLogOdds[j] = byMove + (((byMove * variance) + byShare) * share * (one - share));
            }

            for (var f = 0; f < factors; f++)
                _slopes.Loadings[step][(i * factors) + f] += Vector.Sum(_byLoading[f]);
        }
    }
}
