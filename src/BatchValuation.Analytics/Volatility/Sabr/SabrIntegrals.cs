using BatchValuation.Analytics.Numerics;
using MathNet.Numerics.Integration;
using static BatchValuation.Analytics.Volatility.HeatKernel;

namespace BatchValuation.Analytics.Volatility;

/// <summary>
/// The two cases in which SABR's time value is one integral of the heat kernel (Antonov, Konikov and Spector, 2015).
/// Both give its logarithm, which never underflows. Every rule has a fixed number of nodes, so the results are smooth
/// enough to difference.
/// </summary>
internal static class SabrIntegrals
{
    private const int Midpoints = 24;

    private static readonly GaussLegendreRule Rule = new(0, 1, 32);
    private static readonly (double At, double Weight)[] Nodes = [.. Rule.Abscissas.Zip(Rule.Weights)];

    /// <summary>
    /// Beta 0 and any rho. The strike's distance above the forward and the value are in units of alpha root T.
    /// </summary>
    public static double LogNormalSabr(HeatKernel kernel, double rho, double distance)
    {
        var (n, step) = (kernel.TotalNu, kernel.Reach / Midpoints);
        var z0 = Math.Abs(distance) * SabrStrike.Kernel(-n * distance, rho, out _);
        var (s0, k, apart) = (n * z0, (n * distance) + rho, (1 - rho) * (1 + rho));
        var other = (1 + (k * k)) / Math.Cosh(s0);

        // The integrand has a pole at s = 0, which is near when the strike is. Bachelier's has the same, and a known
        // integral.
        var (atPole, sum) = (Factor(0), 0.0);
        for (var i = 0; i < Midpoints; i++)
        {
            var y2 = (i + 0.5) * (i + 0.5) * step * step;
            var z2 = (z0 * z0) + y2;
            sum += y2 / z2 * Math.Exp(-0.5 * y2) * (Factor(n * Math.Sqrt(z2)) - atPole);
        }

        return Math.Log((sum * step / Math.PI) + (atPole * Normal.Density(0) * Normal.Mills(z0).Remainder))
            - (0.5 * z0 * z0);

        double Factor(double s) =>
            kernel.At(s, Shc(s))
            * Math.Sqrt(0.5 * Shc(0.5 * (s + s0)) * Shc(0.5 * (s - s0)) * ((apart * Math.Cosh(s)) + other));
    }

    /// <summary>
    /// A free boundary and rho 0. Rates and the value are in units of ((1 - beta) alpha root T)^(1 / (1 - beta)).
    /// </summary>
    public static double LogFreeBoundary(HeatKernel kernel, double beta, double forward, double strike)
    {
        var (n, eta, isAcross) = (kernel.TotalNu, 0.5 / (1 - beta), forward * strike < 0);
        var (qf, qk) = (Math.Pow(Math.Abs(forward), 1 - beta), Math.Pow(Math.Abs(strike), 1 - beta));
        var (direct, mirrored) = (Deviations(n, Math.Abs(qk - qf)), Deviations(n, qk + qf));
        var z0 = isAcross ? mirrored : direct;
        var detour = 0.5 * (mirrored - z0) * (mirrored + z0);
        var sum = isAcross || qf * qk < 1e-100 ? 0 : Direct(kernel, eta, qf, qk, Math.Abs(strike - forward));
        if (detour < 60)
        {
            sum +=
                Math.Sin(eta * Math.PI)
                * Math.Exp(-detour)
                * ThroughZero(kernel, eta, qf * qk, mirrored, isAcross ? -1 : 1);
        }
        return Math.Log(sum / Math.PI) - (0.5 * z0 * z0);
    }

    // The paper's A1, over an angle.
    private static double Direct(HeatKernel kernel, double eta, double qf, double qk, double distance)
    {
        var (n, p, near, far) = (kernel.TotalNu, qf * qk, Math.Abs(qk - qf), qk + qf);
        var z0 = Deviations(n, near);
        var end = 2 * Math.Asin(Math.Min(Math.Sqrt(Excess(n, z0, kernel.Reach) / (4 * p)), 1));
        var (scale, sum, pole) = (Math.Sqrt(Excess(n, z0, 1) / p), 0.0, 0.0);
        var span = Math.Asinh(end / scale);
        foreach (var node in Nodes)
        {
            var (angle, weight) = Stretch(node, scale, span);
            var (sine, cosine) = Math.SinCos(0.5 * angle);
            var r2 = (near * near) + (4 * p * sine * sine);
            var (r, z) = (Math.Sqrt(r2), Deviations(n, Math.Sqrt(r2)));
            var chance = kernel.At(n * z, r / z) * r / z * Math.Exp(-0.5 * (z - z0) * (z + z0));
            sum += weight / r2 * 4 * p * sine * cosine * Math.Sin(eta * angle) * chance / Math.Sqrt(1 + (n * n * r2));
            pole += weight / r2;
        }

        // What the rule misses of the pole at r = 0. Two deviations out that is mere rounding, which must not be scaled
        // up.
        var missed = (2 * Math.Atan2(far * Math.Sin(0.5 * end), near * Math.Cos(0.5 * end))) - (near * far * pole);
        return (Math.Pow(p, eta) * sum) - (0.5 * distance * missed * Math.Exp(Math.Min(0.5 * z0 * z0, 2)));
    }

    // The paper's A2, in a form that holds when forward or strike is zero.
    private static double ThroughZero(HeatKernel kernel, double eta, double p, double z0, int sign)
    {
        var (n, sum) = (kernel.TotalNu, 0.0);
        var scale = 1e-3 + (1 / (Math.Sqrt(Shc(2 * n * z0) / (4 * p)) + 0.5));
        var (span, squared) = (Math.Asinh((kernel.Reach + (((2 * eta) - 1) * n)) / scale), Math.Pow(p, 2 * eta));
        foreach (var node in Nodes)
        {
            var (y, weight) = Stretch(node, scale, span);
            var (z2, excess) = ((z0 * z0) + (y * y), Excess(n, z0, y));
            var power = Math.Pow(p + (0.5 * (excess + (Math.Sqrt(excess) * Math.Sqrt(excess + (4 * p))))), eta);
            var s = n * Math.Sqrt(z2);
            sum += weight * y / z2 * Math.Exp(-0.5 * y * y) * kernel.At(s, Shc(s)) * (power + (sign * squared / power));
        }

        return sum;
    }

    // Even steps up to the scale, and geometric ones beyond it.
    private static (double At, double Weight) Stretch((double At, double Weight) node, double scale, double span)
    {
        var sinh = Math.Sinh(span * node.At);
        return (scale * sinh, node.Weight * scale * span * Math.Sqrt(1 + (sinh * sinh)));
    }

    // The z of a distance r, where sinh(n z) = n r.
    private static double Deviations(double n, double r) => n * r < 1e-8 ? r : Math.Asinh(n * r) / n;

    // How much r^2 grows from z0 to the root of z0^2 + y^2.
    private static double Excess(double n, double z0, double y)
    {
        var both = Math.Sqrt((z0 * z0) + (y * y)) + z0;
        return y * y * Shc(n * y * y / both) * Shc(n * both);
    }
}
