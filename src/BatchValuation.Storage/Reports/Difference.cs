using System.Collections;
using BatchValuation.Storage.Access;
using BatchValuation.Valuation;

namespace BatchValuation.Storage.Reports;

/// <summary>
/// One value that differs between two sets of rows. A row on one side only has no field, and null on the other side.
/// </summary>
internal sealed record Difference(string Table, string Subject, string? Field, string? Before, string? After)
{
    /// <summary>Matches rows by key and compares them exactly: doubles are written so that they round-trip.</summary>
    public static IEnumerable<Difference> Between<TRow>(
        string table,
        IReadOnlyList<string> key,
        string? ignored,
        IEnumerable<TRow> before,
        IEnumerable<TRow> after
    )
        where TRow : class
    {
        var keys = key.Select(name => RowShape<TRow>.Columns.Single(column => column.Name == name)).ToList();
        var fields = RowShape<TRow>.Columns.Except(keys).Where(column => column.Name != ignored).ToList();
        var (old, now) = (before.ToLookup(Subject), after.ToLookup(Subject));
        foreach (var subject in old.Select(g => g.Key).Union(now.Select(g => g.Key)))
        {
            var (a, b) = (old[subject].ToList(), now[subject].ToList());
            if (a.Count != b.Count)
            {
                yield return new Difference(table, subject, null, Presence(a.Count), Presence(b.Count));
                continue;
            }

            foreach (
                var (x, y, field) in a.Zip(b)
                    .SelectMany(pair => fields.Select(f => (Text(f.Get(pair.First)), Text(f.Get(pair.Second)), f.Name)))
            )
            {
                if (x != y)
                    yield return new Difference(table, subject, field, x, y);
            }
        }

        string Subject(TRow row) => string.Join(' ', keys.Select(column => Text(column.Get(row))).OfType<string>());

        static string? Presence(int count) =>
            count switch
            {
                0 => null,
                1 => "present",
                _ => $"{count} rows",
            };
    }

    private static string? Text(object? value) =>
        value switch
        {
            null or string => (string?)value,
            DateOnly date => date.ToString("O"),
            Enum choice => EnumNames.Spell(choice),
            IEnumerable list => string.Join(' ', list.Cast<object>().Select(Text)),
            _ => value.ToString(),
        };
}
