namespace BatchValuation.Valuation.Settings;

/// <summary>What a run computes beside prices.</summary>
internal sealed record RiskSettings(bool Sensitivities, bool Explain)
{
    public static RiskSettings Read(SettingsNode node) =>
        new(node["Sensitivities"].Flag() ?? true, node["Explain"].Flag() ?? true);
}

/// <summary>The thresholds beyond which a run warns. Those in bp are of the trade's notional.</summary>
/// <param name="ChallengerShare">Of the primary's price. A challenger must be beyond both of its thresholds.</param>
/// <param name="AlphaMoveShare">Of the previous alpha.</param>
/// <param name="Materiality">An amount in the reporting currency, or else in each currency.</param>
internal sealed record ControlSettings(
    double ChallengerBp,
    double ChallengerShare,
    double UnexplainedBp,
    double PriceMoveBp,
    double AlphaMoveShare,
    double RhoMove,
    double NuMove,
    double MarkGapBp,
    double QuoteGapBp,
    double QuoteGapShare,
    double ApproximationBp,
    double PredictionBp,
    double PredictionShare,
    double Materiality,
    double DealBp,
    double FxMoveShare
)
{
    public static ControlSettings Read(SettingsNode node) =>
        new(
            node["ChallengerBp"].Number(0, 1e6) ?? 2,
            node["ChallengerShare"].Number(0, 1e6) ?? 0.1,
            node["UnexplainedBp"].Number(0, 1e6) ?? 0.1,
            node["PriceMoveBp"].Number(0, 1e6) ?? 300,
            node["AlphaMoveShare"].Number(0, 1e6) ?? 0.25,
            node["RhoMove"].Number(0, 2) ?? 0.25,
            node["NuMove"].Number(0, 1e6) ?? 0.25,
            node["MarkGapBp"].Number(0, 1e6) ?? 5,
            node["QuoteGapBp"].Number(0, 1e6) ?? 5,
            node["QuoteGapShare"].Number(0, 1e6) ?? 0.03,
            node["ApproximationBp"].Number(0, 1e6) ?? 5,
            node["PredictionBp"].Number(0, 1e6) ?? 5,
            node["PredictionShare"].Number(0, 1e6) ?? 0.25,
            node["Materiality"].Number(0, 1e15) ?? 50_000,
            node["DealBp"].Number(0, 1e6) ?? 100,
            node["FxMoveShare"].Number(0, 1e6) ?? 0.04
        );
}
