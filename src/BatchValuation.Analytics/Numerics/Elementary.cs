using System.Numerics;

namespace BatchValuation.Analytics.Numerics;

/// <summary>Functions that keep their digits near zero, which <c>double.LogP1</c> and <c>double.ExpM1</c> do not. After Kahan.</summary>
internal static class Elementary
{
    /// <summary>ln(1 + x) / x, which is 1 at zero.</summary>
    public static double Log1POverX(double x)
    {
        var u = 1 + x;
        return u == 1 ? 1 : Math.Log(u) / (u - 1);
    }

    /// <summary>(exp(x) - 1) / x, which is 1 at zero.</summary>
    public static double ExpM1OverX(double x)
    {
        var u = Math.Exp(x);
        if (Math.Abs(x) > 0.5)
            return (u - 1) / x;
        return u == 1 ? 1 : (u - 1) / Math.Log(u);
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
