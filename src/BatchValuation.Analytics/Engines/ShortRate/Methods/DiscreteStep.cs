using System.Numerics;
using BatchValuation.Analytics.Engines.ShortRate.Models;
using BatchValuation.Analytics.Paths;

namespace BatchValuation.Analytics.Engines.ShortRate.Methods;

internal enum Scheme
{
    Euler,

    /// <summary>Euler on the state with its mean reversion integrated out.</summary>
    LinearDrift,

    /// <summary>The drift is taken at the end of the step.</summary>
    ImplicitEuler,

    /// <summary>Milstein's scheme of weak order two.</summary>
    Milstein,
    Exact,
}

/// <summary>
/// Every discretised scheme, as <c>x' = mean + decay (x - mean) + sqrt(variance(x)) z + skew (z^2 - 1)</c>. A negative
/// variance counts as zero, so CIR's rate can dip below zero but keeps its mean. The trapezoid rule discounts.
/// </summary>
internal sealed class DiscreteStep(double length, double mean, double decay, StateVariance variance, double skew)
    : IPathStep
{
    public static IPathStep Of(Scheme scheme, ShortRateModel model, double from, double to)
    {
        var (length, local) = (to - from, model.LocalVariance(from, to));
        var pull = model.MeanReversion * length;
        return scheme switch
        {
            Scheme.Euler => FirstOrder(1 - pull, 1),
            Scheme.LinearDrift => FirstOrder(Math.Exp(-pull), Math.Exp(-pull)),
            Scheme.ImplicitEuler => FirstOrder(1 / (1 + pull), 1 / (1 + pull)),
            Scheme.Milstein => SecondOrder(),
            _ => model.ExactStep(from, to),
        };

        DiscreteStep FirstOrder(double decay, double damping)
        {
            var scale = length * damping * damping;
            return new(
                length,
                model.StateMean,
                decay,
                new StateVariance(scale * local.Constant, scale * local.PerState),
                0
            );
        }

        // The terms in length^1.5 are gathered under the root, where they no longer divide by the root of the rate.
        DiscreteStep SecondOrder()
        {
            var skew = local.PerState * length / 4;
            var constant = (length * local.Constant * (1 - pull)) + (2 * skew * ((pull * model.StateMean) - skew));
            return new(
                length,
                model.StateMean,
                1 - pull + (pull * pull / 2),
                new(constant, length * local.PerState * (1 - (1.5 * pull))),
                skew
            );
        }
    }

    public void Advance(PathState paths, RandomStream random)
    {
        random.FillNormal(paths.Normals);
        var (level, constant) = (
            new Vector<double>((mean * (1 - decay)) - skew),
            new Vector<double>(variance.Constant)
        );
        var fixedShock = Vector.SquareRoot(Vector.MaxNative(constant, Vector<double>.Zero));
        for (var i = 0; i < PathBlock.Paths; i += Vector<double>.Count)
        {
            var z =
                i < PathBlock.Pairs
                    ? new Vector<double>(paths.Normals, i)
                    : -new Vector<double>(paths.Normals, i - PathBlock.Pairs);
            var x = new Vector<double>(paths.States, i);
            var shock =
                variance.PerState == 0
                    ? fixedShock
                    : Vector.SquareRoot(Vector.MaxNative(constant + (variance.PerState * x), default));
            var next = level + (decay * x) + ((shock + (skew * z)) * z);
            next.CopyTo(paths.States, i);
            (new Vector<double>(paths.Integrals, i) + (length / 2 * (x + next))).CopyTo(paths.Integrals, i);
        }
    }
}
