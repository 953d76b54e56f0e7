using System.Numerics;
using System.Runtime.InteropServices;
using BatchValuation.Analytics.Paths;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Engines.Lmm;

/// <summary>
/// Simulates the forwards. Up to each exercise the numeraire is the bond that matures when its swap starts. A forward's
/// drift needs only earlier forwards, so it is averaged over both ends of a step without a predictor (Joshi and Stacey,
/// 2008).
/// </summary>
/// <remarks>
/// The controls are some of the co-terminal swaps, and their Europeans on a lognormal rate with Rebonato's frozen
/// weights. Both have exact means, so the approximation takes away noise and adds no bias.
/// </remarks>
internal sealed class LmmPaths : IPathSource
{
    private const int MostControls = 6;

    private readonly LmmSwaption _swaption;
    private readonly double[] _normals = new double[PathBlock.Pairs];
    private readonly double[] _today;
    private readonly Proxy[] _proxies;
    private readonly Vector<double>[] _bond = new Vector<double>[Width];

    /// <param name="keepsHistory">Each step's state is kept, for <see cref="LmmAdjoint"/>.</param>
    public LmmPaths(LmmModel model, int steps, double lift = 0, bool keepsHistory = false)
    {
        (_swaption, Steps, Factors) = (model.Swaption, LmmSteps.Of(model, steps, lift), model.Factors);
        _today = Array.ConvertAll(Steps.LogOdds, odds => 1 / (1 + Math.Exp(-odds)));
        (Shares, Shocks) = (Buffers(Steps.Towards.Length + 1, _today.Length), Buffers(Steps.Towards.Length, Factors));

        var europeans = Enumerable.Range(0, Dates).Select(model.European).ToList();
        var (dearest, stride) = (europeans.IndexOf(europeans.Max()), (Dates + MostControls - 1) / MostControls);
        _proxies =
        [
            .. Enumerable.Range(0, Dates).Where(k => (k - dearest) % stride == 0).Select(k => ProxyOf(k, lift)),
        ];
        ControlMeans = [.. _proxies.SelectMany(proxy => new[] { Steps.Values[proxy.Date].Sum(), proxy.Mean })];

        Vector<double>[][] Buffers(int count, int rows)
        {
            var shared = new Vector<double>[rows * Width];
            return
            [
                .. Enumerable.Range(0, count).Select(_ => keepsHistory ? new Vector<double>[shared.Length] : shared),
            ];
        }
    }

    /// <summary>How many vectors hold a block's paths.</summary>
    public static int Width => PathBlock.Paths / Vector<double>.Count;

    public LmmSteps Steps { get; }

    public int Factors { get; }

    /// <summary><see cref="LmmForward.Share"/> today and after each step, by forward and path.</summary>
    public Vector<double>[][] Shares { get; }

    /// <summary>
    /// For each step, by factor and path: the normal draw, plus the drift that all forwards have added to it.
    /// </summary>
    public Vector<double>[][] Shocks { get; }

    public int Dates => Steps.Values.Length;

    /// <summary>
    /// The regressors: the value of the swap that the next exercise enters, and what this one adds to it.
    /// </summary>
    public int Variables => Dates > 1 ? 2 : 0;

    public IReadOnlyList<double> ControlMeans { get; }

    public static Span<Vector<double>> Vectors(Span<double> paths) => MemoryMarshal.Cast<double, Vector<double>>(paths);

    public int First(int step) => _swaption.Exercises[Steps.Towards[step]].First;

    /// <summary>Takes each path's deflated bond, over its value today, from a forward's start to its end.</summary>
    public void Extend(Span<Vector<double>> bond, Vector<double>[] shares, int forward)
    {
        var scale = 1 / (1 - _today[forward]);
        for (var w = 0; w < bond.Length; w++)
            bond[w] *= (Vector<double>.One - shares[(forward * Width) + w]) * scale;
    }

    public void Fill(PathBlock block, RandomStream random)
    {
        for (var i = 0; i < _today.Length; i++)
            Shares[0].AsSpan(i * Width, Width).Fill(new Vector<double>(_today[i]));
        for (var c = 0; c < _proxies.Length; c++)
            block.Control((2 * c) + 1).Clear();
        for (var step = 0; step < Shocks.Length; step++)
        {
            Draw(step, block, random);
            Advance(step);
            if (Steps.Exercises(step))
                Settle(Steps.Towards[step], Shares[step + 1], block);
        }

        foreach (var (c, proxy) in _proxies.Index())
        {
            var control = Vectors(block.Control((2 * c) + 1));
            foreach (ref var value in control)
            {
                value = Vector.Max(
                    (proxy.Level * Vector.Exp(value)) - new Vector<double>(proxy.Strike),
                    Vector<double>.Zero
                );
            }
        }
    }

