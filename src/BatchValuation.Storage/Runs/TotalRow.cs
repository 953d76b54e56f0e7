namespace BatchValuation.Storage.Runs;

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
);
