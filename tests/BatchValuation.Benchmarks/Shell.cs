using System.Diagnostics;

namespace BatchValuation.Benchmarks;

/// <summary>Other programs, and where the benchmarks keep what they build.</summary>
internal static class Shell
{
    public static string Artifact(string name) =>
        Path.Combine(Directory.CreateDirectory(Testing.Repository.Path("artifacts/bench")).FullName, name);

    public static Process Start(string program, params string[] arguments) =>
        Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;

    /// <summary>Its output, its wall time, and on Linux its peak memory.</summary>
    public static (string Output, double Seconds, double PeakMegabytes) Run(string program, params string[] arguments)
    {
        var (clock, peak) = (Stopwatch.StartNew(), 0.0);
        using var process = Start(program, arguments);
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        while (!process.WaitForExit(100))
            peak = Math.Max(peak, Peak(process));
        var seconds = clock.Elapsed.TotalSeconds;
        return process.ExitCode == 0
            ? (output.Result, seconds, peak)
            : throw new InvalidOperationException(
                $"{program} {arguments[0]} exited with {process.ExitCode}: {errors.Result}{output.Result}"
            );
    }

    private static double Peak(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64 / 1e6;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }
}
