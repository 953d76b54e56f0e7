using System.Diagnostics.Metrics;

namespace BatchValuation.Jobs;

/// <summary>This process's counters, as /metrics serves them.</summary>
internal static class Metrics
{
    public static readonly Meter Meter = new("BatchValuation");
    public static readonly Counter<long> Runs = Meter.CreateCounter<long>(
        "batchval.runs",
        description: "Runs ended, by status"
    );
    public static readonly Counter<long> Trades = Meter.CreateCounter<long>(
        "batchval.trades",
        description: "Trades valued"
    );
    public static readonly Counter<long> FailedTrades = Meter.CreateCounter<long>(
        "batchval.failed_trades",
        description: "Trades with a failed price"
    );
    public static readonly Counter<long> Recovered = Meter.CreateCounter<long>(
        "batchval.recovered_jobs",
        description: "Lost work queued again"
    );

    public static readonly Histogram<double> ChunkSeconds = Meter.CreateHistogram(
        "batchval.chunk.duration",
        "s",
        "From loading a chunk to its commit",
        advice: new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.1, 0.3, 1, 3, 10, 30, 100] }
    );

    public static void RunEnded(string status) => Runs.Add(1, new KeyValuePair<string, object?>("status", status));
}
