using BatchValuation.Storage.Access;
using BatchValuation.Valuation.Book;
using Npgsql;

namespace BatchValuation.Storage.Inputs;

/// <summary>What a run froze beside its quotes and its trades.</summary>
/// <param name="LastIds">
/// The highest ids of curve quotes, swaption vols, fixings and trades. Past exercise dates' quotes and trades' earlier
/// versions are read up to them, since only valuing the book shows which are needed. Empty for a run of revision 1.
/// </param>
/// <param name="LastChangeId">The last row of <c>market.changes</c> that it saw.</param>
internal sealed record BookIds(
    long[] EventIds,
    long[] StrayEventIds,
    long[] FxRateIds,
    long[] MarkIds,
    long[] LastIds,
    long LastChangeId
)
{
    public static IReadOnlyList<InputTable> WithLastId { get; } =
    [InputTable.Curves, InputTable.SwaptionVols, InputTable.Fixings, InputTable.Trades];

    public static BookIds Of(NpgsqlConnection connection, long runId) =>
        connection
            .Query<BookIds>($"SELECT {RowShape<BookIds>.ColumnList} FROM valuation.run_inputs WHERE run_id = $1", runId)
            .Single();

    public long LastId(InputTable table) =>
        LastIds.ElementAtOrDefault(WithLastId.Index().First(known => known.Item == table).Index);

    public BookData Load(NpgsqlConnection connection) =>
        new()
        {
            Marks = InputTable.Marks.Load(connection, MarkIds).ToLookup(mark => mark.TradeId),
            FxRates = InputTable.FxRates.Load(connection, FxRateIds),
            StrayEvents = InputTable.Events.Load(connection, StrayEventIds),
        };
}
