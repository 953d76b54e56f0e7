using System.Text.Json.Nodes;
using BatchValuation.Storage.Access;
using BatchValuation.Storage.Inputs;
using BatchValuation.Storage.Runs;
using Npgsql;

namespace BatchValuation.Storage.Reports;

internal sealed record PriceMove(string TradeId, string Book, string? Currency, double? Before, double? After);

/// <summary>Which settings, quotes and trades differ between two runs, and which prices moved most.</summary>
internal sealed record RunDiff(Run Before, Run After, List<Difference> Changes, List<PriceMove> Moves)
{
    public static RunDiff Between(Database database, long beforeId, long afterId, int moves)
    {
        using var connection = database.Open();
        var (before, after) = (connection.PublishedRun(beforeId), connection.PublishedRun(afterId));

        // On a large book the two halves take about as long as each other.
        var largest = Task.Run(() => database.Scan(c => LargestMoves(c, beforeId, afterId, moves)));
        List<Difference> changes = [.. Settings(connection, before, after), .. InputTable.All.SelectMany(Inputs)];
        return new RunDiff(before, after, changes, largest.GetAwaiter().GetResult());

        IEnumerable<Difference> Inputs(InputTable table)
        {
            var (old, now) = (Ids(beforeId, table).ToHashSet(), new List<long>());
            now.AddRange(Ids(afterId, table).Where(id => !old.Remove(id)));

            // One day's quotes are matched without their date. Old fixings merely age out of a later run.
            string[] dates = table.SpansDays ? [] : ["date", "valid_from"];
            var mayAgeOut = table == InputTable.Fixings && before.Date != after.Date;
            var columns = table.Columns.Where(column => table.SpansDays || column.Name != "date");
            return new RowComparison(table.Name, [.. columns], [.. table.Key.Except(dates)])
                .Between(table.Load(connection, [.. old]), table.Load(connection, [.. now]))
                .Where(change => !mayAgeOut || change.After is not null);
        }

        long[] Ids(long runId, InputTable table) =>
            connection.Scalar<long[]>(
                "SELECT ARRAY(SELECT row_id FROM report.run_inputs WHERE run_id = $1 AND input_table = $2 "
                    + "AND NOT is_history)",
                runId,
                table.Name
            )!;
    }

    // A trade that failed or is absent on one side has moved by all of its value.
    private static List<PriceMove> LargestMoves(NpgsqlConnection connection, long beforeId, long afterId, int count) =>
        connection.Query<PriceMove>(
            """
            SELECT trade_id, coalesce(b.book, a.book) AS book, coalesce(b.currency, a.currency) AS currency, a.npv AS
                before, b.npv AS after
            FROM (SELECT * FROM report.prices WHERE run_id = $1 AND "primary") a
            FULL JOIN (SELECT * FROM report.prices WHERE run_id = $2 AND "primary") b USING (trade_id)
            WHERE a.npv IS DISTINCT FROM b.npv ORDER BY abs(coalesce(b.npv, 0) - coalesce(a.npv, 0)) DESC, trade_id
                LIMIT $3
            """,
            beforeId,
            afterId,
            count
        );

    private static IEnumerable<Difference> Settings(NpgsqlConnection connection, Run before, Run after)
    {
        var (old, now) = (Describe(connection, before), Describe(connection, after));
        return old
            .Keys.Union(now.Keys)
            .Where(path => old.GetValueOrDefault(path) != now.GetValueOrDefault(path))
            .Select(path => new Difference(
                "settings",
                path,
                null,
                old.GetValueOrDefault(path),
                now.GetValueOrDefault(path)
            ));
    }

    private static Dictionary<string, string> Describe(NpgsqlConnection connection, Run run) =>
        Leaves(JsonNode.Parse(connection.Settings(run.Settings).Json), "")
            .Append(("program version", run.Version))
            .Append(("markets", string.Join(' ', run.Markets ?? ["all"])))
            .ToDictionary();

    private static IEnumerable<(string Path, string Value)> Leaves(JsonNode? node, string path) =>
        node is JsonObject section
            ? section.SelectMany(pair => Leaves(pair.Value, path.Length == 0 ? pair.Key : $"{path}.{pair.Key}"))
            : [(path, node is JsonValue value ? value.ToString() : node?.ToJsonString() ?? "null")];
}
