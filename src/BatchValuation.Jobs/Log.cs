using Microsoft.Extensions.Logging;

namespace BatchValuation.Jobs;

internal static partial class Log
{
    [LoggerMessage(LogLevel.Information, "Run {RunId} started for {Date:O} with {Trades} trades")]
    public static partial void RunStarted(this ILogger logger, long runId, DateOnly date, int trades);

    [LoggerMessage(LogLevel.Information, "Run {RunId} for {Date:O} is published as {Status}")]
    public static partial void RunPublished(this ILogger logger, long runId, DateOnly date, string status);

    [LoggerMessage(LogLevel.Error, "Run {RunId} failed: {Cause}")]
    public static partial void RunFailed(this ILogger logger, long runId, string cause);

    [LoggerMessage(LogLevel.Information, "{Title}: {Reason}")]
    public static partial void Waiting(this ILogger logger, string title, string reason);

    [LoggerMessage(LogLevel.Warning, "{Title} lost its worker or its job, and is queued again")]
    public static partial void Recovered(this ILogger logger, string? title);

    [LoggerMessage(LogLevel.Warning, "The database is unavailable; trying again: {Cause}")]
    public static partial void Outage(this ILogger logger, string cause);

    [LoggerMessage(
        LogLevel.Warning,
        "Worker {Worker} has fallen silent, so its sessions are ended and its work is taken over"
    )]
    public static partial void Silent(this ILogger logger, string? worker);

    [LoggerMessage(LogLevel.Warning, "Still waiting for {What}")]
    public static partial void StillWaiting(this ILogger logger, string what);

    [LoggerMessage(LogLevel.Error, "{Activity} failed")]
    public static partial void Unexpected(this ILogger logger, Exception exception, string activity);

    [LoggerMessage(LogLevel.Information, "Schedule {Schedule} asks for {Date:O}")]
    public static partial void Fired(this ILogger logger, string schedule, DateOnly date);

    [LoggerMessage(LogLevel.Warning, "The webhook did not take the notice for {Date:O}: {Cause}")]
    public static partial void WebhookFailed(this ILogger logger, DateOnly date, string cause);
}
