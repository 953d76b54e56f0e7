using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace BatchValuation.Analytics.Numerics;

internal sealed record LeastSquaresFit(double[] Parameters, double SumOfSquares, bool Converged);

/// <summary>
/// Non-linear least squares within bounds: MathNet's Levenberg-Marquardt from each of several fixed starts.
/// </summary>
internal static class LeastSquares
{
    // Stands for a residual that cannot be computed, and turns the search back.
    private const double Penalty = 1e12;

    /// <param name="starts">Strictly inside the bounds.</param>
    /// <exception cref="ValuationException">The residuals are finite at no start.</exception>
    public static LeastSquaresFit Fit(
        Func<double[], double[]> residuals,
        IEnumerable<double[]> starts,
        double[] lower,
        double[] upper
    ) =>
        starts
            .Select(start => Descend(residuals, start, lower, upper))
            .Where(fit => fit.SumOfSquares < Penalty * Penalty)
            .MinBy(fit => fit.SumOfSquares)
        ?? throw new ValuationException("the calibration found no parameters that give finite values");

    private static LeastSquaresFit Descend(
        Func<double[], double[]> residuals,
        double[] start,
        double[] lower,
        double[] upper
    )
    {
        var vectors = Vector<double>.Build;
        var zeros = vectors.Dense(residuals(start).Length);
        var objective = ObjectiveFunction.NonlinearModel(
            (at, _) => Residuals(at),
            (at, _) => Jacobian(at),
            zeros,
            zeros
        );
        var result = new LevenbergMarquardtMinimizer(
            gradientTolerance: 1e-10,
            stepTolerance: 1e-9,
            functionTolerance: 1e-18,
            maximumIterations: 400
        ).FindMinimum(objective, vectors.DenseOfArray(start), vectors.DenseOfArray(lower), vectors.DenseOfArray(upper));
        var best = Polish(Residuals, result.MinimizingPoint, lower, upper);
        var errors = Residuals(best);
        var converged = result.ReasonForExit is not (ExitCondition.ExceedIterations or ExitCondition.InvalidValues);
        return new LeastSquaresFit([.. best], errors * errors, converged);

        Vector<double> Residuals(Vector<double> at) =>
            vectors.DenseOfEnumerable(residuals([.. at]).Select(r => double.IsFinite(r) ? r : Penalty));

        // MathNet's own differences step over the bounds.
        Matrix<double> Jacobian(Vector<double> at)
        {
            var here = Residuals(at);
            return Matrix<double>.Build.DenseOfColumnVectors(
                at.Select(
                        (value, i) =>
                        {
                            var step = (value < (lower[i] + upper[i]) / 2 ? 1e-7 : -1e-7) * (upper[i] - lower[i]);
                            var moved = at.Clone();
                            moved[i] += step;
                            return (Residuals(moved) - here) / step;
                        }
                    )
                    .ToArray()
            );
        }
    }

    // A search that compares sums of squares stalls at half the digits, which would show as noise between two days'
    // fits. Gauss-Newton steps compare nothing, and are taken while they are tiny and shrink. A parameter at its bound
    // stays.
    private static Vector<double> Polish(
        Func<Vector<double>, Vector<double>> residuals,
        Vector<double> at,
        double[] lower,
        double[] upper
    )
    {
        const double Step = 1e-5;
        var axes = Enumerable
            .Range(0, at.Count)
            .Where(i => Math.Min(at[i] - lower[i], upper[i] - at[i]) > 10 * Step * (upper[i] - lower[i]))
            .Select(i => Vector<double>.Build.Dense(at.Count, j => i == j ? Step * (upper[i] - lower[i]) : 0))
            .ToArray();
        var limit = 1.0;
        for (var i = 0; i < 8 && axes.Length > 0 && residuals(at) is var errors && errors.Count >= axes.Length; i++)
        {
            var move = Matrix<double>
                .Build.DenseOfColumnVectors(
                    Array.ConvertAll(axes, axis => (residuals(at + axis) - residuals(at - axis)) / 2)
                )
                .QR()
                .Solve(errors);
            if (!(move.L1Norm() < limit))
                break;
            (at, limit) = (at - (Matrix<double>.Build.DenseOfColumnVectors(axes) * move), move.L1Norm());
        }

        return at;
    }
}
