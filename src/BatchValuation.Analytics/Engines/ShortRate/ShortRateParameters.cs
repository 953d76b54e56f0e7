using BatchValuation.Analytics.Engines.ShortRate.Models;

namespace BatchValuation.Analytics.Engines.ShortRate;

internal enum ModelKind
{
    Vasicek,
    HullWhite,
    Cir,
}

/// <summary>
/// What the settings say of a model. A parameter left null is calibrated. Hull-White has only the first two.
/// </summary>
internal sealed record ShortRateParameters(
    ModelKind Kind,
    double? MeanReversion = null,
    double? Sigma = null,
    double? LongTermMean = null,
    double? InitialRate = null
)
{
    public const string SigmaName = "sigma";

    /// <summary>
    /// Fit a sigma that Hull-White lacks to each trade with early exercise, instead of to the ATM matrix.
    /// </summary>
    public bool IsPiecewise { get; init; } = true;

    /// <summary>The root-mean-square error of vols or zero rates above which a fit warns.</summary>
    public double ToleranceBp { get; init; } = 5;

    /// <summary>The model with these constants: mean reversion, sigma, long-term mean and initial rate.</summary>
    public ShortRateModel Model(ReadOnlySpan<double> p) =>
        Kind switch
        {
            ModelKind.Vasicek => new Vasicek(p[0], p[2], p[1], p[3]),
            ModelKind.Cir => new CoxIngersollRoss(p[0], p[2], p[1], p[3]),
            _ => new HullWhite(p[0], p[1]),
        };

    public bool UsesVolQuotes => MeanReversion is null || Sigma is null;

    public bool FitsCoterminals => Kind == ModelKind.HullWhite && Sigma is null && IsPiecewise;
}

/// <summary>A calibrated model, with the parameters to store and the fit's warnings.</summary>
internal sealed record Calibration(
    ShortRateModel Model,
    IReadOnlyList<ModelParameter> Parameters,
    IReadOnlyList<Notice> Notices
);
