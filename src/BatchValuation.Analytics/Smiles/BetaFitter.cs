using BatchValuation.Analytics.Numerics;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Smiles;

/// <summary>
/// Fits beta as well. Beta and rho trade off along a flat valley, where a joint descent crawls; so the others are
/// fitted at each beta, and beta is where the slope of the remaining error vanishes.
/// </summary>
internal sealed class BetaFitter(SabrFormula formula, FitTarget target)
{
    private const int Intervals = 4;
    private const double Step = 1e-4;

    private readonly double _lowest = Lowest(formula);
    private readonly double _highest = Highest(formula);
    private int _iterations;

    /// <summary>The PDE loses its floor at beta 0, so its smile jumps there.</summary>
    public static double Lowest(SabrFormula formula) => formula == SabrFormula.Pde ? 0.01 : 0;

    public static double Highest(SabrFormula formula) =>
        formula == SabrFormula.FreeBoundary ? FreeBoundarySabr.BetaBound - 0.01 : 1;

    /// <inheritdoc cref="SabrFitter.Fit"/>
    public SabrFit Fit(SabrParameters? start)
    {
        foreach (var strike in formula.HasFloor(_highest) ? target.Strikes : [])
            Black.RequireAboveShift(target.Forward, strike, target.Shift);
        var best = start is { } near ? Follow(near) : Search();
        return best with { Iterations = _iterations };
    }

    private SabrFit Follow(SabrParameters near) =>
        near.Beta == _lowest || near.Beta == _highest
            ? At(near.Beta, near)
            : Between(Math.Max(near.Beta - 0.02, _lowest), Math.Min(near.Beta + 0.02, _highest), near) ?? Search();

    private SabrFit Search()
    {
        var grid = Enumerable
            .Range(0, Intervals + 1)
            .Select(i => At(Math.Max(_highest * i / Intervals, _lowest), null))
            .ToList();
        var slopes = grid.ConvertAll(fit => Slope(fit.Parameters));
        var best = grid.MinBy(fit => fit.SumOfSquares);
        for (var i = 0; i < Intervals; i++)
        {
            if (
                slopes[i] < 0
                && slopes[i + 1] > 0
                && Between(grid[i].Parameters.Beta, grid[i + 1].Parameters.Beta, grid[i].Parameters) is { } found
                && found.SumOfSquares <= best.SumOfSquares
            )
            {
                best = found;
            }
        }

        return best;
    }

    private SabrFit? Between(double lower, double upper, SabrParameters near)
    {
        var (last, precision) = (double.NaN, formula.IsClosedForm() ? 1e-11 : 1e-7);
        return Roots.Between(SlopeAt, lower, upper) is { } root ? At(root, near) : null;

        // Once beta has settled the slope is noise, and a zero ends the search.
        double SlopeAt(double beta)
        {
            (var moved, last) = (Math.Abs(beta - last), beta);
            return moved < precision ? 0 : Slope(At(beta, near).Parameters);
        }
    }

    private SabrFit At(double beta, SabrParameters? near)
    {
        var fit = SabrFitter.Fit(formula, beta, target, near is { } other ? WithBeta(other, beta) : null);
        _iterations += fit.Iterations;
        return fit;
    }

    // The error's derivative by beta. By the envelope theorem the other parameters stay, apart from a pinned alpha.
    private double Slope(SabrParameters at)
    {
        var (lower, upper) = (Math.Max(at.Beta - Step, _lowest), Math.Min(at.Beta + Step, _highest));
        var (here, down, up) = (Curve(at), Curve(WithBeta(at, lower)), Curve(WithBeta(at, upper)));
        return target
                .Strikes.Select(
                    (strike, i) =>
                        target.Weights[i] * (here.Vol(strike) - target.Vols[i]) * (up.Vol(strike) - down.Vol(strike))
                )
                .Sum() / (upper - lower);
    }

    private SmileCurve Curve(SabrParameters parameters) =>
        SmileCurve.Of(
            formula,
            target.PinnedVol is { } pinned
                ? Sabr.Pinned(formula, parameters, target.Forward, target.Expiry, pinned)
                : parameters,
            target.Forward,
            target.Expiry
        );

    private SabrParameters WithBeta(SabrParameters parameters, double beta)
    {
        var level = formula.HasFloor(_highest)
            ? target.Forward + target.Shift
            : FreeBoundarySabr.Level(target.Forward, target.Expiry, target.Vols.Min());
        return parameters with { Beta = beta, Alpha = parameters.Alpha * Math.Pow(level, parameters.Beta - beta) };
    }
}
