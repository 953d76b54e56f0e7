using BatchValuation.Testing;

namespace BatchValuation.Benchmarks.Peers;

/// <summary>Builds quantlib.cpp against the installed QuantLib, and runs it.</summary>
internal sealed class QuantLibDriver(PeerInputs inputs)
{
    private static readonly Lazy<string> Program = new(Build);

    private readonly string _inputs = inputs.Write(Shell.Artifact($"inputs-{inputs.Trades.Count}.txt"));

    public static string Version => Shell.Run("quantlib-config", "--version").Output.Trim();

    public (double Answer, double Seconds) Run(string work, bool timed) =>
        Array.ConvertAll(
            Shell.Run(Program.Value, [_inputs, timed ? "timed" : "once", .. work.Split(' ')]).Output.Split(' '),
            double.Parse
        )
            is [var answer, var seconds]
            ? (answer, seconds)
            : throw new InvalidOperationException("The driver should print two numbers.");

    private static string Build()
    {
        var (source, program) = (
            Repository.Path("tests/BatchValuation.Benchmarks/Peers/quantlib.cpp"),
            Shell.Artifact("quantlib")
        );
        var flags = Shell
            .Run("quantlib-config", "--cflags", "--libs")
            .Output.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);
        if (File.GetLastWriteTimeUtc(program) < File.GetLastWriteTimeUtc(source))
            Shell.Run("c++", [source, "-o", program, .. flags, "-std=c++17", "-O3", "-march=native", "-DNDEBUG"]);
        return program;
    }
}
