using BatchValuation.Benchmarks;

Dictionary<string, Action> benchmarks = new()
{
    ["short-rate"] = ShortRateBenchmark.Run,
    ["formulas"] = FormulaBenchmark.Run,
    ["smiles"] = SmileBenchmark.Run,
};

if (args is [var name] && benchmarks.TryGetValue(name, out var run))
{
    run();
    return 0;
}

Console.Error.WriteLine($"Name one benchmark: {string.Join(", ", benchmarks.Keys)}");
return 2;
