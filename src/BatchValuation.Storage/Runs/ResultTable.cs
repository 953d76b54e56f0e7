using BatchValuation.Storage.Access;
using BatchValuation.Valuation.Book;
using BatchValuation.Valuation.Results;
using Npgsql;

namespace BatchValuation.Storage.Runs;

/// <summary>Where a table's rows can be seen.</summary>
internal enum Reach
{
    /// <summary>In an export, and in the view.</summary>
    Export,
    View,

    /// <summary>Nowhere: publishing adds them up and removes them.</summary>
    RunUnderWay,
}

/// <summary>
/// A table of results in the <c>valuation</c> schema. The view of the same name in <c>report</c> shows the published
/// ones.
/// </summary>
internal abstract partial class ResultTable
{
    /// <param name="key">The columns that tell one run's rows apart, between commas.</param>
    protected ResultTable(string name, string key)
    {
        (Name, Key, Order) = (name, key.Split(", "), key);
        Declared.Add(this);
    }

    public string Name { get; }

    public IReadOnlyList<string> Key { get; }

    /// <summary>Sorts one run's rows the same way whichever chunks wrote them.</summary>
    public string Order { get; init; }

    /// <summary>The properties that its index has after the run.</summary>
    public string[] Indexed { get; init; } = [];

    public Reach Reach { get; init; }

    /// <summary><see cref="TradeRows"/> stores it.</summary>
    public bool IsPacked { get; init; }

    /// <summary>Runs of an earlier revision lack it.</summary>
    public int SinceRevision { get; init; } = 1;

    /// <summary>Whether a column of numbers is in money, and not for a notional of 1.</summary>
    public Func<string, bool> Money { get; init; } = _ => false;

    public abstract Type RowType { get; }

    public abstract IReadOnlyList<Column> Columns { get; }

    public abstract string ColumnList { get; }

    /// <summary>A run without a book has rows of it too.</summary>
    public abstract bool NeedsNoBook { get; }

    /// <param name="results">Of the markets, of a part of the book, of an engine, or the run's totals.</param>
    public abstract IReadOnlyCollection<object> RowsIn(object results);

    /// <summary>A published run's rows.</summary>
    /// <param name="condition">SQL, whose parameters start at $2.</param>
    public abstract IReadOnlyList<object> Load(
        NpgsqlConnection connection,
        long runId,
        string condition = "true",
        params object?[] values
    );

    /// <summary>Stores each table's rows of some results.</summary>
    /// <param name="results">As for <see cref="RowsIn"/>.</param>
    public static void Store(NpgsqlConnection connection, long runId, object results)
    {
        foreach (var table in Declared.Where(table => !table.IsPacked))
            table.Copy(connection, runId, table.RowsIn(results));
    }

    public abstract void Copy(NpgsqlConnection connection, long runId, IReadOnlyCollection<object> rows);
}

internal sealed class ResultTable<TRow>(string name, string key) : ResultTable(name, key)
    where TRow : class
{
    public Func<MarketResults, IReadOnlyCollection<TRow>>? OfMarkets { get; init; }

    public Func<BookResults, IReadOnlyCollection<TRow>>? OfBook { get; init; }

    public Func<EngineResults, IReadOnlyCollection<TRow>>? OfEngine { get; init; }

    public Func<RunTotals, IReadOnlyCollection<TRow>?>? OfRun { get; init; }

    public override Type RowType => typeof(TRow);

    public override IReadOnlyList<Column> Columns => RowShape<TRow>.Columns;

    public override string ColumnList => RowShape<TRow>.ColumnList;

    public override bool NeedsNoBook => OfMarkets is not null;

    public override IReadOnlyCollection<TRow> RowsIn(object results) =>
        results switch
        {
            MarketResults markets => OfMarkets?.Invoke(markets),
            BookResults book => OfBook?.Invoke(book),
            EngineResults engine => OfEngine?.Invoke(engine),
            _ => OfRun?.Invoke((RunTotals)results),
        } ?? [];

    public override void Copy(NpgsqlConnection connection, long runId, IReadOnlyCollection<object> rows)
    {
        if (rows.Count == 0)
            return;

        using var copy = new CopyWriter(connection, $"valuation.{Name} ({ColumnList}, run_id)");
        foreach (var row in rows)
            RowShape<TRow>.Write(copy, (TRow)row, runId);
        copy.Complete();
    }

    /// <summary>Removes a run's rows, and gives them.</summary>
    public List<TRow> Take(NpgsqlConnection connection, long runId) =>
        connection.Query<TRow>($"DELETE FROM valuation.{Name} WHERE run_id = $1 RETURNING *", runId);

    public override List<TRow> Load(
        NpgsqlConnection connection,
        long runId,
        string condition = "true",
        params object?[] values
    ) =>
        connection.Query<TRow>(
            $"SELECT {ColumnList} FROM report.{Name} WHERE run_id = $1 AND {condition} ORDER BY {Order}",
            [runId, .. values]
        );
}
