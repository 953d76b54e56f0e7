using BatchValuation.Benchmarks;
using BatchValuation.Benchmarks.Peers;
using BatchValuation.Benchmarks.Runs;

Dictionary<string, Action> benchmarks = new()
{
    ["peers"] = PeerBenchmark.Run,
    ["risk"] = RiskBenchmark.Run,
    ["runs"] = RunBenchmark.Run,
    ["night"] = NightBenchmark.Run,
    ["scenarios"] = ScenarioBenchmark.Run,
    ["pages"] = PageBenchmark.Run,
    ["short-rate"] = ShortRateBenchmark.Run,
    ["formulas"] = FormulaBenchmark.Run,
    ["challengers"] = ChallengerBenchmark.Run,
    ["smiles"] = SmileBenchmark.Run,
    ["approximations"] = ApproximationBenchmark.Run,
};

var names = args.Length > 0 ? args : ["peers", "risk", "runs"];
if (!Array.TrueForAll(names, benchmarks.ContainsKey))
{
    Console.Error.WriteLine($"The benchmarks are: {string.Join(", ", benchmarks.Keys)}");
    return 2;
}

foreach (var name in names)
{
    benchmarks[name]();
    Console.WriteLine();
}

return 0;
