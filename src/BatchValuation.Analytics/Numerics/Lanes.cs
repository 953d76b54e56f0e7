using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lane = System.Runtime.Intrinsics.Vector512<double>;

namespace BatchValuation.Analytics.Numerics;

/// <summary>One number for each scenario, eight to a vector. A narrower processor takes a vector in parts.</summary>
internal static class Lanes
{
    public const int Width = 8;

    public static int Vectors(int scenarios) => (scenarios + Width - 1) / Width;

    public static Lane All(double value) => Vector512.Create(value);

    public static Span<double> Numbers(this Span<Lane> lanes) => MemoryMarshal.Cast<Lane, double>(lanes);

    /// <summary>The last scenario also fills the spare lanes.</summary>
    public static Lane[] Of<T>(T[] scenarios, Func<T, double> value)
    {
        var lanes = new Lane[Vectors(scenarios.Length)];
        var numbers = lanes.AsSpan().Numbers();
        for (var i = 0; i < numbers.Length; i++)
            numbers[i] = i < scenarios.Length ? value(scenarios[i]) : numbers[i - 1];
        return lanes;
    }

    public static void AddScaled(this Span<Lane> sum, ReadOnlySpan<Lane> terms, double weight)
    {
        for (var i = 0; i < sum.Length; i++)
            sum[i] += weight * terms[i];
    }
}
