using System.Text;
using BatchValuation.Host.Commands;
using BatchValuation.Host.Sessions;

namespace BatchValuation.EndToEnd.Tests;

/// <summary>
/// The real program, inside the test's process. That saves the seconds in which a new process compiles its code.
/// A test of signals, crashes, services or the environment needs a <see cref="Batchval"/> instead.
/// </summary>
internal static class InProcess
{
    private static readonly RoutedWriter Output = new(Console.Out, Console.SetOut);
    private static readonly RoutedWriter Errors = new(Console.Error, Console.SetError);

    /// <summary>Runs a command to its end.</summary>
    public static Outcome Run(params string[] arguments)
    {
        var command = Task.Factory.StartNew(() => Capture(arguments), TaskCreationOptions.LongRunning);
        if (!command.Wait(TimeSpan.FromSeconds(Batchval.LongestCommandSeconds)))
            throw new TimeoutException($"Gave up waiting until batchval {arguments[0]} ends.");
        return command.Result;
    }

    private static Outcome Capture(string[] arguments)
    {
        using var export = new MemoryStream();
        var output = Output.Capture();
        var errors = Errors.Capture();
        var invocation = new Invocation
        {
            OwnsProcess = false,
            OpenOutput = () => export,
            QueuePoll = Wait.QueuePoll,
        };

        var exitCode = CommandLine.Run(arguments, invocation);
        return new Outcome(exitCode, output + Encoding.UTF8.GetString(export.ToArray()), errors.ToString());
    }

    /// <summary>Stands in for a console stream, and keeps apart the text of commands that run at the same time.</summary>
    private sealed class RoutedWriter : TextWriter
    {
        // It flows into the threads and timers that a command starts.
        private readonly AsyncLocal<TextWriter?> _captured = new();
        private readonly TextWriter _console;

        public RoutedWriter(TextWriter console, Action<TextWriter> install)
        {
            _console = console;
            install(this);
        }

        public override Encoding Encoding => Encoding.UTF8;

        public StringWriter Capture()
        {
            var text = new StringWriter();
            _captured.Value = text;
            return text;
        }

        public override void Write(char value) => (_captured.Value ?? _console).Write(value);
    }
}
