namespace BatchValuation.Analytics.Volatility;

/// <summary>A way to get SABR's implied vol.</summary>
public enum SabrFormula
{
    /// <summary>
    /// A normal vol (Hagan, Kumar, Lesniewski and Woodward, 2002). With beta 0 it takes any sign of rate.
    /// </summary>
    Normal,

    /// <summary>A Black vol (the same paper, 2.17).</summary>
    Hagan,

    /// <summary>A Black vol with the corrected leading term (Obloj, 2008).</summary>
    Obloj,

    /// <summary>
    /// A normal vol from the arbitrage-free PDE (the same four authors, 2014). With beta 0 it takes any sign of rate.
    /// </summary>
    Pde,

    /// <summary>
    /// A normal vol for the backbone |F|^beta, which takes any sign of rate (Antonov, Konikov and Spector, 2015). It
    /// needs a beta below one half, and no shift.
    /// </summary>
    FreeBoundary,
}

/// <summary>The parameters of one SABR smile. The shift is added to forward and strike.</summary>
public readonly record struct SabrParameters(double Alpha, double Beta, double Rho, double Nu, double Shift = 0);

public static class Sabr
{
    /// <summary>
    /// The most that nu times the root of the expiry may be. Far beyond it, an expansion's terms can cancel into a fit
    /// that means nothing.
    /// </summary>
    internal const double TotalNuBound = 10;

    /// <summary>The implied vol in the formula's own basis: normal, or Black with the parameters' shift.</summary>
    /// <exception cref="ValuationException">
    /// An argument is outside the formula's domain, or the expansion breaks down.
    /// </exception>
    public static double Vol(
        SabrFormula formula,
        SabrParameters parameters,
        double forward,
        double strike,
        double expiry
    )
    {
        var (alpha, beta, rho, nu, shift) = parameters;
        if (!(alpha > 0 && beta is >= 0 and <= 1 && Math.Abs(rho) < 1 && nu >= 0 && expiry >= 0))
        {
            throw new ValuationException(
                $"SABR needs alpha > 0, 0 <= beta <= 1, |rho| < 1, nu >= 0 and expiry >= 0, but has {parameters}"
            );
        }
        var vol = formula.IsClosedForm()
            ? new SabrStrike(formula, beta, shift, forward, strike, expiry).Vol(alpha, rho, nu)
            : SmileCurve.Of(formula, parameters, forward, expiry).Vol(strike);
        return vol > 0 && double.IsFinite(vol) ? vol : throw NoVol(strike);
    }

    /// <summary>
    /// The same parameters with the smallest positive alpha that returns an ATM vol, given in the formula's own basis.
    /// </summary>
    /// <exception cref="ValuationException">There is none.</exception>
    internal static SabrParameters Pinned(
        SabrFormula formula,
        SabrParameters parameters,
        double forward,
        double expiry,
        double vol
    )
    {
        var (_, beta, rho, nu, shift) = parameters;
        if (formula == SabrFormula.FreeBoundary)
        {
            var guess = vol / Math.Pow(FreeBoundarySabr.Level(forward, expiry, vol), beta);
            return SmileCurve.Pinned(formula, parameters with { Alpha = guess }, forward, expiry, vol).Parameters;
        }

        var atm = new SabrStrike(
            formula.IsClosedForm() ? formula : SabrFormula.Normal,
            beta,
            shift,
            forward,
            forward,
            expiry
        );
        var alpha = atm.AlphaFor(vol, rho, nu);
        if (!formula.IsClosedForm())
        {
            return SmileCurve
                .Pinned(formula, parameters with { Alpha = alpha > 0 ? alpha : vol / atm.Scale }, forward, expiry, vol)
                .Parameters;
        }
        return alpha > 0 ? parameters with { Alpha = alpha } : throw NoAlpha(expiry, rho, nu);
    }

    /// <summary>
    /// Whether it is a <see cref="SabrStrike"/>. Any other is a <see cref="SmileCurve"/> that gives a normal vol.
    /// </summary>
    internal static bool IsClosedForm(this SabrFormula formula) =>
        formula is SabrFormula.Normal or SabrFormula.Hagan or SabrFormula.Obloj;

    /// <summary>Whether rates must lie above minus the shift.</summary>
    internal static bool HasFloor(this SabrFormula formula, double beta) =>
        (beta > 0 && formula != SabrFormula.FreeBoundary) || formula.Basis(0).IsLognormal;

    internal static VolBasis Basis(this SabrFormula formula, double shift) =>
        formula is SabrFormula.Hagan or SabrFormula.Obloj ? VolBasis.Lognormal(shift) : VolBasis.Normal;

    internal static ValuationException NoVol(double strike) =>
        new($"the SABR formula gives no positive vol at strike {strike:0.######}");

    internal static ValuationException NoAlpha(double expiry, double rho, double nu) =>
        new($"no alpha returns the ATM vol at expiry {expiry:0.##} years with rho {rho:0.###} and nu {nu:0.###}");
}