    private Proxy ProxyOf(int date, double lift)
    {
        var (exercise, sign) = (_swaption.Exercises[date], (int)_swaption.Type);
        var loadings = new double[Steps.Towards.Length * Factors];
        for (var step = 0; step < Steps.Towards.Length && Steps.Towards[step] <= date; step++)
        {
            for (var j = 0; j < Steps.Loadings[step].Length; j++)
                loadings[(step * Factors) + (j % Factors)] += exercise.Weights[j / Factors] * Steps.Loadings[step][j];
        }

        // Struck within two deviations, since a payoff that is hardly ever drawn would get a wild slope in the
        // regression.
        var (level, deviation) = (
            exercise.Option.Forward + lift + _swaption.Shift,
            Math.Sqrt(loadings.Sum(x => x * x))
        );
        var strike = Math.Clamp(
            exercise.Option.Strike + _swaption.Shift,
            level * Math.Exp(-2 * deviation),
            level * Math.Exp(2 * deviation)
        );
        return new Proxy(
            date,
            loadings,
            sign * level * Math.Exp(-0.5 * deviation * deviation),
            sign * strike,
            Black.Price(_swaption.Type, level, strike, 1, deviation)
        );
    }

    private void Draw(int step, PathBlock block, RandomStream random)
    {
        for (var f = 0; f < Factors; f++)
        {
            random.FillNormal(_normals);
            var shocks = Shocks[step].AsSpan(f * Width, Width);
            var normals = Vectors(_normals);
            for (var w = 0; w < normals.Length; w++)
                (shocks[w], shocks[normals.Length + w]) = (normals[w], -normals[w]);
            for (var c = 0; c < _proxies.Length; c++)
                Add(Vectors(block.Control((2 * c) + 1)), shocks, _proxies[c].Loadings[(step * Factors) + f]);
        }
    }

    private void Advance(int step)
    {
        var (before, after, shocks, factors, width) = (Shares[step], Shares[step + 1], Shocks[step], Factors, Width);
        if (before != after)
            Array.Copy(before, after, First(step) * width);
        for (var i = First(step); i < _today.Length; i++)
        {
            var (loadings, variance) = (Steps.Loadings[step][(i * factors)..((i + 1) * factors)], 0.0);
            foreach (var loading in loadings)
                variance += loading * loading;
            for (var w = 0; w < width; w++)
            {
                var share = before[(i * width) + w];
                var move = (share - new Vector<double>(0.5)) * variance;
                for (var f = 0; f < loadings.Length; f++)
                    move += shocks[(f * width) + w] * loadings[f];
                var grown = share * Vector.Exp(move);
                var next = after[(i * width) + w] = grown / (Vector<double>.One - share + grown);
                for (var f = 0; f < loadings.Length; f++)
                    shocks[(f * width) + w] += (share + next) * (0.5 * loadings[f]);
            }
        }
    }

    private void Settle(int date, Vector<double>[] shares, PathBlock block)
    {
        var (first, hasNext, control) = (
            _swaption.Exercises[date].First,
            date < Dates - 1,
            Array.FindIndex(_proxies, proxy => proxy.Date == date)
        );
        var value = Vectors(block.Exercise(date));
        var deflator = Vectors(block.Deflator(date));
        var next = hasNext ? Vectors(block.Variable(date, 0)) : [];
        Array.Fill(_bond, Vector<double>.One);
        for (var i = 0; i < first; i++)
            Extend(_bond, shares, i);
        _bond.CopyTo(deflator);
        Array.Fill(_bond, Vector<double>.One);
        value.Clear();
        next.Clear();
        for (var i = first; i <= _today.Length; i++)
        {
            Add(value, _bond, Steps.Values[date][i]);
            Add(next, _bond, hasNext ? Steps.Values[date + 1][i] : 0);
            if (i < _today.Length)
                Extend(_bond, shares, i);
        }

        for (var w = 0; w < value.Length; w++)
        {
            if (hasNext)
                Vectors(block.Variable(date, 1))[w] = value[w] - next[w];
            if (control >= 0)
                Vectors(block.Control(2 * control))[w] = value[w] * deflator[w];
        }
    }

    private static void Add(Span<Vector<double>> target, ReadOnlySpan<Vector<double>> source, double weight)
    {
        for (var w = 0; weight != 0 && w < target.Length; w++)
            target[w] += source[w] * weight;
    }

    // Level and strike carry the sign of the payoff.
    private sealed record Proxy(int Date, double[] Loadings, double Level, double Strike, double Mean);
}
