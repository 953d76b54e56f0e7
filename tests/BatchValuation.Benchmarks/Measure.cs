using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using Perfolizer.Horology;

namespace BatchValuation.Benchmarks;

/// <summary>Times a delegate with BenchmarkDotNet, in this process so that internal code can be reached.</summary>
public class Measure
{
    private static Func<double> s_work = () => 0;
    private readonly Func<double> _work = s_work;

    [Benchmark]
    public double Work() => _work();

    /// <summary>The median seconds of one call, after a second of calls for the JIT.</summary>
    internal static double Seconds(Func<double> work)
    {
        s_work = work;
        for (var until = Environment.TickCount64 + 1000; Environment.TickCount64 < until; )
            work();
        var job = Job
            .Default.WithToolchain(InProcessNoEmitToolchain.Instance)
            .WithIterationTime(TimeInterval.FromMilliseconds(120))
            .WithWarmupCount(1)
            .WithIterationCount(7)
            .WithUnrollFactor(1)
            .WithMinInvokeCount(1)
            .WithEvaluateOverhead(false)
            .DontEnforcePowerPlan();
        var config = ManualConfig
            .CreateEmpty()
            .AddJob(job)
            .AddLogger(NullLogger.Instance)
            .WithArtifactsPath(Shell.Artifact("dotnet"))
            .WithOptions(ConfigOptions.DisableLogFile | ConfigOptions.DisableOptimizationsValidator);
        return BenchmarkRunner.Run<Measure>(config).Reports.Single().ResultStatistics!.Median / 1e9;
    }

    internal static string Text(double seconds) =>
        seconds switch
        {
            < 1e-3 => $"{seconds * 1e6:G3} µs",
            < 1 => $"{seconds * 1e3:G3} ms",
            _ => $"{seconds:G3} s",
        };
}
