using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Time;
using MathNet.Numerics.LinearAlgebra;

namespace BatchValuation.Analytics.Bootstrapping;

/// <summary>Newton's method on all pillars of some curves at once.</summary>
internal static class JointSolver
{
    private const int MostSteps = 50;
    private const int MostHalvings = 12;

    /// <summary>Leaves the handles on the best curves found, which the caller must check.</summary>
    public static void Solve(CurveRecipe[] recipes)
    {
        var logs = Vector<double>.Build.DenseOfEnumerable(
            recipes.SelectMany(recipe => recipe.Pillars.Select(recipe.Handle.Curve.LogDiscount))
        );
        var errors = ErrorsAt(logs, recipes);
        for (var i = 0; i < MostSteps && errors.InfinityNorm() > Bootstrap.Tolerance / 100; i++)
        {
            BootstrappedCurve[] built =
            [
                .. recipes.Select(recipe => new BootstrappedCurve(recipe.Handle.Curve, recipe.Instruments)),
            ];
            var step = Slopes(built, out _).LU().Solve(errors);
            var share = Enumerable
                .Range(0, MostHalvings)
                .Select(halvings => Math.Pow(0.5, halvings))
                .FirstOrDefault(part =>
                    step.All(double.IsFinite) && ErrorsAt(logs - (part * step), recipes).L2Norm() < errors.L2Norm()
                );
            if (share > 0)
                logs -= share * step;
            errors = ErrorsAt(logs, recipes);
            if (share == 0)
                return;
        }
    }

    /// <summary>The Jacobian of the curves' quotes by their pillars, both in the curves' order.</summary>
    /// <param name="slopes">Each quote's derivatives, those by other curves included.</param>
    public static Matrix<double> Slopes(BootstrappedCurve[] curves, out QuoteSlopes[] slopes)
    {
        var quotes = curves
            .SelectMany(built => built.Instruments.Select(quote => (built.Curve, Slopes: quote.Slopes(built.Curve))))
            .ToList();
        var firsts = curves
            .Select((built, i) => (built.Curve, curves[..i].Sum(before => before.Instruments.Length)))
            .ToDictionary();
        var matrix = Matrix<double>.Build.Dense(quotes.Count, quotes.Count);
        foreach (var (row, (own, slope)) in quotes.Index())
        {
            foreach (var (curve, byPillar) in slope.Others.Append(new CurveSlopes(own, slope.ByPillar)))
            {
                for (var i = 0; firsts.TryGetValue(curve, out var first) && i < byPillar.Length; i++)
                    matrix[row, first + i] += byPillar[i];
            }
        }
        slopes = [.. quotes.Select(quote => quote.Slopes)];
        return matrix;
    }

    private static Vector<double> ErrorsAt(Vector<double> logs, CurveRecipe[] recipes)
    {
        var first = 0;
        foreach (var (handle, shape, instruments) in recipes)
        {
            var pillars = Array.ConvertAll(instruments, quote => CurveRecipe.PillarOf(quote, shape));
            handle.Curve = new DiscountCurve(
                handle.Name,
                handle.Curve.Today,
                pillars,
                logs.SubVector(first, pillars.Length).ToArray(),
                shape
            );
            first += pillars.Length;
        }
        return Vector<double>.Build.DenseOfEnumerable(
            recipes.SelectMany(recipe => recipe.Instruments.Select(quote => Error(quote, recipe.Handle.Curve)))
        );
    }

    // A discount factor's slopes are those of its zero rate.
    private static double Error(CurveInstrument quote, DiscountCurve curve) =>
        quote.LogDiscount is { } log
            ? (log - curve.LogDiscount(quote.Pillar)) / curve.Today.YearsTo(quote.Pillar)
            : quote.Implied(curve) - quote.Quote;
}
