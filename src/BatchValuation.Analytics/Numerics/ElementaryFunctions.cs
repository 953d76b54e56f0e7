using System.Numerics;

namespace BatchValuation.Analytics.Numerics;

/// <summary>
/// Functions that keep their digits near zero, which <c>double.LogP1</c> and <c>double.ExpM1</c> do not.
/// </summary>
internal static class ElementaryFunctions
{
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

        // The sum of x^n / (n + 1)!, in its even and its odd terms, which the processor works on side by side.
        var y = x * x;
        var even =
            1.0 / 6
            + (
                y
                * (
                    1.0 / 120
                    + (
                        y
                        * (1.0 / 5040 + (y * (1.0 / 362_880 + (y * (1.0 / 39_916_800 + (y * (1.0 / 6_227_020_800)))))))
                    )
                )
            );
        var odd =
            1.0 / 24
            + (
                y
                * (
                    1.0 / 720
                    + (
                        y
                        * (
                            1.0 / 40_320
                            + (y * (1.0 / 3_628_800 + (y * (1.0 / 479_001_600 + (y * (1.0 / 87_178_291_200))))))
                        )
                    )
                )
            );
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
