using System.Collections;
using BatchValuation.Storage.Access;
using BatchValuation.Valuation;

namespace BatchValuation.Storage.Reports;

/// <summary>
/// One value that differs between two sets of rows. A row on one side only has no field, and null on the other side.
/// </summary>
internal sealed record Difference(string Table, string Subject, string? Field, string? Before, string? After);

/// <summary>Matches rows by key and compares them exactly: doubles are written so that they round-trip.</summary>
internal sealed class RowComparison(string table, Column[] columns, IReadOnlyList<string> key)
{
    // A strike that is a forward plus an offset must find its row though the forward's last digits differ.
    private const int KeyDecimals = 9;

    private readonly Column[] _key = [.. key.Select(name => columns.Single(column => column.Name == name))];

    /// <summary>Says of two rows whose cells in a column differ that this does not count.</summary>
    public Func<object, object, Column, bool>? Excuses { get; init; }

    public IEnumerable<Difference> Between(IEnumerable<object> before, IEnumerable<object> after)
    {
        var (old, now) = (before.ToLookup(Subject), after.ToLookup(Subject));
        return old.Select(rows => rows.Key)
            .Union(now.Select(rows => rows.Key))
            .SelectMany(subject => Between(subject, [.. old[subject]], [.. now[subject]]));
    }

    private static string? Presence(int count) =>
        count switch
        {
            0 => null,
            1 => "present",
            _ => $"{count} rows",
        };

    private static string? Text(object? value) =>
        value switch
        {
            null or string => (string?)value,
            DateOnly date => date.ToString("O"),
            Enum choice => EnumNames.Spell(choice),
            IEnumerable list => string.Join(' ', list.Cast<object>().Select(Text)),
            _ => value.ToString(),
        };

    private IEnumerable<Difference> Between(string subject, object[] old, object[] now) =>
        old.Length != now.Length
            ? [new Difference(table, subject, null, Presence(old.Length), Presence(now.Length))]
            : from pair in old.Zip(now)
            from column in columns
            let before = Text(column.Get(pair.First))
            let after = Text(column.Get(pair.Second))
            where before != after && Excuses?.Invoke(pair.First, pair.Second, column) != true
            select new Difference(table, subject, column.Name, before, after);

    private string Subject(object row) =>
        string.Join(
            ' ',
            _key.Select(column => column.Get(row))
                .Select(cell => Text(cell is double number ? Math.Round(number, KeyDecimals) : cell))
                .OfType<string>()
        );
}
