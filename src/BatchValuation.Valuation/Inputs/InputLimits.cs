namespace BatchValuation.Valuation.Inputs;

internal readonly record struct Bounds(double Lowest, double Highest)
{
    public bool Contains(double value) => value >= Lowest && value <= Highest;
}

/// <summary>
/// What a value can plausibly be, as a decimal. Outside lies a mistaken unit. The importer and the tables share these.
/// </summary>
internal static class InputLimits
{
    public static readonly Bounds Rate = new(-1, 1);

    /// <summary>
    /// Tighter, for a file that does not name its unit: there, -0.45 is likelier a percentage than a decimal.
    /// </summary>
    public static readonly Bounds BareRate = new(-0.1, 0.5);

    public static readonly Bounds Offset = new(-0.2, 0.2);
    public static readonly Bounds Shift = new(0, 0.5);
    public static readonly Bounds NormalVol = new(0.00001, 0.1);
    public static readonly Bounds LognormalVol = new(0.001, 10);
    public static readonly Bounds DiscountFactor = new(1e-12, 5);
    public static readonly Bounds FxRate = new(1e-8, 1e8);
    public static readonly Bounds Weight = new(0, 1e12);
    public static readonly Bounds Amount = new(-1e15, 1e15);

    public static (string What, Bounds Bounds) OfVol(VolType type) =>
        type == VolType.Normal ? ("a normal vol", NormalVol) : ("a Black vol", LognormalVol);

    public static readonly Bounds FuturePrice = new(50, 105);

    public static readonly Bounds Convexity = new(-0.001, 0.01);
}
