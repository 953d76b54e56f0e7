namespace BatchValuation.Analytics.Smiles;

/// <summary>
/// A smile in the terms that the cube interpolates: the ATM normal vol stands in for alpha. Derivatives take this shape
/// too.
/// </summary>
internal readonly record struct SabrPoint(double AtmNormalVol, double Beta, double Rho, double Nu)
{
    /// <summary>Interpolated too, but no quote moves it.</summary>
    public double Shift { get; init; }

    public double Dot(SabrPoint other) =>
        (AtmNormalVol * other.AtmNormalVol) + (Beta * other.Beta) + (Rho * other.Rho) + (Nu * other.Nu);

    /// <summary>The central difference between two points that lie a step either side.</summary>
    public static SabrPoint Slope(SabrPoint up, SabrPoint down, double step) =>
        new(
            (up.AtmNormalVol - down.AtmNormalVol) / (2 * step),
            (up.Beta - down.Beta) / (2 * step),
            (up.Rho - down.Rho) / (2 * step),
            (up.Nu - down.Nu) / (2 * step)
        );
}
