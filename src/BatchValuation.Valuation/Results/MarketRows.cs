using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Smiles;
using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Valuation.Results;

internal enum SmileKind
{
    Swaption,
    Caplet,
}

/// <summary>A fit that is both poor and on a bound is poor.</summary>
internal enum FitQuality
{
    Good,
    OnBound,
    PoorFit,
}

internal enum ConvexitySource
{
    None,
    Quote,
    HullWhite,
}

/// <summary>A quote that its curve was built without.</summary>
/// <param name="Error">As for a quote in use; null if it cannot be priced.</param>
internal sealed record UnusedQuoteRow(
    string Curve,
    CurveInstrumentType Instrument,
    CurveTerm Tenor,
    double Quote,
    double? Error,
    string Reason
);

/// <param name="Error">What the curve implies for the quote, less the quote. For a future it is in its rate.</param>
internal sealed record CurveRow(
    string Curve,
    DateOnly Pillar,
    double DiscountFactor,
    double ZeroRate,
    CurveInstrumentType Instrument,
    CurveTerm Tenor,
    double Quote,
    double Error
)
{
    public double? Convexity { get; init; }

    public ConvexitySource? ConvexitySource { get; init; }

    public string? Against { get; init; }
}

/// <summary>One smile's parameters and errors. Errors are in the formula's own vol.</summary>
internal sealed record CalibrationRow(string Index, SmileKind Kind, Tenor Expiry, Tenor Tenor, FitStatus Status)
{
    public SabrFormula? Formula { get; init; }

    public SabrMethod? Method { get; init; }

    public double? Forward { get; init; }

    public double? ExpiryYears { get; init; }

    public double? Alpha { get; init; }

    public double? Beta { get; init; }

    public double? Rho { get; init; }

    public double? Nu { get; init; }

    public double? Shift { get; init; }

    public double? RmseBp { get; init; }

    public double? MaxErrorBp { get; init; }

    public double? Sse { get; init; }

    public int? Iterations { get; init; }

    public string? Message { get; init; }

    /// <summary>What the node contributes to the cube.</summary>
    public double? AtmNormalVol { get; init; }

    /// <summary>Null for a node that was not fitted.</summary>
    public FitQuality? Quality { get; init; }

    /// <summary>The strike at which the formula's density first turns negative, going down from the forward.</summary>
    public double? NegativeDensityBelow { get; init; }

    /// <summary>The same, going up.</summary>
    public double? NegativeDensityAbove { get; init; }

    public bool IsInBlackVols() => Formula?.Basis(0).IsLognormal == true;

    /// <summary>What a warning calls the node.</summary>
    public string Subject() => $"{Index} {Kind.Name()} {Expiry}x{Tenor}";
}

/// <summary>One quote beside the model, in the formula's own vol.</summary>
internal sealed record FitRow(
    string Index,
    SmileKind Kind,
    Tenor Expiry,
    Tenor Tenor,
    double Strike,
    double Offset,
    double MarketVol,
    double ModelVol,
    double ErrorBp,
    bool Excluded
);

/// <summary>One quoted cap, repriced on the caplet smiles. Basis points are of the notional.</summary>
/// <param name="PremiumBp">At its flat vol, of the cap or the floor, whichever is out of the money.</param>
/// <param name="MissBp">What the smiles give, less that.</param>
internal sealed record CapFitRow(
    string Index,
    Tenor Maturity,
    double Strike,
    bool Atm,
    double MarketVol,
    double PremiumBp,
    double? MissBp
);

/// <summary>The price of one of a currency in the reporting currency, today and on the previous run's date.</summary>
internal sealed record ConversionRow(string Currency, string ReportingCurrency, double? Rate, double? PreviousRate);

/// <summary>What calibrating a day's markets gave.</summary>
internal sealed class MarketResults
{
    public List<CurveRow> Curves { get; } = [];

    public List<CalibrationRow> Calibrations { get; } = [];

    public List<FitRow> Fits { get; } = [];

    public List<CapFitRow> CapFits { get; } = [];

    public List<UnusedQuoteRow> UnusedQuotes { get; } = [];

    public List<WarningRow> Warnings { get; } = [];

    public List<RiskFactorRow> RiskFactors { get; } = [];

    public List<ConversionRow> Conversions { get; } = [];

    public int FailedCurves { get; set; }

    public int FailedSmiles => Calibrations.Count(row => row.Status == FitStatus.Failed);

    public void Add(MarketResults other)
    {
        Curves.AddRange(other.Curves);
        Calibrations.AddRange(other.Calibrations);
        Fits.AddRange(other.Fits);
        CapFits.AddRange(other.CapFits);
        UnusedQuotes.AddRange(other.UnusedQuotes);
        Warnings.AddRange(other.Warnings);
        FailedCurves += other.FailedCurves;
    }
}
