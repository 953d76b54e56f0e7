using System.Numerics;
using BatchValuation.Analytics.Numerics;
using BatchValuation.Analytics.Paths;

namespace BatchValuation.Analytics.Engines.ShortRate.Models;

/// <summary>
/// The one-factor Gaussian model, with a piecewise-constant volatility (Hull and White, 1990). It holds no curve:
/// it returns whatever present values the cash flows bring.
/// </summary>
/// <param name="breaks">Rising times at which the volatility changes.</param>
/// <param name="sigmas">One more than the breaks.</param>
internal class HullWhite(double meanReversion, double[] breaks, double[] sigmas) : ShortRateModel(meanReversion, 0, 0)
{
    // The moments from today to each break, cached.
    private GaussianMoments[]? _atBreaks;

    public HullWhite(double meanReversion, double sigma)
        : this(meanReversion, [], [sigma]) { }

    public override bool HasBinomialTree => false;

    public override bool DiscountsExactly => true;

    public override StateLaw At(double time) => new GaussianLaw(MeanReversion, time, Moments(0, time));

    public override StateVariance Variance(double from, double to) => new(Moments(from, to, stateAlone: true).State, 0);

    public override StateVariance LocalVariance(double from, double to) =>
        new(Extend(default, 0, from, to, stateAlone: true).State / (to - from), 0);

    public override double Shock(double from, double to) => Math.Sqrt(Moments(from, to).State);

    public override IDiffusion Diffusion(double horizon) => new LinearGaussMarkov(this, horizon);

    public override IPathStep ExactStep(double from, double to) =>
        new JointStep(
            Math.Exp(-MeanReversion * (to - from)),
            ExponentialDecay.Integral(MeanReversion, to - from),
            Moments(from, to)
        );

    /// <summary>The variance, seen from today, of the log of what money earns overnight between two times.</summary>
    public double GrowthVariance(double from, double to)
    {
        var slope = ExponentialDecay.Integral(MeanReversion, to - from);
        return (slope * slope * Moments(0, from).State) + Moments(from, to).Integral;
    }

    private GaussianMoments Moments(double from, double to, bool stateAlone = false)
    {
        var passed = 0;
        while (from == 0 && passed < breaks.Length && breaks[passed] <= to)
            passed++;

        return passed == 0
            ? Extend(default, MeanReversion, from, to, stateAlone)
            : Extend(
                (_atBreaks ??= AtBreaks())[passed - 1],
                MeanReversion,
                Math.Max(breaks[passed - 1], 0),
                to,
                stateAlone
            );
    }

    private GaussianMoments[] AtBreaks()
    {
        var (moments, reached, from) = (new GaussianMoments[breaks.Length], default(GaussianMoments), 0.0);
        for (var i = 0; i < breaks.Length; from = Math.Max(breaks[i++], 0))
            moments[i] = reached = Extend(reached, MeanReversion, from, breaks[i], stateAlone: false);

        return moments;
    }

    private GaussianMoments Extend(GaussianMoments before, double speed, double from, double to, bool stateAlone)
    {
        var (state, cross, integral) = before;
        for (var i = 0; from < to; i++)
        {
            var end = i < breaks.Length ? Math.Min(breaks[i], to) : to;
            if (end <= from)
                continue;
            var (length, variance) = (end - from, sigmas[i] * sigmas[i]);
            var (b, decay) = (ExponentialDecay.Integral(speed, length), Math.Exp(-speed * length));
            if (!stateAlone)
            {
                integral +=
                    (b * ((2 * cross) + (b * state))) + (variance * ExponentialDecay.SquaredIntegral(speed, length));
            }

            cross = (decay * (cross + (b * state))) + (variance * b * b / 2);
            state = (decay * decay * state) + (variance * b * (1 + decay) / 2);
            from = end;
        }

        return new GaussianMoments(state, cross, integral);
    }

    // The state and its integral are jointly normal.
    private sealed class JointStep(double decay, double slope, GaussianMoments moments) : IPathStep
    {
        public void Advance(PathState paths, RandomStream random)
        {
            var shock = Math.Sqrt(moments.State);
            var shared = shock > 0 ? moments.Cross / shock : 0;
            Move(paths, random, decay, shock, slope, shared);
            Move(paths, random, 1, 0, 0, Math.Sqrt(Math.Max(moments.Integral - (shared * shared), 0)));
        }

        private static void Move(
            PathState paths,
            RandomStream random,
            double decay,
            double shock,
            double slope,
            double integralShock
        )
        {
            random.FillNormal(paths.Normals);
            for (var i = 0; i < PathBlock.Paths; i += Vector<double>.Count)
            {
                var z =
                    i < PathBlock.Pairs
                        ? new Vector<double>(paths.Normals, i)
                        : -new Vector<double>(paths.Normals, i - PathBlock.Pairs);
                var x = new Vector<double>(paths.States, i);
                (new Vector<double>(paths.Integrals, i) + (slope * x) + (integralShock * z)).CopyTo(paths.Integrals, i);
                ((decay * x) + (shock * z)).CopyTo(paths.States, i);
            }
        }
    }
}
