namespace BatchValuation.Analytics.Engines.Lmm;

/// <summary>All the numbers that a simulation depends on. Its derivatives by them take the same shape.</summary>
/// <param name="LogOdds">The logit of each forward's share, which moves as the log of the shifted forward does.</param>
/// <param name="Loadings">Each step's factor loadings.</param>
/// <param name="Values">Each exercise's swap, as present values of bonds.</param>
/// <param name="Towards">The exercise that each step leads to.</param>
internal sealed record LmmSteps(double[] LogOdds, double[][] Loadings, double[][] Values, int[] Towards)
{
    /// <param name="steps">To the first exercise; a sixth as many are taken in each later year.</param>
    /// <param name="lift">Added to every forward, with the bonds and the lognormal vols held.</param>
    public static LmmSteps Of(LmmModel model, int steps, double lift = 0)
    {
        var (loadings, towards) = (new List<double[]>(), new List<int>());
        for (var k = 0; k < model.Vols.Length; k++)
        {
            // No count depends on today's date, so that tomorrow's value is drawn from the same random numbers.
            var (from, length) = (model.End(k - 1), model.End(k) - model.End(k - 1));
            var count = k == 0 ? steps : Math.Max((int)Math.Round((steps * length / 6) + 1e-9), 1);
            for (var i = 0; i < count; i++)
            {
                loadings.Add(model.Loadings(k, Time(i), Time(i + 1)));
                towards.Add(k);
            }

            // Vols change fastest just before the first fixings.
            double Time(double i) => from + (length * i / count * (k == 0 ? 2 - (i / count) : 1));
        }

        var shares = model.Swaption.Forwards.Select(forward => forward.Share * (1 + (lift / forward.Level)));
        return new LmmSteps(
            [.. shares.Select(share => Math.Log(share / (1 - share)))],
            [.. loadings],
            [
                .. model.Swaption.Exercises.Select(e =>
                    e.Values.Zip(e.Annuities, (value, annuity) => value + (lift * annuity)).ToArray()
                ),
            ],
            [.. towards]
        );
    }

    public bool Exercises(int step) => step == Towards.Length - 1 || Towards[step + 1] != Towards[step];

    public LmmSteps Zero() =>
        new(
            new double[LogOdds.Length],
            Array.ConvertAll(Loadings, row => new double[row.Length]),
            Array.ConvertAll(Values, row => new double[row.Length]),
            Towards
        );

    public double Dot(LmmSteps other) =>
        Dot(LogOdds, other.LogOdds) + Loadings.Zip(other.Loadings, Dot).Sum() + Values.Zip(other.Values, Dot).Sum();

    private static double Dot(double[] a, double[] b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }
}
