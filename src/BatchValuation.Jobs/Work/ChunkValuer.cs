using System.Diagnostics;
using BatchValuation.Jobs.Loading;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;
using Npgsql;

namespace BatchValuation.Jobs.Work;

/// <summary>Values one chunk under the run's own settings and frozen inputs.</summary>
internal sealed class ChunkValuer(JobSystem system) : IWork<Chunk>
{
    public void Do(NpgsqlConnection connection, Chunk chunk, CancellationToken cancellation)
    {
        using var scope = system.Logger.BeginScope(
            new Dictionary<string, object> { ["RunId"] = chunk.RunId, ["Chunk"] = chunk.Number }
        );
        var run = connection.FindRun(chunk.RunId)!;
        if (run.Version != ProgramVersion.Current)
        {
            Fail(
                connection,
                chunk,
                $"the run was started by version {run.Version}, but this worker is {ProgramVersion.Current}; "
                    + "run the date again"
            );
            return;
        }

        var clock = Stopwatch.StartNew();
        var loader = new ChunkLoader(connection, system.Loader, run, isWorker: true);
        var part = loader.Load(chunk, system.Settings.Threads);
        loader.Exercises.WatchDates();
        var loaded = clock.Elapsed.TotalSeconds;
        var day = system.Loader.Day(connection, run);
        var markets = chunk.Number == 1 ? day.MarketResults(hasBook: run.Trades > 0) : null;
        var calibrated = clock.Elapsed.TotalSeconds;
        var book = day.Price(part, system.Settings.Threads, cancellation);
        var done = chunk with
        {
            Worker = Workers.Name,
            LoadSeconds = loaded,
            CalibrateSeconds = calibrated - loaded,
            PriceSeconds = clock.Elapsed.TotalSeconds - calibrated,
        };

        if (connection.StoreChunk(done, markets, book) is not { } stored)
            return;
        Metrics.ChunkSeconds.Record(clock.Elapsed.TotalSeconds);
        Metrics.Trades.Add(chunk.TradeIds.Length);
        Metrics.FailedTrades.Add(book.FailedTrades);
        if (stored.IsPublished)
        {
            var status = stored.Status.Name();
            Metrics.RunEnded(status);
            system.Logger.RunPublished(run.Id, run.Date, status);
        }
    }

    public void Fail(NpgsqlConnection connection, Chunk chunk, string cause)
    {
        cause = $"chunk {chunk.Number}: {cause}";
        using var transaction = connection.BeginTransaction();
        connection.AbandonRun(chunk.RunId, RunStatus.Failed, cause);
        connection.MarkFailed(chunk);
        transaction.Commit();
        Metrics.RunEnded(RunStatus.Failed.Name());
        system.Logger.RunFailed(chunk.RunId, cause);
    }
}
