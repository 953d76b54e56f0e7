using BatchValuation.Storage.Access;
using BatchValuation.Storage.Inputs;

namespace BatchValuation.Storage.Imports;

/// <summary>The stored quotes of a curve, cube or cap surface that an import of that date's does not mention.</summary>
internal static class Leftovers
{
    private const int MostNotes = 10;

    public static IEnumerable<InputTable> Tables => InputTable.All.Where(table => table.Surface is not null);

    public static void WithdrawOrNote(PendingImport import, InputTable table, bool withdraws)
    {
        var (name, (kind, quote)) = (table.Series!.Column, table.Surface!);
        var staged = Staging.NameOf(table);
        var left = $"""
            market.current_{table.Name} old WHERE {Staging.Near(table, staged)} AND import_id IS DISTINCT FROM $1
                AND (date, {name}) IN (SELECT date, {name} FROM {staged} WHERE NOT withdrawn)
                AND NOT EXISTS (SELECT FROM {staged} new WHERE {table.KeyOf("new")} = {table.KeyOf("old")})
            """;
        var surfaces = import.Connection.Query<LeftQuotes>(
            $"SELECT date, {name} AS name, count(*), array_agg(DISTINCT {quote}) AS quotes FROM {left} GROUP BY 1, 2 "
                + "ORDER BY 1, 2",
            import.Id
        );
        foreach (var surface in surfaces.Take(MostNotes))
        {
            var which =
                $"{surface.Count:N0} older {(surface.Count == 1 ? "quote" : "quotes")} of the {kind} {surface.Name} "
                + $"for {surface.Date:O}";
            var quotes = PendingImport.Some(surface.Quotes);
            import.Note(
                withdraws
                    ? $"withdrew {which}: {quotes}"
                    : $"warning: this leaves {which} in use: {quotes}; --replace withdraws what the files do not have"
            );
        }

        if (surfaces.Count > MostNotes)
            import.Note($"and likewise for {surfaces.Count - MostNotes:N0} more {kind}s");
        if (withdraws)
        {
            import.CountWithdrawn(
                import.Connection.Execute(table.InsertCopies(left, ("withdrawn", "true")), import.Id)
            );
        }
    }

    private sealed record LeftQuotes(DateOnly Date, string Name, long Count, string[] Quotes);
}
