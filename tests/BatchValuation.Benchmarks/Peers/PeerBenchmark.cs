namespace BatchValuation.Benchmarks.Peers;

/// <summary>One thread against QuantLib and QLNet. No time is compared before the answers agree.</summary>
internal static class PeerBenchmark
{
    // A tenth of a basis point of the notional.
    private const double BermudanTolerance = 10;

    // From the same coupons and annuity, QLNet's Bachelier engine takes a forward that is 0.25 bp off QuantLib's and
    // ours.
    private const double QLNetForwardError = 0.002;

    public static void Run()
    {
        var inputs = PeerInputs.Standard();
        var (ours, quantLib) = (new OurWork(inputs), new QuantLibDriver(inputs));
        Console.WriteLine(
            $"| Work | BatchValuation | QuantLib {QuantLibDriver.Version} | QLNet | Times faster than the "
                + "faster | Target |\n|---|---|---|---|---|---|"
        );
        Compare("Fit a 9-quote smile to the same optimum", "fit", tolerance: 1e-3, target: 10);
        Compare("Build and price a 5Yx10Y European", "european", 1e-4, 100, qlNetShare: QLNetForwardError);
        Compare("The same by Hull-White Jamshidian", "jamshidian", 0.1, 30);

        var exact = quantLib.Run("fd 1600 1600", timed: false).Answer;
        string[] grids =
        [
            .. Grid([5, 10, 20, 40, 80, 160], [20, 30, 40, 60, 80, 120, 160, 240]),
            "tree 50",
            "tree 100",
            "tree 200",
            "tree 400",
            "tree 800",
        ];
        var (forQuantLib, forQLNet, forUs) = (
            Coarsest(grids, work => quantLib.Run(work, timed: false).Answer, exact),
            Coarsest(grids, work => new QLNetWork(inputs).Choose(work)(), exact),
            Coarsest([.. Grid([1, 2, 3, 6], [20, 30, 40, 60, 120])], work => ours.Choose(work)(), exact)
        );
        var peers = (
            forQuantLib.Min(work => quantLib.Run(work, timed: true).Seconds),
            forQLNet.Min(work => Measure.Seconds(new QLNetWork(inputs).Choose(work)))
        );
        Agree("the Bermudan", ours.Choose("fd")(), exact, BermudanTolerance);
        Row(
            "5Yx10Y annual Bermudan to 0.1 bp, each on its coarsest grid",
            forUs.Min(work => Measure.Seconds(ours.Choose(work))),
            peers,
            50
        );
        Row("The same, but ours on its default grid", Measure.Seconds(ours.Choose("fd")), peers, null);

        Compare(
            "Reprice a built European on a new curve",
            "reprice",
            0.01,
            10,
            count: 2 * inputs.Trades.Count,
            qlNetShare: QLNetForwardError
        );

        Agree("the curve", ours.Choose("curve")(), quantLib.Run("curve", timed: false).Answer, 1e-8);
        Row(
            "Build a 50-swap curve, ours with its Jacobian",
            Measure.Seconds(ours.Choose("curve")),
            (quantLib.Run("curve", timed: true).Seconds, double.PositiveInfinity),
            10
        );

        // The peers' simulations have no control variate: this is some four of their standard errors.
        Compare("100,000 Hull-White paths of 100 steps", "paths", 0.016 * ours.Choose("jamshidian")(), 10, rounds: 1);

        void Compare(
            string title,
            string work,
            double tolerance,
            int target,
            int count = 1,
            double qlNetShare = 0,
            int rounds = 5
        )
        {
            var (mine, theirs, answer) = (
                ours.Choose(work),
                new QLNetWork(inputs).Choose(work),
                quantLib.Run(work, timed: false).Answer
            );
            Agree($"{work} and QuantLib", mine(), answer, tolerance);
            Agree($"{work} and QLNet", mine(), theirs(), tolerance + (qlNetShare * answer));

            // A shared machine changes speed by the minute, so the three take turns and each keeps its best.
            var times = Enumerable
                .Range(0, rounds)
                .Select(_ =>
                    (
                        Ours: Measure.Seconds(mine),
                        QLNet: Measure.Seconds(theirs),
                        QuantLib: quantLib.Run(work, timed: true).Seconds
                    )
                )
                .ToList();
            Row(
                title,
                times.Min(t => t.Ours) / count,
                (times.Min(t => t.QuantLib) / count, times.Min(t => t.QLNet) / count),
                target
            );
        }
    }

    public static void Agree(string what, double ours, double theirs, double tolerance)
    {
        if (!(Math.Abs(ours - theirs) <= tolerance))
            throw new InvalidOperationException($"The answers differ for {what}: {ours} against {theirs}.");
    }

    private static IEnumerable<string> Grid(int[] steps, int[] nodes) =>
        steps.SelectMany(s => nodes.Select(n => $"fd {s} {n}"));

    // The grids that are accurate along with every finer one, so not by luck, and that have no such grid below them.
    private static List<string> Coarsest(string[] grids, Func<string, double> price, double exact)
    {
        var missed = grids.Where(grid => !(Math.Abs(price(grid) - exact) <= BermudanTolerance)).ToList();
        var sound = grids.Where(grid => !missed.Exists(other => IsWithin(grid, other))).ToList();
        return
            sound.FindAll(grid => !sound.Exists(other => other != grid && IsWithin(other, grid)))
                is { Count: > 0 } coarsest
            ? coarsest
            : throw new InvalidOperationException($"No grid gives the Bermudan's {exact} to 0.1 bp.");

        static bool IsWithin(string coarse, string fine) =>
            coarse[0] == fine[0]
            && coarse
                .Split(' ')
                .Zip(fine.Split(' '))
                .Skip(1)
                .All(pair => int.Parse(pair.First) <= int.Parse(pair.Second));
    }

    private static void Row(string title, double ours, (double QuantLib, double QLNet) peers, int? target) =>
        Console.WriteLine(
            $"| {title} | {Measure.Text(ours)} | {Measure.Text(peers.QuantLib)} | "
                + $"{(double.IsFinite(peers.QLNet) ? Measure.Text(peers.QLNet) : "not timed")} | "
                + $"{Math.Min(peers.QuantLib, peers.QLNet) / ours:0.0} | {target} |"
        );
}
