using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Smiles;

/// <param name="SumOfSquares">Weighted.</param>
internal readonly record struct SabrFit(SabrParameters Parameters, double SumOfSquares, int Iterations);

/// <summary>What a fit aims at. Vols are in the formula's own basis, and weights multiply the squared errors.</summary>
/// <param name="PinnedVol">The ATM vol that alpha must return; null fits alpha freely.</param>
internal readonly record struct FitTarget(
    double Forward,
    double Expiry,
    double Shift,
    double[] Strikes,
    double[] Vols,
    double[] Weights,
    double? PinnedVol
);

/// <summary>
/// Least squares in vol at a given beta. Every start follows from the quotes, so a fit depends on them alone.
/// </summary>
internal static class SabrFitter
{
    // The starting points: rho, and nu times the root of the expiry.
    private static readonly (double Rho, double TotalNu)[] Starts =
    [
        (0, 0.6),
        (-0.6, 0.3),
        (0.6, 0.3),
        (-0.5, 1.5),
        (0.5, 1.5),
        (0, 0.01),
        (-0.95, 1),
        (0.95, 1),
        (-0.8, 3),
        (0.8, 3),
    ];

    /// <param name="start">The optimum of nearly the same quotes, to follow in place of a search.</param>
    /// <exception cref="ValuationException">
    /// A strike is outside the formula's domain, or no parameters give finite errors.
    /// </exception>
    public static SabrFit Fit(SabrFormula formula, double beta, in FitTarget target, SabrParameters? start = null)
    {
        var iterations = 0;
        var best = formula.IsClosedForm()
            ? Expansion(formula, beta, target, start, ref iterations)
            : Numerical(formula, beta, target, start, ref iterations);
        if (!double.IsFinite(best.SumOfSquares))
            throw new ValuationException("no SABR parameters give these vols");
        var rho = best.Nu == 0 ? 0 : best.Rho * Math.Sign(best.Nu);
        return new SabrFit(
            new SabrParameters(best.Alpha, beta, rho, Math.Abs(best.Nu), target.Shift),
            best.SumOfSquares,
            iterations
        );
    }

    // The normal expansion's fit is close to that of a formula which has no derivatives of its own.
    private static SabrParameters Guess(SabrFormula formula, double beta, in FitTarget target)
    {
        if (formula != SabrFormula.FreeBoundary)
            return Fit(SabrFormula.Normal, beta, target).Parameters;
        var normal = Fit(SabrFormula.Normal, 0, target).Parameters;
        return normal with
        {
            Alpha = normal.Alpha / Math.Pow(FreeBoundarySabr.Level(target.Forward, target.Expiry, normal.Alpha), beta),
        };
    }

    private static FitState Numerical(
        SabrFormula formula,
        double beta,
        in FitTarget target,
        SabrParameters? start,
        ref int iterations
    )
    {
        var (errors, (alpha, _, rho, nu, _)) = (
            new NumericalErrors(formula, beta, target),
            start ?? Guess(formula, beta, target)
        );
        var found = SabrDescent.From(errors, alpha, rho, nu, ref iterations);
        if (start is not null || (double.IsFinite(found.SumOfSquares) && Math.Abs(found.Rho) < SabrDescent.RhoBound))
            return found;
        var other = SabrDescent.From(errors, alpha, 0, 0.6 / Math.Sqrt(target.Expiry), ref iterations);
        return other.SumOfSquares < found.SumOfSquares ? other : found;
    }

    private static FitState Expansion(
        SabrFormula formula,
        double beta,
        in FitTarget target,
        SabrParameters? start,
        ref int iterations
    )
    {
        var room = ExpansionErrors.BufferLength(target.Strikes.Length);
        var errors = new ExpansionErrors(
            formula,
            beta,
            target,
            room <= 512 ? stackalloc double[room] : new double[room]
        );
        if (start is { } near)
            return SabrDescent.From(errors, near.Alpha, near.Rho, near.Nu, ref iterations);

        var (rho, nu) = errors.Guess();
        var best = SabrDescent.From(errors, errors.AlphaFor(rho, nu), rho, nu, ref iterations);
        if (IsGlobalOptimum(best, errors, iterations, target.Expiry))
            return best;
        foreach (var other in Starts)
        {
            nu = other.TotalNu / Math.Sqrt(target.Expiry);
            var found = SabrDescent.From(errors, errors.AlphaFor(other.Rho, nu), other.Rho, nu, ref iterations);

            // The expansions can give one smile from two sets of parameters; the one with the smaller nu is the sound
            // one.
            var tie =
                Math.Abs(found.SumOfSquares - best.SumOfSquares)
                <= (1e-9 * found.SumOfSquares) + (1e-24 * errors.Level * errors.Level);
            if (
                double.IsFinite(found.SumOfSquares)
                && (tie ? Math.Abs(found.Nu) < 0.99 * Math.Abs(best.Nu) : found.SumOfSquares < best.SumOfSquares)
            )
            {
                best = found;
            }
        }

        return best;
    }

    // Second optima arise where the correction is large or falls with nu, which it does once rho squared passes two
    // thirds. A flat smile can be a saddle.
    private static bool IsGlobalOptimum(in FitState found, in ExpansionErrors errors, int iterations, double expiry) =>
        double.IsFinite(found.SumOfSquares)
        && iterations < 40
        && Math.Abs(found.Rho) < 0.8
        && errors.Correction(found) is > 0.9 and < 2
        && found.Nu * found.Nu * expiry > 1e-4;
}
