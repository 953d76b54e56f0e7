namespace BatchValuation.Analytics.Volatility;

internal enum SabrMethod
{
    /// <summary>Fits rho and nu; alpha returns the ATM vol.</summary>
    PinAtm,

    /// <summary>Fits alpha, rho and nu.</summary>
    Free,
}

/// <summary>How a market's smiles are fitted.</summary>
internal sealed record SabrSettings(SabrFormula Formula, SabrMethod Method, double Beta, double Shift)
{
    public VolBasis Basis => Formula.Basis(Shift);
}
