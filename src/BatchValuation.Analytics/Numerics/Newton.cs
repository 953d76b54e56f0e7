using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace BatchValuation.Analytics.Numerics;

/// <summary>Where a search for a root ended.</summary>
/// <param name="Jacobian">The last one formed, which a search for a nearby root can start from.</param>
internal sealed record NewtonRoot(double[] At, bool Converged, LU<double>? Jacobian);

/// <summary>
/// Solves as many equations as unknowns, which are logarithms or of that scale. It goes on to the last digits, so that
/// its root can be differenced. On the gradient of a fit it keeps the curvature of the residuals, which the
/// Gauss-Newton steps of <see cref="LeastSquares"/> leave out, and so converges where residuals stay large.
/// </summary>
internal static class Newton
{
    private const int MostIterations = 200;
    private const double LongestStep = 1.5;

    /// <param name="step">The step of the differences that make the Jacobian.</param>
    /// <param name="tolerance">The norm of the residuals at which it stops.</param>
    public static NewtonRoot Solve(
        Func<double[], double[]> residuals,
        double[] start,
        double step,
        double tolerance,
        LU<double>? jacobian = null
    )
    {
        var at = Vector<double>.Build.DenseOfArray(start);
        var errors = Errors(at);
        for (var i = 0; i < MostIterations && errors.L2Norm() > tolerance; i++)
        {
            // A Jacobian is kept for as long as it gains a digit with each step.
            if (jacobian is not null && Try(-jacobian.Solve(errors), 0.1))
                continue;
            jacobian = Matrix<double>
                .Build.DenseOfColumnVectors(
                    at.Select(
                            (_, j) =>
                                (Errors(at.MapIndexed((k, x) => k == j ? x + step : x, Zeros.Include)) - errors) / step
                        )
                        .ToArray()
                )
                .LU();
            var move = -jacobian.Solve(errors);
            move *= Math.Min(LongestStep / move.InfinityNorm(), 1);
            if (!Enumerable.Range(0, 30).Any(halvings => Try(move * Math.ScaleB(1, -halvings), 1)))
                break;
        }

        return new NewtonRoot([.. at], errors.L2Norm() <= tolerance, jacobian);

        Vector<double> Errors(Vector<double> point) => Vector<double>.Build.Dense(residuals([.. point]));

        bool Try(Vector<double> move, double gain)
        {
            if (!(move.Sum(Math.Abs) < double.PositiveInfinity) || move.InfinityNorm() > 1.001 * LongestStep)
                return false;
            var next = Errors(at + move);
            if (!(next.L2Norm() < gain * errors.L2Norm()))
                return false;
            (at, errors) = (at + move, next);
            return true;
        }
    }
}
