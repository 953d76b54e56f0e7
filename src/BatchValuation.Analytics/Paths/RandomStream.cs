using System.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace BatchValuation.Analytics.Paths;

/// <summary>
/// One trade's random numbers. They follow from the seed alone, in the same order at any vector width.
/// </summary>
internal sealed class RandomStream(ulong seed)
{
    private readonly Xoshiro256StarStar _source = new((int)(seed ^ (seed >> 32)), threadSafe: false);

    /// <summary>
    /// Standard normals by Box and Muller's transform, which has no rejection and so runs on vectors.
    /// </summary>
    /// <param name="values">Of a length that 16 divides.</param>
    public void FillNormal(double[] values)
    {
        _source.NextDoubles(values);
        var half = values.Length / 2;
        for (var i = 0; i < half; i += Vector<double>.Count)
        {
            var radius = Vector.SquareRoot(-2 * Vector.Log(Vector<double>.One - new Vector<double>(values, i)));
            var (sine, cosine) = Vector.SinCos(Math.Tau * new Vector<double>(values, half + i));
            (radius * sine).CopyTo(values, i);
            (radius * cosine).CopyTo(values, half + i);
        }
    }

    public double NextChiSquared(double freedom) => freedom > 0 ? Gamma.Sample(_source, freedom / 2, 0.5) : 0;

    public int NextPoisson(double mean) => mean > 0 ? Poisson.Sample(_source, mean) : 0;
}
