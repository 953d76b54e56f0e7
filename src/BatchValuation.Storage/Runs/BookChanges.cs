using BatchValuation.Storage.Access;
using BatchValuation.Storage.Inputs;
using BatchValuation.Valuation.Pnl;
using BatchValuation.Valuation.Trades;
using Npgsql;

namespace BatchValuation.Storage.Runs;

/// <summary>How a run's book differs from the previous run's, chunk by chunk.</summary>
internal static class BookChanges
{
    /// <summary>
    /// Cuts a book into chunks. An amended trade's old version goes with its new one, and ended trades are shared out.
    /// </summary>
    public static Chunk[] Cut(NpgsqlConnection connection, long[] tradeIds, int size, Run run)
    {
        long[][] parts =
            tradeIds.Length == 0
                ?
                [
                    [],
                ]
                : [.. tradeIds.Chunk(size)];
        if (run.PreviousRunId is not { } previous)
            return [.. parts.Select((ids, i) => new Chunk(0, i + 1, ids))];

        var gone = connection
            .Values<long[]>("SELECT trade_ids FROM valuation.chunks WHERE run_id = $1", previous)
            .SelectMany(ids => ids!)
            .ToHashSet();
        var added = Array.ConvertAll(parts, ids => Array.FindAll(ids, id => !gone.Remove(id)));
        var removed = Names(connection, [.. gone], run.Markets);

        var partOf = added.SelectMany((ids, part) => ids.Select(id => (id, part))).ToDictionary();
        var amendedIn =
            removed.Count == 0
                ? []
                : Names(connection, [.. partOf.Keys], null).ToDictionary(row => row.TradeId, row => partOf[row.Id]);
        var removedIn = removed
            .Select((row, i) => (row.Id, Part: amendedIn.GetValueOrDefault(row.TradeId, i % parts.Length)))
            .ToLookup(r => r.Part, r => r.Id);
        return
        [
            .. parts.Select(
                (ids, i) => new Chunk(0, i + 1, ids) { AddedIds = added[i], RemovedIds = [.. removedIn[i]] }
            ),
        ];
    }

    public static PreviousBook Load(NpgsqlConnection connection, Run run, Chunk chunk, List<Trade> trades)
    {
        if (run.PreviousRunId is not { } previous)
            return PreviousBook.Unchanged;
        var removed = InputTable.Trades.Load(connection, chunk.RemovedIds).ToDictionary(trade => trade.TradeId);
        var stored = !connection.FindRun(previous)!.IsPublished
            ? null
            : connection
                .Query<StoredPrice>(
                    "SELECT trade_id, npv FROM unnest($2::text[]) wanted, LATERAL (SELECT * FROM valuation.prices "
                        + "WHERE run_id = $1 AND \"primary\" AND trade_id = wanted OFFSET 0) found",
                    previous,
                    trades.Select(trade => trade.TradeId).Union(removed.Keys).ToArray()
                )
                .ToDictionary(price => price.TradeId, price => price.Npv);
        return new PreviousBook(
            Names(connection, chunk.AddedIds, null).Select(row => row.TradeId).ToHashSet(),
            removed,
            stored
        );
    }

    // A trade outside this run's markets has not ended.
    private static List<TradeName> Names(NpgsqlConnection connection, long[] ids, string[]? markets) =>
        ids.Length == 0
            ? []
            : connection.Query<TradeName>(
                $"SELECT id, trade_id FROM {InputTable.Trades.ByIds} WHERE $2::text[] IS NULL OR index = ANY($2) "
                    + "ORDER BY trade_id",
                ids,
                markets
            );

    private sealed record TradeName(long Id, string TradeId);

    private sealed record StoredPrice(string TradeId, double? Npv);
}
