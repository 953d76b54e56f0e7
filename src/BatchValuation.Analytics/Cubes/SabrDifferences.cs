using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Smiles;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Cubes;

/// <summary>
/// The slopes of a SABR vol by central differences, where the cube's formula or the engine's method has no closed form.
/// </summary>
internal static class SabrDifferences
{
    private const double Step = 1e-4;

    /// <param name="grid">The engine's PDE; null prices by the cube's own formula.</param>
    public static SabrSlopes Of(SabrCube cube, SabrPoint point, OptionPoint option, PdeGrid? grid, bool withBeta)
    {
        var (expiry, _, forward, strike) = option;
        var (formula, p) = (cube.Settings.Formula, cube.Solve(point, forward, expiry));

        // The PDE has no free boundary, so a simulation of one takes the formula's slopes.
        grid = formula == SabrFormula.FreeBoundary ? null : grid;
        var (basis, atm) = (formula.Basis(p.Shift), Vol.Normal(point.AtmNormalVol));
        var byAlpha = Slope(p.Alpha, Step * p.Alpha, 0, double.PositiveInfinity, alpha => p with { Alpha = alpha });

        // Alpha is tied to the ATM vol of the cube's formula, and follows whatever else would move that.
        var follow = byAlpha.Vol / byAlpha.Atm;
        var byRho = Slope(p.Rho, 0.1 * Step, -1, 1, rho => p with { Rho = rho });
        var byNu = Slope(p.Nu, Step, double.NegativeInfinity, double.PositiveInfinity, nu =>
            p with
            {
                Nu = Math.Abs(nu),
                Rho = nu < 0 ? -p.Rho : p.Rho,
            }
        );
        var byBeta = withBeta
            ? Slope(p.Beta, Step, 0.5 * p.Beta, BetaFitter.Highest(formula), beta => p with { Beta = beta })
            : default;

        var step =
            1e-3
            * Math.Min(
                point.AtmNormalVol * Math.Sqrt(Math.Min(expiry, 1)),
                formula.HasFloor(p.Beta) ? Math.Min(forward, strike) + p.Shift : 1
            );
        var (here, up, down) = (Priced(p, forward), Both(p, forward + step), Both(p, forward - step));
        var (vol, backboneSlope) = (here.Vol(strike), (up.Vol - down.Vol) / (2 * step));
        var atmGap =
            atm.In(basis, forward + step, forward + step, expiry)
            - atm.In(basis, forward - step, forward - step, expiry)
            - (up.Atm - down.Atm);
        var atmByVol = atm.Conversion(basis, forward, forward, expiry);
        return new SabrSlopes(
            p,
            new Vol(grid is null ? basis : VolBasis.Normal, vol),
            new SabrPoint(follow * atmByVol, Tied(byBeta), Tied(byRho), Tied(byNu)),
            backboneSlope + (follow * atmGap / (2 * step)),
            (here.Vol(strike + step) - here.Vol(strike - step)) / (2 * step),
            backboneSlope,
            (up.Vol - (2 * vol) + down.Vol) / (step * step),
            byAlpha.Vol,
            atmByVol / byAlpha.Atm
        );

        double Tied((double Vol, double Atm) slope) => slope.Vol - (follow * slope.Atm);

        SmileCurve Priced(SabrParameters at, double f) =>
            grid is null ? SmileCurve.Of(formula, at, f, expiry) : new SabrPde(at, f, expiry, grid);

        (double Vol, double Atm) Both(SabrParameters at, double f)
        {
            var curve = Priced(at, f);
            return (curve.Vol(strike), (grid is null ? curve : SmileCurve.Of(formula, at, f, expiry)).Vol(f));
        }

        (double Vol, double Atm) Slope(
            double value,
            double by,
            double lowest,
            double highest,
            Func<double, SabrParameters> at
        )
        {
            var (lower, upper) = (Math.Max(value - by, lowest), Math.Min(value + by, highest));
            var (above, below) = (Both(at(upper), forward), Both(at(lower), forward));
            return ((above.Vol - below.Vol) / (upper - lower), (above.Atm - below.Atm) / (upper - lower));
        }
    }
}
