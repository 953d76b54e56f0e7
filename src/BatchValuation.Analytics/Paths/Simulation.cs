namespace BatchValuation.Analytics.Paths;

/// <summary>
/// Values an option with one or more exercise dates from antithetic paths and control variates, for any model.
/// </summary>
internal static class Simulation
{
    /// <summary>
    /// The exercise rules are fitted on further paths of their own, so that the value has no foresight and errs low.
    /// </summary>
    /// <param name="paths">Rounded up to whole blocks.</param>
    /// <param name="observe">Sees each block that is valued, with its paths' deflated payoffs.</param>
    public static Estimate Value(IPathSource source, int paths, ulong seed, Action<PathBlock, double[]>? observe = null)
    {
        var random = new RandomStream(seed);
        var blocks = Blocks(paths);
        var rules = source.Dates > 1 ? FitRules(source, Math.Clamp(blocks / 4, 16, 512), random) : [];

        var (block, payoffs, controls) = (
            new PathBlock(source),
            new double[PathBlock.Paths],
            new double[source.ControlMeans.Count]
        );
        var regression = new Regression(controls.Length);
        for (var b = 0; b < blocks; b++)
        {
            source.Fill(block, random);
            LastPayoffs(block, source.Dates - 1, payoffs);
            foreach (var rule in rules)
                rule.Apply(block, payoffs);
            observe?.Invoke(block, payoffs);

            // A pair is one sample: its halves are not independent.
            for (var pair = 0; pair < PathBlock.Pairs; pair++)
            {
                for (var c = 0; c < controls.Length; c++)
                    controls[c] = PairMean(block.Control(c), pair);
                regression.Add(controls, PairMean(payoffs, pair));
            }
        }

        return regression.Predict(source.ControlMeans);
    }

    public static int Blocks(int paths) => (paths + PathBlock.Paths - 1) / PathBlock.Paths;

    /// <summary>The date on which each path got its payoff; -1 for one that has none.</summary>
    public static void ExerciseDates(PathBlock block, int dates, double[] payoffs, int[] found)
    {
        Array.Fill(found, -1);
        for (var date = dates - 1; date >= 0; date--)
        {
            for (var path = 0; path < found.Length; path++)
            {
                if (payoffs[path] > 0 && payoffs[path] == block.Exercise(date)[path] * block.Deflator(date)[path])
                    found[path] = date;
            }
        }
    }

    /// <summary>The deflated payoff of the right to exercise on one date, and on no later one.</summary>
    public static void LastPayoffs(PathBlock block, int date, Span<double> payoffs)
    {
        var exercise = block.Exercise(date);
        var deflator = block.Deflator(date);
        for (var path = 0; path < payoffs.Length; path++)
            payoffs[path] = Math.Max(exercise[path], 0) * deflator[path];
    }

    private static double PairMean(ReadOnlySpan<double> values, int pair) =>
        (values[pair] + values[pair + PathBlock.Pairs]) / 2;

    // From the last date but one back to the first.
    private static List<ExerciseRule> FitRules(IPathSource source, int count, RandomStream random)
    {
        var (blocks, payoffs) = (new PathBlock[count], new double[count][]);
        for (var b = 0; b < count; b++)
        {
            source.Fill(blocks[b] = new PathBlock(source), random);
            LastPayoffs(blocks[b], source.Dates - 1, payoffs[b] = new double[PathBlock.Paths]);
        }

        List<ExerciseRule> rules = [];
        for (var date = source.Dates - 2; date >= 0; date--)
        {
            rules.Add(new ExerciseRule(date, source.Variables, blocks, payoffs));
            for (var b = 0; b < count; b++)
                rules[^1].Apply(blocks[b], payoffs[b]);
        }

        return rules;
    }
}
