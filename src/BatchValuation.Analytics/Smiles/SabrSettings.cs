using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Smiles;

internal enum SabrMethod
{
    /// <summary>Fits rho and nu; alpha returns the ATM vol.</summary>
    PinAtm,

    /// <summary>Fits alpha, rho and nu.</summary>
    Free,
}

internal enum BetaSource
{
    Given,
    Fit,

    /// <summary>Regressed from earlier days, and put into the node's settings before its fit.</summary>
    Backbone,
}

internal enum QuoteWeights
{
    /// <summary>Each quote's own, which is 1 unless its file gave another.</summary>
    Column,
    Equal,
    Vega,
}

internal enum OutlierAction
{
    Exclude,
    Warn,
}

/// <summary>Changes the settings of the nodes that it covers.</summary>
internal sealed record NodeRule(Func<Tenor, Tenor, bool> Covers, Func<SabrSettings, SabrSettings> Change);

/// <summary>How a market's smiles are fitted.</summary>
internal sealed record SabrSettings(SabrFormula Formula, SabrMethod Method, double Beta, double Shift)
{
    public BetaSource BetaSource { get; init; }

    public QuoteWeights Weights { get; init; }

    public OutlierAction Outliers { get; init; }

    /// <summary>In normal vol: how far a quote may lie outside what its neighbours allow.</summary>
    public double OutlierTolerance { get; init; } = 12e-4;

    /// <summary>In the formula's own vol. Null takes the default of its basis.</summary>
    public double? MaxRmse { get; init; }

    /// <summary>Applied in order, so the last one wins.</summary>
    public IReadOnlyList<NodeRule> Rules { get; init; } = [];

    public VolBasis Basis => Formula.Basis(Shift);

    public double RmseLimit => MaxRmse ?? (Basis.IsLognormal ? 250e-4 : 5e-4);

    /// <summary>One for each parameter.</summary>
    public int FewestQuotes => SmileFit.FewestQuotes + (BetaSource == BetaSource.Fit ? 1 : 0);

    public SabrSettings At(Tenor expiry, Tenor tenor) =>
        Rules.Count == 0
            ? this
            : Rules
                .Where(rule => rule.Covers(expiry, tenor))
                .Aggregate(this with { Rules = [] }, (so, rule) => rule.Change(so));
}
