using BatchValuation.Storage.Access;
using BatchValuation.Valuation.Inputs;
using Npgsql;

namespace BatchValuation.Storage.Inputs;

/// <summary>
/// The ids of the market rows that a run uses. Ids, not a watermark: a slow transaction can commit a lower id later.
/// </summary>
internal record MarketIds(long[] CurveIds, long[] SwaptionVolIds, long[] CapVolIds, long[] FixingIds)
{
    /// <summary>Of the windows of the backbone and of value at risk.</summary>
    public long[] HistoryCurveIds { get; init; } = [];

    /// <inheritdoc cref="HistoryCurveIds"/>
    public long[] HistorySwaptionVolIds { get; init; } = [];

    /// <summary>Of the surfaces that today's are compared with.</summary>
    public long[] PreviousSwaptionVolIds { get; init; } = [];

    /// <inheritdoc cref="PreviousSwaptionVolIds"/>
    public long[] PreviousCapVolIds { get; init; } = [];

    /// <summary>Of the curves that today's are compared with.</summary>
    public long[] PreviousCurveIds { get; init; } = [];

    /// <summary>Of the window of value at risk.</summary>
    public long[] HistoryCapVolIds { get; init; } = [];

    public bool HasQuotes => CurveIds.Length + SwaptionVolIds.Length + CapVolIds.Length > 0;

    public static MarketIds Of(NpgsqlConnection connection, long runId) =>
        connection.Query<MarketIds>("SELECT * FROM valuation.run_inputs WHERE run_id = $1", runId).Single();

    public MarketData Load(NpgsqlConnection connection, DateOnly date)
    {
        var fixings = InputTable.Fixings.Load(connection, FixingIds);
        return new(
            date,
            InputTable.Curves.Load(connection, CurveIds),
            InputTable.SwaptionVols.Load(connection, SwaptionVolIds),
            InputTable.CapVols.Load(connection, CapVolIds),
            fixings
        )
        {
            History = new(
                date,
                InputTable.Curves.Load(connection, HistoryCurveIds),
                InputTable.SwaptionVols.Load(connection, HistorySwaptionVolIds),
                fixings
            ),
            PreviousSwaptionVols = InputTable.SwaptionVols.Load(connection, PreviousSwaptionVolIds),
            HistoryCapVols = InputTable.CapVols.Load(connection, HistoryCapVolIds),
            PreviousCurves = InputTable.Curves.Load(connection, PreviousCurveIds),
            PreviousCapVols = InputTable.CapVols.Load(connection, PreviousCapVolIds),
        };
    }
}
