using System.Data.Common;
using BatchValuation.Storage.Access;
using BatchValuation.Valuation.Book;
using BatchValuation.Valuation.Inputs;
using Npgsql;

namespace BatchValuation.Storage.Inputs;

/// <summary>How far the inputs had come when a run was frozen, and which later changes outdate it.</summary>
/// <param name="LastIds">
/// The highest id of each table that <see cref="InputTable.IsReadLater"/>. Empty for a run of revision 1.
/// </param>
/// <param name="LastChangeId">The last row of <c>market.changes</c> that it saw.</param>
/// <param name="UnseenChangeIds">Changes with lower ids that it did not see.</param>
/// <param name="EarlierDates">The days before its own whose quotes bear on its figures.</param>
/// <param name="OvernightIndices">Those whose fixing of its own date it does not read.</param>
internal sealed record FreezePoint(
    long[] LastIds,
    long LastChangeId,
    long[] UnseenChangeIds,
    DateOnly[] EarlierDates,
    DateOnly[] FxDates,
    string[] OvernightIndices
)
{
    public static IEnumerable<InputTable> Tables => InputTable.All.Where(table => table.IsReadLater);

    public long LastId(InputTable table) =>
        LastIds.ElementAtOrDefault(Tables.Index().First(known => known.Item == table).Index);
}

/// <summary>
/// The ids of the rows that a run uses, beside its trades. Ids, not a watermark: a slow transaction can commit a lower
/// id later.
/// </summary>
internal class RunInputs
{
    private readonly Dictionary<string, long[]> _ids;

    protected RunInputs(FreezePoint point, DbDataReader row) =>
        (Point, _ids) = (point, Sets.ToDictionary(set => set.Column, set => (long[])row[set.Column]));

    public static IEnumerable<InputSet> Sets => InputTable.All.SelectMany(table => table.FrozenSets);

    public FreezePoint Point { get; }

    public bool HasQuotes => InputTable.All.Any(table => table.Surface is not null && this[table].Length > 0);

    public long[] this[InputSet set] => _ids[set.Column];

    /// <summary>Those of the table's first set, which the day itself reads.</summary>
    public long[] this[InputTable table] => this[table.FrozenSets[0]];

    public static RunInputs Of(NpgsqlConnection connection, long runId) =>
        Read(connection, "SELECT * FROM valuation.run_inputs WHERE run_id = $1", [runId], (point, row) =>
            new RunInputs(point, row)
        );

    public MarketData Load(NpgsqlConnection connection, DateOnly date) =>
        InputTable.All.Aggregate(new MarketData(date, [], [], [], []), (data, table) =>
            table.Fill(data, connection, this)
        );

    public BookData LoadBookData(NpgsqlConnection connection) =>
        InputTable.All.Aggregate(BookData.None, (data, table) => table.Fill(data, connection, this));

    public void Store(NpgsqlConnection connection, long runId)
    {
        (string Name, object? Value)[] cells =
        [
            ("run_id", runId),
            .. _ids.Select(set => (set.Key, (object?)set.Value)),
            .. RowShape<FreezePoint>.Columns.Select(column => (column.Name, column.Get(Point))),
        ];
        connection.Execute(
            $"""
            INSERT INTO valuation.run_inputs ({string.Join(", ", cells.Select(cell => cell.Name))})
            VALUES ({string.Join(", ", cells.Select((_, i) => $"${i + 1}"))})
            """,
            [.. cells.Select(cell => cell.Value)]
        );
    }

    protected static T Read<T>(
        NpgsqlConnection connection,
        string sql,
        object?[] values,
        Func<FreezePoint, DbDataReader, T> create
    )
    {
        using var command = connection.Command(sql, values);
        using var reader = command.ExecuteReader();
        return RowShape<FreezePoint>.Read(reader).Select(point => create(point, reader)).Single();
    }
}
