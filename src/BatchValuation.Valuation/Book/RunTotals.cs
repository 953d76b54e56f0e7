using BatchValuation.Valuation.Checks;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Var;

namespace BatchValuation.Valuation.Book;

/// <summary>What can only be added up once all of a run's chunks are valued.</summary>
/// <param name="varSettings">Asked for only if there is value at risk.</param>
internal sealed class RunTotals(
    List<TotalPartRow> parts,
    List<ConversionRow> conversions,
    List<WarningPartRow> warningParts,
    List<VarPartRow> varParts,
    Func<VarSettings> varSettings
)
{
    public List<TotalRow> Totals { get; } = BookSums.Totals(parts, conversions);

    public WeighedWarnings Weighed { get; } = new(warningParts);

    /// <summary>It serves the backtest alone.</summary>
    public List<MarketPnlRow> MarketPnl { get; } = varParts.Count == 0 ? [] : BookSums.MarketPnl(parts);

    public VarTotals? Var { get; } = varParts.Count == 0 ? null : new VarTotals(varParts, varSettings());
}
