using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Smiles;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Cubes;

/// <summary>The derivatives of an option's SABR vol, in that vol's basis.</summary>
/// <param name="ByPoint">By the ATM vol, beta, rho and nu, with alpha solved again.</param>
/// <param name="ByForward">With those four held fixed, as they are when the curves move.</param>
/// <param name="BackboneSlope">
/// By the forward, with alpha held; <c>BackboneCurvature</c> is the second derivative.
/// </param>
/// <param name="AlphaByVol">The derivative of alpha by the ATM normal vol.</param>
internal readonly record struct SabrSlopes(
    SabrParameters Parameters,
    Vol Vol,
    SabrPoint ByPoint,
    double ByForward,
    double ByStrike,
    double BackboneSlope,
    double BackboneCurvature,
    double ByAlpha,
    double AlphaByVol
)
{
    /// <param name="grid">The engine's PDE; null prices by the cube's own formula.</param>
    public static SabrSlopes Of(SabrCube cube, SabrPoint point, in OptionPoint option, PdeGrid? grid)
    {
        // A fitted beta of zero rests on its bound.
        var withBeta = cube.FitsBeta && point.Beta > 0;
        if (grid is not null || !cube.Settings.Formula.IsClosedForm())
            return SabrDifferences.Of(cube, point, option, grid, withBeta);

        var (expiry, _, forward, strike) = option;
        var (formula, basis, p) = (
            cube.Settings.Formula,
            cube.Settings.Formula.Basis(point.Shift),
            cube.Solve(point, forward, expiry)
        );
        var vol = At(forward, strike, p.Beta).Vol(p.Alpha, p.Rho, p.Nu, out var byAlpha, out var byRho, out var byNu);

        // Alpha is tied to the ATM vol, and follows whatever else would move that.
        At(forward, forward, p.Beta).Vol(p.Alpha, p.Rho, p.Nu, out var atmByAlpha, out var atmByRho, out var atmByNu);
        var follow = byAlpha / atmByAlpha;
        var atm = Vol.Normal(point.AtmNormalVol);
        var atmByVol = atm.Conversion(basis, forward, forward, expiry);

        var isFlat = !formula.HasFloor(p.Beta);
        var step =
            1e-3
            * Math.Min(
                point.AtmNormalVol * Math.Sqrt(Math.Min(expiry, 1)),
                isFlat ? 1 : Math.Min(forward, strike) + p.Shift
            );
        var (up, down) = (AtFixedAlpha(forward + step, strike, p.Beta), AtFixedAlpha(forward - step, strike, p.Beta));
        var backboneSlope = (up - down) / (2 * step);
        var (byForward, byStrike) = isFlat
            ? (backboneSlope, -backboneSlope)
            : (
                backboneSlope + (follow * (AtmGap(forward + step) - AtmGap(forward - step)) / (2 * step)),
                (AtFixedAlpha(forward, strike + step, p.Beta) - AtFixedAlpha(forward, strike - step, p.Beta))
                    / (2 * step)
            );

        var (lower, upper) = (Math.Max(p.Beta - 1e-5, 0), Math.Min(p.Beta + 1e-5, 1));
        var byBeta = withBeta
            ? (
                AtFixedAlpha(forward, strike, upper)
                - AtFixedAlpha(forward, strike, lower)
                - (follow * (AtFixedAlpha(forward, forward, upper) - AtFixedAlpha(forward, forward, lower)))
            ) / (upper - lower)
            : 0;
        return new SabrSlopes(
            p,
            cube.SabrVol(option, p),
            new SabrPoint(follow * atmByVol, byBeta, byRho - (follow * atmByRho), byNu - (follow * atmByNu)),
            byForward,
            byStrike,
            backboneSlope,
            (up - (2 * vol) + down) / (step * step),
            byAlpha,
            atmByVol / atmByAlpha
        );

        SabrStrike At(double f, double k, double beta) => new(formula, beta, p.Shift, f, k, expiry);

        double AtFixedAlpha(double f, double k, double beta) => At(f, k, beta).Vol(p.Alpha, p.Rho, p.Nu);

        double AtmGap(double f) => atm.In(basis, f, f, expiry) - AtFixedAlpha(f, f, p.Beta);
    }

    /// <summary>The Greeks of an option with this weight, usually its annuity.</summary>
    public Greeks Greeks(in OptionSlopes option, double forward, double weight)
    {
        var (_, beta, rho, nu, shift) = Parameters;
        var backbone = beta == 0 ? 1 : Math.Pow(Math.Abs(forward + shift), beta);
        var delta = weight * (option.ByForward + (option.ByVol * BackboneSlope));
        var gamma =
            option.Gamma
            + (BackboneSlope * ((2 * option.Vanna) + (option.Volga * BackboneSlope)))
            + (option.ByVol * BackboneCurvature);
        return new Greeks(delta, weight * gamma)
        {
            BartlettDelta = backbone > 0 ? delta + (weight * option.ByVol * ByAlpha * rho * nu / backbone) : null,
            BartlettVegaTerm = nu > 0 ? delta * rho * backbone / nu * AlphaByVol : null,
            ByRho = weight * option.ByVol * ByPoint.Rho,
            ByNu = weight * option.ByVol * ByPoint.Nu,
        };
    }
}
