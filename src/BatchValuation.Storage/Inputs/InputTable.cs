using BatchValuation.Storage.Access;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Trades;
using Npgsql;

namespace BatchValuation.Storage.Inputs;

/// <summary>
/// A table of the <c>market</c> schema. Rows are only ever added; the highest id of a key is its current version.
/// </summary>
/// <param name="key">The columns that say which quote or trade a row is a version of. The first is indexed.</param>
internal abstract class InputTable(string name, params string[] key)
{
    public static readonly InputTable<CurveQuote> Curves = new("curve_quotes", "date", "curve", "instrument", "tenor");
    public static readonly InputTable<SwaptionVol> SwaptionVols = new(
        "swaption_vols",
        "date",
        "index",
        "expiry",
        "tenor",
        "offset",
        "strike"
    );
    public static readonly InputTable<CapVol> CapVols = new("cap_vols", "date", "index", "maturity", "strike");
    public static readonly InputTable<Fixing> Fixings = new("fixings", "date", "index");
    public static readonly InputTable<Trade> Trades = new("trades", "trade_id");
    public static readonly IReadOnlyList<InputTable> All = [Curves, SwaptionVols, CapVols, Fixings, Trades];

    public string Name => name;

    public IReadOnlyList<string> Key => key;

    public string KeyList => string.Join(", ", key.Select(column => $"\"{column}\""));

    /// <summary>
    /// The rows whose ids are in <c>$1</c>. The fence keeps the planner from scanning the whole history for them.
    /// </summary>
    public string ByIds =>
        $"unnest($1::bigint[]) wanted, LATERAL (SELECT * FROM market.{name} WHERE id = wanted OFFSET 0) found";

    public abstract string ColumnList { get; }

    public abstract bool Holds(InputRow row);

    public abstract void Write(CopyWriter copy, InputRow row, long? importId);
}

internal sealed class InputTable<TRow>(string name, params string[] key) : InputTable(name, key)
    where TRow : InputRow
{
    public override string ColumnList => RowShape<TRow>.ColumnList;

    public override bool Holds(InputRow row) => row is TRow;

    public override void Write(CopyWriter copy, InputRow row, long? importId) =>
        RowShape<TRow>.Write(copy, (TRow)row, importId);

    /// <summary>These very versions, in key order.</summary>
    public List<TRow> Load(NpgsqlConnection connection, long[] ids)
    {
        var rows =
            ids.Length == 0 ? [] : connection.Query<TRow>($"SELECT {ColumnList} FROM {ByIds} ORDER BY {KeyList}", ids);
        return rows.Count == ids.Length
            ? rows
            : throw new StorageException($"Rows that the run used have been removed from market.{Name}.");
    }
}
