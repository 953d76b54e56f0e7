using BatchValuation.Analytics;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Results;

internal enum PriceStatus
{
    Priced,
    Expired,
    Failed,

    /// <summary>It has no quotes today, and keeps its last value.</summary>
    Carried,
}

/// <summary>One engine's result for one trade. A failed one has a message and no numbers.</summary>
/// <remarks>The figures that are found last are set in place, since a copy of so large a row is dear.</remarks>
internal sealed record PriceRow(
    string TradeId,
    string Book,
    string Engine,
    bool Primary,
    PriceStatus Status,
    string? Currency
)
{
    public double? Npv { get; init; }

    public double? Forward { get; init; }

    public double? Annuity { get; init; }

    public double? NormalVol { get; init; }

    public double? StdError { get; init; }

    public double? DearestEuropean { get; init; }

    public double? SwitchValue { get; init; }

    public string? Message { get; init; }

    public double? Delta { get; init; }

    public double? BartlettDelta { get; init; }

    public double? Gamma { get; init; }

    public double? Vega { get; init; }

    public double? BartlettVega { get; init; }

    public double? Theta { get; set; }

    public double? Dv01 { get; init; }

    public double? RhoRisk { get; init; }

    public double? NuRisk { get; init; }

    public required TradeType Type { get; init; }

    public required string Index { get; init; }

    public string? Counterparty { get; init; }

    /// <summary>For a trade that failed or is carried: the last run that priced it, or that did not hold it.</summary>
    public long? OpeningRunId { get; init; }

    /// <summary>The price, less the one that the vol quotes give without a fit.</summary>
    public double? QuoteGap { get; set; }

    /// <summary>A European swaption's value as a premium paid at spot from its expiry.</summary>
    public double? ForwardPremium { get; set; }

    public FailureReason? FailureReason { get; init; }

    /// <summary>What went wrong first, such as the curve that has no quotes. Many trades share it.</summary>
    public string? RootCause { get; init; }
}

/// <param name="TradeId">Null for a parameter common to the market's trades.</param>
internal sealed record ModelParameterRow(
    string Index,
    string Engine,
    string? TradeId,
    string Parameter,
    DateOnly? Until,
    double Value,
    double? RmseBp
);

/// <summary>
/// What an engine found on one market. Every chunk that uses the engine reports it, and one stores it.
/// </summary>
internal sealed record EngineResults(
    string Index,
    string Engine,
    IReadOnlyList<ModelParameterRow> Parameters,
    IReadOnlyList<WarningRow> Warnings
);

internal enum DueKind
{
    Expiry,
    Exercise,
    Fixing,
    Payment,
}

/// <param name="Amount">A day's payments, netted and on today's forwards.</param>
internal sealed record UpcomingRow(
    string TradeId,
    DateOnly Due,
    DueKind What,
    double? Amount,
    string Book,
    string? Currency
)
{
    /// <summary>For an expiry or an exercise date: how far the forward lies in the money, for the holder.</summary>
    public double? MoneynessBp { get; init; }
}

/// <summary>What pricing some trades gave.</summary>
internal sealed class BookResults
{
    public List<PriceRow> Prices { get; } = [];

    public List<ModelParameterRow> Parameters { get; } = [];

    public List<WarningRow> Warnings { get; } = [];

    public List<WarningPartRow> WarningParts { get; } = [];

    public List<RiskBucketsRow> Buckets { get; } = [];

    public List<PnlRow> Pnl { get; } = [];

    public List<ScenarioRow> Scenarios { get; } = [];

    public List<UpcomingRow> Upcoming { get; } = [];

    public List<EngineResults> Engines { get; } = [];

    public List<VarPartRow> VarParts { get; } = [];

    /// <summary>Trades for which any engine failed.</summary>
    public int FailedTrades { get; set; }

    public void Add(BookResults other)
    {
        Prices.AddRange(other.Prices);
        Parameters.AddRange(other.Parameters);
        Warnings.AddRange(other.Warnings);
        WarningParts.AddRange(other.WarningParts);
        Buckets.AddRange(other.Buckets);
        Pnl.AddRange(other.Pnl);
        Scenarios.AddRange(other.Scenarios);
        Upcoming.AddRange(other.Upcoming);

        FailedTrades += other.FailedTrades;
    }
}
