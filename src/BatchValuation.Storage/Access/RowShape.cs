using System.Data.Common;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace BatchValuation.Storage.Access;

/// <summary>
/// A record's settable properties as columns, under the snake_case names that the EF Core model gives them.
/// </summary>
internal static class RowShape<TRow>
    where TRow : class
{
    public static Column<TRow>[] Columns { get; } =
    [
        .. typeof(TRow)
            .GetProperties()
            .Where(p => p.CanWrite)
            .OrderBy(p => p.DeclaringType != typeof(TRow))
            .ThenBy(p => p.MetadataToken)
            .Select(p => new Column<TRow>(p)),
    ];

    /// <summary>Quoted and comma-separated.</summary>
    public static string ColumnList { get; } = string.Join(", ", Columns.Select(c => $"\"{c.Name}\""));

    /// <summary>Every property must have its column in the result; other columns are passed over.</summary>
    public static IEnumerable<TRow> Read(DbDataReader reader)
    {
        var columns = Columns.Select(column => (Column: column, Ordinal: reader.GetOrdinal(column.Name))).ToArray();
        while (reader.Read())
        {
            var row = (TRow)RuntimeHelpers.GetUninitializedObject(typeof(TRow));
            foreach (var (column, ordinal) in columns)
            {
                if (!reader.IsDBNull(ordinal))
                    column.Value.Read(reader, ordinal, row);
            }

            yield return row;
        }
    }

    /// <summary>One row, whose columns are these in their order.</summary>
    public static TRow Read(CopyReader reader, int columns)
    {
        if (columns != Columns.Length)
            throw new InvalidOperationException($"{typeof(TRow).Name} has {Columns.Length} columns, not {columns}.");

        var row = (TRow)RuntimeHelpers.GetUninitializedObject(typeof(TRow));
        foreach (var column in Columns)
        {
            if (reader.TryRead(out var field))
                column.Value.Read(reader, field, row);
        }

        return row;
    }

    /// <param name="owner">If given, one more column: the run or import that the row belongs to.</param>
    /// <param name="furtherColumns">How many the caller writes after them.</param>
    public static void Write(CopyWriter copy, TRow row, long? owner, int furtherColumns = 0)
    {
        copy.StartRow(Columns.Length + (owner is null ? 0 : 1) + furtherColumns);
        foreach (var column in Columns)
            column.Value.Write(copy, row);
        if (owner is { } id)
            copy.Write(id);
    }
}

internal abstract class Column(string property)
{
    public string Name { get; } = JsonNamingPolicy.SnakeCaseLower.ConvertName(property);

    public abstract object? Get(object row);
}

/// <summary>Its typed code is made when a value is first met, so a column that stays empty costs no start-up time.</summary>
internal sealed class Column<TRow>(PropertyInfo property) : Column(property.Name)
{
    public Accessor<TRow> Value =>
        field ??=
            (Accessor<TRow>)
                Activator.CreateInstance(
                    typeof(Accessor<,>).MakeGenericType(typeof(TRow), property.PropertyType),
                    property
                )!;

    public override object? Get(object row) => Value.Get((TRow)row);
}

internal abstract class Accessor<TRow>
{
    public abstract object? Get(TRow row);

    public abstract void Read(DbDataReader reader, int ordinal, TRow row);

    public abstract void Read(CopyReader reader, ReadOnlySpan<byte> field, TRow row);

    public abstract void Write(CopyWriter copy, TRow row);
}

internal sealed class Accessor<TRow, TValue>(PropertyInfo property) : Accessor<TRow>
{
    private readonly Func<TRow, TValue> _get = property.GetMethod!.CreateDelegate<Func<TRow, TValue>>();
    private readonly Action<TRow, TValue> _set = property.SetMethod!.CreateDelegate<Action<TRow, TValue>>();
    private readonly Codec<TValue> _codec = Codec<TValue>.Instance;

    public override object? Get(TRow row) => _get(row);

    public override void Read(DbDataReader reader, int ordinal, TRow row) => _set(row, _codec.Read(reader, ordinal));

    public override void Read(CopyReader reader, ReadOnlySpan<byte> field, TRow row) =>
        _set(row, _codec.Read(reader, field));

    public override void Write(CopyWriter copy, TRow row)
    {
        if (_get(row) is { } value)
            _codec.Write(copy, value);
        else
            copy.WriteNull();
    }
}
