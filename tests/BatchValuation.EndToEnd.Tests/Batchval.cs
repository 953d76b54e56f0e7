using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;

namespace BatchValuation.EndToEnd.Tests;

/// <summary>The real program, as a process.</summary>
internal sealed partial class Batchval : IDisposable
{
    public const int LongestCommandSeconds = 900;

    private readonly Process _process;
    private readonly StringBuilder _output = new();
    private readonly StringBuilder _errors = new();

    public Batchval(IEnumerable<string> arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(
            "dotnet",
            [Path.Combine(AppContext.BaseDirectory, "batchval.dll"), .. arguments]
        )
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Path.GetTempPath(),
        };
        start.Environment.Remove("ConnectionStrings__Valuation");
        foreach (var (name, value) in environment)
            start.Environment[name] = value;
        _process = Process.Start(start)!;
        _process.OutputDataReceived += (_, line) => Append(_output, line.Data);
        _process.ErrorDataReceived += (_, line) => Append(_errors, line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public string Output => Text(_output);

    public string Errors => Text(_errors);

    public bool HasExited => _process.HasExited;

    public int Id => _process.Id;

    /// <summary>Waits for the end, and checks the exit code.</summary>
    public Outcome Expect(int exitCode)
    {
        Wait.Until(() => HasExited, "batchval exits", LongestCommandSeconds);
        _process.WaitForExit();
        return new Outcome(_process.ExitCode, Output, Errors).Expect(exitCode);
    }

    /// <summary>Waits until a service is up, and gives its address if it has one.</summary>
    public string Ready()
    {
        Wait.Until(() => Output.Contains("Ctrl+C stops") || HasExited, "batchval is up", LongestCommandSeconds);
        Assert.False(HasExited, Errors);
        return Address().Match(Output).Value;
    }

    /// <summary>Sends SIGTERM.</summary>
    public Batchval Terminate() => Signal("TERM");

    public Batchval Signal(string name)
    {
        using var kill = Process.Start("/bin/sh", ["-c", $"kill -{name} {Id}"]);
        kill.WaitForExit();
        return this;
    }

    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    private static void Append(StringBuilder text, string? line)
    {
        lock (text)
            text.Append(line is null ? "" : line + "\n");
    }

    private static string Text(StringBuilder text)
    {
        lock (text)
            return text.ToString();
    }

    [GeneratedRegex(@"http://127\.0\.0\.1:\d+")]
    private static partial Regex Address();
}
