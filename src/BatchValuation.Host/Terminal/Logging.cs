using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;

namespace BatchValuation.Host.Terminal;

/// <summary>Logs on standard error, as short lines for people or as JSON for machines.</summary>
internal static class Logging
{
    public static ILoggerFactory Create(LogFormat format, LogLevel level) =>
        LoggerFactory.Create(logging =>
        {
            // The libraries' logs matter only when debugging. We log an outage once; Hangfire would for every thread.
            logging
                .SetMinimumLevel(level <= LogLevel.Debug ? level : LogLevel.Warning)
                .AddFilter("BatchValuation", level)
                .AddFilter("Hangfire", level <= LogLevel.Debug ? level : LogLevel.Critical)
                .AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical);

            // The web server's debug logs would show sign-in codes, and a form from before a restart is not an error.
            logging
                .AddFilter("Microsoft.AspNetCore", LogLevel.Warning)
                .AddFilter("Microsoft.AspNetCore.Antiforgery", LogLevel.Critical);
            logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
            if (format == LogFormat.Json)
            {
                logging.AddJsonConsole(json =>
                    (json.IncludeScopes, json.UseUtcTimestamp, json.TimestampFormat) = (true, true, "O")
                );
            }
            else
            {
                logging
                    .AddConsole(console => console.FormatterName = nameof(OneLine))
                    .AddConsoleFormatter<OneLine, ConsoleFormatterOptions>();
            }
        });

    private sealed class OneLine() : ConsoleFormatter(nameof(OneLine))
    {
        public override void Write<TState>(
            in LogEntry<TState> logEntry,
            IExternalScopeProvider? scopeProvider,
            TextWriter textWriter
        )
        {
            var level =
                logEntry.LogLevel > LogLevel.Information ? $"{logEntry.LogLevel.ToString().ToLowerInvariant()}: " : "";
            var cause = logEntry.Exception is { } e ? $": {e.Message}" : "";
            textWriter.WriteLine(
                Output.Printable($"{DateTime.Now:HH:mm:ss} {level}{logEntry.Formatter(logEntry.State, null)}{cause}")
            );
        }
    }
}
