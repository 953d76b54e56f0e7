namespace BatchValuation.Valuation.Results;

internal enum RiskMeasure
{
    Dv01,
    Vega,
}

/// <summary>One bucket of a run, under the number by which trades refer to it.</summary>
/// <param name="Factor">A curve or an index.</param>
internal sealed record RiskFactorRow(int Number, RiskMeasure Measure, string Factor, string Bucket);

/// <summary>All of a trade's buckets that are not zero, per basis point.</summary>
internal sealed record RiskBucketsRow(string TradeId, int[] Numbers, double[] Amounts);

/// <summary>What has happened to a trade since the last run that priced it.</summary>
internal enum ChangeKind
{
    New,
    Ended,

    /// <summary>Its terms or its earlier events have changed. It may have a new event too.</summary>
    Amended,
    Event,
    MovedIn,
    MovedOut,
    Carried,
}

/// <summary>
/// The change of a trade's value since the last run that priced it, and its parts, which add up to the total. Cash
/// received lowers the value, so it is negative here; the profit is the total without it.
/// </summary>
internal sealed record PnlRow(string TradeId, string Book, string? Currency, long PreviousRunId)
{
    public double? Total { get; init; }

    public double? Time { get; init; }

    public double? Rates { get; init; }

    public double? Vol { get; init; }

    public double? Smile { get; init; }

    public double? Cash { get; init; }

    public double? TradeChanges { get; init; }

    public double? Unexplained { get; init; }

    public double? Profit { get; init; }

    public string? Message { get; init; }

    public string? Counterparty { get; init; }

    /// <summary>What the previous run's buckets, gamma and theta give for the day's moves.</summary>
    public double? Predicted { get; init; }

    /// <summary>Time, rates, vol and smile, less that.</summary>
    public double? PredictionGap { get; init; }

    /// <summary>Null if nothing but the market and time has touched it.</summary>
    public ChangeKind? Change { get; init; }
}

/// <summary>A trade's value under a scenario, and its change from the run's.</summary>
internal sealed record ScenarioRow(
    string Scenario,
    string TradeId,
    string Book,
    string? Currency,
    double? Npv,
    double? Change,
    string? Message
);
