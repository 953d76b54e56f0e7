using System.CommandLine;

namespace BatchValuation.Host.Sessions;

/// <summary>What a command takes from its process. Tests replace it to run several commands in one process.</summary>
internal sealed class Invocation : InvocationConfiguration
{
    /// <summary>Whether the command may handle the process's signals and take over its static loggers.</summary>
    public bool OwnsProcess { get; init; } = true;

    /// <summary>Opens standard output for bytes, as exports need.</summary>
    public Func<Stream> OpenOutput { get; init; } = Console.OpenStandardOutput;

    /// <summary>How often an idle worker asks Hangfire's queue for a job.</summary>
    public TimeSpan QueuePoll { get; init; } = TimeSpan.FromSeconds(1);
}
