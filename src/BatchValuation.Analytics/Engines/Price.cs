namespace BatchValuation.Analytics.Engines;

/// <summary>A value, with the figures that explain it.</summary>
/// <param name="Currency">That of the product's first leg.</param>
internal sealed record Price(string Currency, double Npv)
{
    /// <summary>The fixed rate at which the underlying is worth nothing.</summary>
    public double? Forward { get; init; }

    /// <summary>The value of a rate of one on the remaining periods, notional included.</summary>
    public double? Annuity { get; init; }

    /// <summary>The normal vol that gives the same price; for a cap, the flat one.</summary>
    public double? NormalVol { get; init; }

    public double? StdError { get; init; }

    /// <summary>
    /// For a Bermudan right: the most that any one of its remaining dates is worth alone, in the same model.
    /// </summary>
    public double? DearestEuropean { get; init; }

    /// <summary>What the choice between dates adds to the dearest European.</summary>
    public double? SwitchValue { get; init; }

    /// <summary>Parameters calibrated to this trade alone.</summary>
    public IReadOnlyList<ModelParameter> Parameters { get; init; } = [];

    public IReadOnlyList<Notice> Notices { get; init; } = [];
}
