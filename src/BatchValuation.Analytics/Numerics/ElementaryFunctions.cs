using System.Numerics;

namespace BatchValuation.Analytics.Numerics;

/// <summary>
/// Functions that keep their digits near zero, which <c>double.LogP1</c> and <c>double.ExpM1</c> do not.
/// </summary>
internal static class ElementaryFunctions
{
    // From 1 / 3! to 1 / 14!
    private static ReadOnlySpan<double> InverseFactorials =>
        [
            1.0 / 6,
            1.0 / 24,
            1.0 / 120,
            1.0 / 720,
            1.0 / 5040,
            1.0 / 40_320,
            1.0 / 362_880,
            1.0 / 3_628_800,
            1.0 / 39_916_800,
            1.0 / 479_001_600,
            1.0 / 6_227_020_800,
            1.0 / 87_178_291_200,
        ];

    /// <summary>ln(1 + x) / x, which is 1 at zero. After Kahan.</summary>
    public static double Log1POverX(double x)
    {
        var u = 1 + x;
        return u == 1 ? 1 : Math.Log(u) / (u - 1);
    }

    /// <summary>(exp(x) - 1) / x, which is 1 at zero.</summary>
    public static double ExpM1OverX(double x)
    {
        if (!(Math.Abs(x) <= 0.5))
            return (Math.Exp(x) - 1) / x;

        // The sum of x^n / (n + 1)!, by Horner's rule in x squared: the even and the odd powers run side by side.
        var (square, even, odd) = (x * x, 0.0, 0.0);
        for (var n = InverseFactorials.Length - 2; n >= 0; n -= 2)
            (even, odd) = (InverseFactorials[n] + (square * even), InverseFactorials[n + 1] + (square * odd));

        return 1 + (x * (0.5 + (x * (even + (x * odd)))));
    }

    /// <summary>exp(scale * x) for each x, on vectors.</summary>
    public static void Exp(double scale, ReadOnlySpan<double> points, Span<double> values)
    {
        var i = 0;
        for (; i <= points.Length - Vector<double>.Count; i += Vector<double>.Count)
            Vector.Exp(scale * new Vector<double>(points[i..])).CopyTo(values[i..]);
        for (; i < points.Length; i++)
            values[i] = Math.Exp(scale * points[i]);
    }

    /// <summary>ln(a / b), from the difference where the two are close.</summary>
    public static double LogRatio(double a, double b, double difference)
    {
        var relative = difference / b;
        return Math.Abs(relative) < 0.5 ? relative * Log1POverX(relative) : Math.Log(a / b);
    }
}
