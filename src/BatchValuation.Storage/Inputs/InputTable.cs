using BatchValuation.Storage.Access;
using BatchValuation.Valuation.Book;
using BatchValuation.Valuation.Inputs;
using Npgsql;

namespace BatchValuation.Storage.Inputs;

/// <summary>What tells one curve, surface or series of a table from another, and what to call such a one.</summary>
internal sealed record Series(string Column, string Kind);

/// <summary>A series whose quotes of a day belong together, so that an import may replace them as a whole.</summary>
/// <param name="Quote">SQL for the name of one of its quotes.</param>
internal sealed record Surface(string Kind, string Quote);

/// <summary>
/// A table of the <c>market</c> schema. Rows are only ever added; the highest id of a key is its current version.
/// </summary>
internal abstract partial class InputTable
{
    protected InputTable(string name, string[] key)
    {
        (Name, Key) = (name, key);
        Declared.Add(this);
    }

    public string Name { get; }

    /// <summary>The columns that say which quote or trade a row is a version of. The first is indexed.</summary>
    public IReadOnlyList<string> Key { get; }

    /// <summary>Null for what is no market data.</summary>
    public Series? Series { get; init; }

    public Surface? Surface { get; init; }

    /// <summary>A run reads its rows of many dates, and not only the day's.</summary>
    public bool SpansDays { get; init; }

    /// <summary>
    /// Only valuing the book shows which further rows are needed, such as the quotes of a past exercise date. They are
    /// read up to the highest id that the run saw.
    /// </summary>
    public bool IsReadLater { get; init; }

    /// <summary>They guard the table against rows from plain SQL.</summary>
    public required Func<(string Name, string Sql)[]> Constraints { get; init; }

    public abstract IReadOnlyList<InputSet> FrozenSets { get; }

    public abstract Type RowType { get; }

    public bool IsDated => Key[0] == "date";

    public string KeyList => string.Join(", ", Key.Select(column => $"\"{column}\""));

    /// <summary>
    /// The rows whose ids are in <c>$1</c>. The fence keeps the planner from scanning the whole history for them.
    /// </summary>
    public string ByIds => RowsOf("$1");

    public abstract IReadOnlyList<Column> Columns { get; }

    public string ColumnList => string.Join(", ", ColumnNames.Select(column => $"\"{column}\""));

    private IEnumerable<string> ColumnNames => Columns.Select(column => column.Name);

    /// <summary>A row's key as one text. Unlike a comparison of the columns, it takes two nulls as equal.</summary>
    public string KeyOf(string alias) => AsText(alias, Key);

    /// <summary>The same for all its values but the named ones.</summary>
    public string ValuesOf(string alias, params string[] except) => AsText(alias, ColumnNames.Except(except));

    /// <summary>Adds copies of rows under the import in <c>$1</c>, with some of their columns changed.</summary>
    /// <param name="from">What follows FROM. It calls the rows <c>old</c>.</param>
    public string InsertCopies(string from, params (string Column, string Sql)[] changes)
    {
        var changed = changes.ToDictionary();
        var values = ColumnNames.Select(column => changed.GetValueOrDefault(column, $"old.\"{column}\""));
        return $"INSERT INTO market.{Name} ({ColumnList}, import_id) SELECT {string.Join(", ", values)}, $1 FROM {from}";
    }

    public bool Holds(InputRow row) => row.GetType() == RowType;

    /// <summary>These very versions, in key order.</summary>
    public abstract IReadOnlyList<InputRow> Load(NpgsqlConnection connection, long[] ids);

    /// <summary>Adds the rows that a run froze of this table.</summary>
    public abstract MarketData Fill(MarketData data, NpgsqlConnection connection, RunInputs inputs);

    /// <inheritdoc cref="Fill(MarketData, NpgsqlConnection, RunInputs)"/>
    public abstract BookData Fill(BookData data, NpgsqlConnection connection, RunInputs inputs);

    public abstract void Write(CopyWriter copy, InputRow row, long? importId);

    protected string RowsOf(string ids) =>
        $"unnest({ids}::bigint[]) wanted, LATERAL (SELECT * FROM market.{Name} WHERE id = wanted OFFSET 0) found";

    private static string AsText(string alias, IEnumerable<string> columns) =>
        $"ROW({string.Join(", ", columns.Select(column => $"{alias}.\"{column}\""))})::text";
}

internal sealed class InputTable<TRow>(string name, params string[] key) : InputTable(name, key)
    where TRow : InputRow
{
    public InputSet<TRow>[] Sets { get; init; } = [];

    public override IReadOnlyList<InputSet> FrozenSets => Sets;

    public override Type RowType => typeof(TRow);

    public override IReadOnlyList<Column> Columns => RowShape<TRow>.Columns;

    public override MarketData Fill(MarketData data, NpgsqlConnection connection, RunInputs inputs) =>
        Sets.Aggregate(data, (filled, set) => set.IntoMarket?.Invoke(filled, Load(connection, inputs[set])) ?? filled);

    public override BookData Fill(BookData data, NpgsqlConnection connection, RunInputs inputs) =>
        Sets.Aggregate(data, (filled, set) => set.IntoBook?.Invoke(filled, Load(connection, inputs[set])) ?? filled);

    public override void Write(CopyWriter copy, InputRow row, long? importId) =>
        RowShape<TRow>.Write(copy, (TRow)row, importId);

    /// <summary>What was in use for some dates when the table's highest id was the given one.</summary>
    public List<TRow> AsKnown(NpgsqlConnection connection, DateOnly from, DateOnly to, long lastId) =>
        connection.Query<TRow>(
            $"""
            SELECT {ColumnList} FROM (
                SELECT DISTINCT ON ({KeyList}) * FROM market.{Name} WHERE date BETWEEN $1 AND $2 AND id <= $3
                ORDER BY {KeyList}, id DESC) latest
            WHERE NOT withdrawn
            """,
            from,
            to,
            lastId
        );

    public override List<TRow> Load(NpgsqlConnection connection, long[] ids) =>
        Load(connection, ids, $"ORDER BY {KeyList}");

    /// <summary>The same in any order, which spares the database a sort.</summary>
    public List<TRow> LoadUnsorted(NpgsqlConnection connection, long[] ids) => Load(connection, ids, "");

    private List<TRow> Load(NpgsqlConnection connection, long[] ids, string order)
    {
        var from = RowsOf($"'{{{string.Join(',', ids)}}}'");
        var rows = ids.Length == 0 ? [] : connection.Copy<TRow>($"SELECT {ColumnList} FROM {from} {order}");
        return rows.Count == ids.Length
            ? rows
            : throw new StorageException($"Rows that the run used have been removed from market.{Name}.");
    }
}
