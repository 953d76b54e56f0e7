namespace BatchValuation.Analytics.Volatility;

/// <summary>An expansion of SABR's implied vol.</summary>
public enum SabrFormula
{
    /// <summary>A normal vol (Hagan, Kumar, Lesniewski and Woodward, 2002). With beta 0 it takes any sign of rate.</summary>
    Normal,

    /// <summary>A Black vol (the same paper, 2.17).</summary>
    Hagan,

    /// <summary>A Black vol with the corrected leading term (Obloj, 2008).</summary>
    Obloj,
}

/// <summary>The parameters of one SABR smile. The shift is added to forward and strike.</summary>
public readonly record struct SabrParameters(double Alpha, double Beta, double Rho, double Nu, double Shift = 0);

public static class Sabr
{
    /// <summary>The implied vol in the formula's own basis: normal, or Black with the parameters' shift.</summary>
    /// <exception cref="ValuationException">An argument is outside the formula's domain, or the expansion breaks down.</exception>
    public static double Vol(SabrFormula formula, SabrParameters parameters, double forward, double strike, double expiry)
    {
        var (alpha, beta, rho, nu, shift) = parameters;
        if (!(alpha > 0 && beta is >= 0 and <= 1 && Math.Abs(rho) < 1 && nu >= 0 && expiry >= 0))
            throw new ValuationException($"SABR needs alpha > 0, 0 <= beta <= 1, |rho| < 1, nu >= 0 and expiry >= 0, but has {parameters}");
        var vol = new SabrStrike(formula, beta, shift, forward, strike, expiry).Vol(alpha, rho, nu);
        return vol > 0 && double.IsFinite(vol)
            ? vol
            : throw new ValuationException($"the SABR formula gives no positive vol at strike {strike:0.######}");
    }

    internal static VolBasis Basis(this SabrFormula formula, double shift) =>
        formula == SabrFormula.Normal ? VolBasis.Normal : VolBasis.Lognormal(shift);
}
