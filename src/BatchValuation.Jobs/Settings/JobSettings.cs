using BatchValuation.Valuation.Settings;

namespace BatchValuation.Jobs.Settings;

/// <summary>
/// A host's settings. Only <see cref="Valuation"/> bears on results, and only that is stored with a run.
/// </summary>
internal sealed class JobSettings(SettingsNode root, ValuationSettings valuation)
{
    public ValuationSettings Valuation => valuation;

    /// <summary>The number of worker threads for each queue.</summary>
    public int Threads { get; } = root["Worker"]["Threads"].Integer(1, 256) ?? Math.Min(Environment.ProcessorCount, 16);

    /// <summary>One for each thread of the two queues, and some for pages and imports.</summary>
    public int BulkConnections => (2 * Threads) + 6;

    /// <summary>The bulk connections, plus the pools for Hangfire, short statements and the heartbeat.</summary>
    public int MostConnections => BulkConnections + 11;

    public int ChunkSize { get; } = root["Worker"]["ChunkSize"].Integer(1, 1_000_000) ?? 5000;

    /// <summary>How many workers may die on one piece of work before it is failed.</summary>
    public int MaxAttempts { get; } = root["Worker"]["MaxAttempts"].Integer(1, 100) ?? 8;

    /// <summary>It may hold a token: never log or store it.</summary>
    public Uri? Webhook { get; } = ReadWebhook(root["Webhook"]["Url"]);

    public IReadOnlyList<NightlySchedule> Schedules { get; } =
    [.. root["Schedules"].Entries().Select(s => NightlySchedule.Read(s.Name, s.Node, valuation))];

    private static Uri? ReadWebhook(SettingsNode node)
    {
        if (node.Text() is not { } text)
            return null;
        if (Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https")
            return url;
        node.Fault("must be an http or https address");
        return null;
    }
}
