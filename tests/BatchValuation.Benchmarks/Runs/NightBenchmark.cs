using BatchValuation.Testing;

namespace BatchValuation.Benchmarks.Runs;

/// <summary>What users run: a night with its explain, then the same with value at risk, by the installed program.</summary>
internal static class NightBenchmark
{
    private const string Yesterday = "2024-03-14";
    private const string Today = "2024-03-15";
    private const string WithVar = """{ "Var": { "Days": 250 } }""";

    public static void Run()
    {
        Console.WriteLine("| A night | Measured | Target |\n|---|---|---|");
        using (var at = Book(100_000, "--bermudans", "1000"))
        {
            var night = Night(at);
            var trades = at.Scalar<int>("SELECT max(trades) FROM report.runs");
            Row($"{trades:N0} trades with risk and explain", $"{night.Seconds:0.0} s, in {night.Megabytes:0} MB", "");

            var before = Bytes(at);
            at.Do("run", "--date", Today, "--force");
            Row("Space for that run", $"{(Bytes(at) - before) / trades} bytes a trade", "600");

            using var folder = new TempFolder();
            var (_, seconds, peak) = at.Do("export", "prices", "--date", Today, "--out", folder.Path("prices.xlsx"));
            Row("Its prices as a workbook", $"{seconds:0.0} s, in {peak:0} MB", "5 s");
        }

        using var large = Book(100_000);
        using var small = Book(10_000);
        var (plain, full, fewerTrades) = (Night(large), Night(large, WithVar), Night(small, WithVar));
        var fewerDays = Night(large, """{ "Var": { "Days": 25 } }""");
        Row(
            "250 days of VaR, without the Bermudans",
            $"{full.Seconds:0.0} s, {full.Seconds / plain.Seconds:0.0} times that night's {plain.Seconds:0.0} s, in {full.Megabytes:0} MB",
            "5 times, 1 GB"
        );
        Row("That against a tenth of the trades", $"{full.Seconds / fewerTrades.Seconds:0.0} times", "12 times");
        Row("That against a tenth of the days", $"{full.Seconds / fewerDays.Seconds:0.0} times", "12 times");
    }

    private static Installation Book(int trades, params string[] options)
    {
        var at = new Installation();
        at.Generate("2023-03-01", Today, ["--cube", "full", "--trades", $"{trades}", .. options]);
        at.Do("run", "--date", Yesterday);
        return at;
    }

    // The median of three.
    private static (double Seconds, double Megabytes) Night(Installation at, string settings = "{}")
    {
        at.Settings = settings;
        return Enumerable
            .Range(0, 3)
            .Select(_ =>
            {
                at.Settle();
                var (_, seconds, peak) = at.Do("run", "--date", Today, "--force");
                return (seconds, peak);
            })
            .Order()
            .ElementAt(1);
    }

    private static long Bytes(Installation at) => at.Scalar<long>("SELECT pg_database_size(current_database())");

    private static void Row(string title, string measured, string target) => RunBenchmark.Row(title, measured, target);
}
