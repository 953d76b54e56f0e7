using BatchValuation.Storage.Access;
using BatchValuation.Storage.Inputs;
using Npgsql;

namespace BatchValuation.Storage.Runs;

/// <summary>Cuts a book into chunks, with how it differs from the previous run's.</summary>
internal static class BookChanges
{
    /// <summary>An amended trade's old version goes with its new one, and ended trades are shared out.</summary>
    public static Chunk[] Cut(NpgsqlConnection connection, FrozenInputs inputs, int size, Run run)
    {
        long[][] parts =
            inputs.TradeIds.Length == 0
                ?
                [
                    [],
                ]
                : [.. inputs.TradeIds.Chunk(size)];
        if (run.PreviousRunId is not { } previous)
            return [.. parts.Select((ids, i) => new Chunk(0, i + 1, ids))];

        var gone = TradeIds(connection, previous).ToHashSet();
        var added = Array.ConvertAll(parts, ids => Array.FindAll(ids, id => !gone.Remove(id)));
        var removed = Names(connection, [.. gone], run.Markets);
        List<TradeName> unheld =
        [
            .. Names(connection, inputs.EndedIds, null),
            .. OfSkippedMarkets(connection, previous, run.Markets),
        ];

        var partOf = added.SelectMany((ids, part) => ids.Select(id => (id, part))).ToDictionary();
        var amendedIn =
            removed.Count + unheld.Count == 0
                ? []
                : Names(connection, [.. partOf.Keys], null).ToDictionary(row => row.TradeId, row => partOf[row.Id]);
        var removedIn = ShareOut(removed);
        var unheldIn = ShareOut(
            unheld.ExceptBy(removed.Select(row => row.TradeId).Concat(amendedIn.Keys), row => row.TradeId)
        );
        return
        [
            .. parts.Select(
                (ids, i) =>
                    new Chunk(0, i + 1, ids)
                    {
                        AddedIds = added[i],
                        RemovedIds = [.. removedIn[i]],
                        UnheldIds = [.. unheldIn[i]],
                    }
            ),
        ];

        ILookup<int, long> ShareOut(IEnumerable<TradeName> rows) =>
            rows.Index()
                .ToLookup(
                    row => amendedIn.GetValueOrDefault(row.Item.TradeId, row.Index % parts.Length),
                    row => row.Item.Id
                );
    }

    /// <summary>By trade id; null for a row that came by SQL.</summary>
    public static Dictionary<string, long?> Imports(NpgsqlConnection connection, long[] ids) =>
        Names(connection, ids, null).ToDictionary(row => row.TradeId, row => row.ImportId);

    private static IEnumerable<long> TradeIds(NpgsqlConnection connection, long runId) =>
        connection
            .Values<long[]>("SELECT trade_ids FROM valuation.chunks WHERE run_id = $1", runId)
            .SelectMany(ids => ids!);

    // The previous run may not have covered every market. Each of the others had its book last in some earlier run.
    private static IEnumerable<TradeName> OfSkippedMarkets(
        NpgsqlConnection connection,
        long previous,
        string[]? markets
    )
    {
        var runs = connection.Query<Coverage>(
            """
            WITH RECURSIVE chain AS (
                SELECT id, date, previous_run_id, markets FROM valuation.runs WHERE id = $1
                UNION ALL SELECT r.id, r.date, r.previous_run_id, r.markets
                FROM chain c JOIN valuation.runs r ON r.id = c.previous_run_id
                WHERE c.markets IS NOT NULL AND NOT coalesce(c.markets @> $2::text[], false))
            SELECT * FROM (SELECT DISTINCT ON (markets) * FROM chain ORDER BY markets, date DESC) latest
                ORDER BY date DESC
            """,
            previous,
            markets
        );
        var covered = new HashSet<string>(runs[0].Markets ?? []);
        foreach (var run in runs.Skip(1))
        {
            foreach (
                var row in Names(connection, [.. TradeIds(connection, run.Id)], markets)
                    .Where(row => !covered.Contains(row.Index))
            )
            {
                yield return row;
            }

            covered.UnionWith(run.Markets ?? []);
        }
    }

    // A trade outside this run's markets has not ended.
    private static List<TradeName> Names(NpgsqlConnection connection, long[] ids, string[]? markets) =>
        ids.Length == 0
            ? []
            : connection.Query<TradeName>(
                $"""
                SELECT id, trade_id, index, import_id FROM {InputTable.Trades.ByIds}
                WHERE $2::text[] IS NULL OR index = ANY($2) ORDER BY trade_id
                """,
                ids,
                markets
            );

    private sealed record TradeName(long Id, string TradeId, string Index, long? ImportId);

    private sealed record Coverage(long Id, string[]? Markets);
}
