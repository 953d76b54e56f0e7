namespace BatchValuation.Analytics.Engines.Lmm;

/// <summary>
/// A parameter of the shape: its key in the settings, its stored name, the value that a fit starts from, and what may
/// be given.
/// </summary>
internal sealed record ShapeParameter(string Key, string Stored, double Usual, double Lowest, double Highest);

/// <summary>A market model with its method.</summary>
internal sealed record LmmSettings
{
    /// <summary>The parameters of the vol's shape, and then two of the correlation.</summary>
    public static ShapeParameter[] Shape { get; } =
    [
        new("FrontVol", "front_vol", 1, 0.01, 100),
        new("Hump", "hump", 0.3, 0, 100),
        new("Decay", "decay", 0.3, 0, 20),
        new("Decorrelation", "decorrelation", 0.5, 0, 100),
        new("Horizon", "horizon", 10, 0.01, 1000),
    ];

    public int Factors { get; init; } = 3;

    /// <summary>
    /// The displacement, which is the model's only source of skew. The 3% of quoted Black vols would be several times
    /// as steep as the market.
    /// </summary>
    public double Shift { get; init; } = 0.1;

    /// <summary>A value for each parameter of the shape; null for one that is fitted.</summary>
    public double?[] FixedShape { get; init; } = new double?[Shape.Length];

    /// <summary>Europeans are simulated too, as Bermudans always are, and not approximated.</summary>
    public bool SimulatesEuropeans { get; init; }

    public int Paths { get; init; } = 65_536;

    public int Steps { get; init; } = 12;

    /// <summary>A Bermudan's or cancellable swap's vols are scaled in time to its own Europeans.</summary>
    public bool FitsCoterminals { get; init; }

    /// <summary>
    /// If given, the vols fitted to co-terminals decay as Hull-White's do, in place of the shape and the caplets.
    /// </summary>
    public double? MeanReversion { get; init; }

    public double ToleranceBp { get; init; } = 5;

    /// <summary>One factor has no correlation to fit.</summary>
    public int ShapeCount => Factors > 1 ? Shape.Length : Shape.Length - 2;
}
