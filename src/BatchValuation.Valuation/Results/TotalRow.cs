namespace BatchValuation.Valuation.Results;

/// <summary>
/// The primary engines' sums over one book and currency. They leave out the trades that lack a figure, and count them.
/// </summary>
internal sealed record TotalRow(
    string Book,
    string? Currency,
    int Trades,
    int FailedTrades,
    double? Npv,
    double? Dv01,
    double? Vega,
    double? Theta,
    int TradesWithoutRisk,
    double? Profit,
    double? Unexplained,
    int TradesWithoutProfit
)
{
    public int CarriedTrades { get; init; }

    public string? ReportingCurrency { get; init; }

    /// <summary>The price of one of the currency in the reporting currency.</summary>
    public double? FxRate { get; init; }

    public double? ReportingNpv { get; init; }

    /// <summary>At the day's rate, and without the FX effect.</summary>
    public double? ReportingProfit { get; init; }

    /// <summary>The opening value times the change of the rate.</summary>
    public double? FxEffect { get; init; }

    /// <summary>Over the trades that have a prediction.</summary>
    public double? Predicted { get; init; }

    public double? PredictionGap { get; init; }

    // With Unexplained, these six add up to the profit.
    public double? Time { get; init; }
    public double? Rates { get; init; }
    public double? Vol { get; init; }
    public double? Smile { get; init; }
    public double? NewTrades { get; init; }
    public double? OtherEvents { get; init; }
}
