using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Engines.Lmm;

/// <summary>
/// The vols of one swaption's forwards: the shape, times a scale for each forward, times one for the time up to each
/// exercise.
/// </summary>
internal sealed class LmmModel
{
    private readonly LmmShape _shape;
    private readonly double[] _directions;

    /// <param name="targets">
    /// The shifted Black vols that the Europeans are to have; null leaves all times alike.
    /// </param>
    public LmmModel(LmmSwaption swaption, LmmShape shape, double[] scales, double[]? targets = null)
    {
        (Swaption, _shape, _directions) = (swaption, shape, new double[scales.Length * shape.Factors]);
        for (var i = 0; i < scales.Length; i++)
        {
            var direction = _directions.AsSpan(i * Factors, Factors);
            shape.Direction(swaption.Forwards[i].Caplet.Expiry, direction);
            foreach (ref var part in direction)
                part *= scales[i];
        }

        (TimeScales, Vols) = (new double[swaption.Exercises.Length], new Vol[swaption.Exercises.Length]);
        for (var k = 0; k < Vols.Length; k++)
        {
            var (expiry, inherited) = (End(k), 0.0);
            for (var m = 0; m < k; m++)
                inherited += TimeScales[m] * TimeScales[m] * SwapVariance(k, m);
            var own = SwapVariance(k, k);
            TimeScales[k] = targets is null
                ? 1
                : Math.Sqrt(Math.Max((targets[k] * targets[k] * expiry) - inherited, 0) / own);
            Vols[k] = new Vol(
                VolBasis.Lognormal(swaption.Shift),
                Math.Sqrt((inherited + (TimeScales[k] * TimeScales[k] * own)) / expiry)
            );
        }
    }

    public LmmSwaption Swaption { get; }

    public int Factors => _shape.Factors;

    public double[] TimeScales { get; }

    /// <summary>
    /// The vol of each co-terminal European, by Rebonato's approximation with the exact weights of Jaeckel and Rebonato
    /// (2003).
    /// </summary>
    public Vol[] Vols { get; }

    /// <summary>The scale at which a forward's caplet has this shifted Black vol.</summary>
    public static double Scale(LmmShape shape, double expiry, double vol) =>
        vol * Math.Sqrt(expiry / shape.Variance(expiry)(shape.Terms(0)));

    /// <param name="caplets">Each forward's shifted Black vol.</param>
    public static LmmModel OnCaplets(
        LmmSwaption swaption,
        LmmShape shape,
        double[] caplets,
        double[]? targets = null
    ) =>
        new(
            swaption,
            shape,
            [.. caplets.Select((vol, i) => Scale(shape, swaption.Forwards[i].Caplet.Expiry, vol))],
            targets
        );

    public double European(int k)
    {
        var (expiry, _, forward, strike) = Swaption.Exercises[k].Option;
        return Swaption.Exercises[k].Annuity * Vols[k].Price(Swaption.Type, forward, strike, expiry);
    }

    public double End(int k) => k < 0 ? 0 : Swaption.Exercises[k].Option.Expiry;

    /// <summary>
    /// The factor loadings over a step towards an exercise, by forward and factor. Forwards before its swap have none.
    /// </summary>
    public double[] Loadings(int k, double from, double to)
    {
        var (loadings, variance) = (new double[_directions.Length], _shape.Variance(to - from));
        for (var i = Swaption.Exercises[k].First; i < Swaption.Forwards.Length; i++)
        {
            var deviation = TimeScales[k] * Math.Sqrt(variance(_shape.Terms(Swaption.Forwards[i].Caplet.Expiry - to)));
            for (var f = i * Factors; f < (i + 1) * Factors; f++)
                loadings[f] = deviation * _directions[f];
        }

        return loadings;
    }

    // The variance of exercise k's log swap rate, over the time up to exercise m, before that time's scale.
    private double SwapVariance(int k, int m)
    {
        var (exercise, sums) = (Swaption.Exercises[k], new VolTerms[Factors]);
        for (var i = exercise.First; i < Swaption.Forwards.Length; i++)
        {
            var terms = _shape.Terms(Swaption.Forwards[i].Caplet.Expiry - End(m));
            for (var f = 0; f < sums.Length; f++)
                sums[f] = sums[f].Plus(terms, exercise.Weights[i] * _directions[(i * Factors) + f]);
        }

        return sums.Sum(_shape.Variance(End(m) - End(m - 1)));
    }
}
