using BatchValuation.Analytics.Numerics;

namespace BatchValuation.Analytics.Volatility;

/// <summary>
/// A SABR formula at one strike, with all that does not depend on alpha, rho and nu worked out. Every formula reads
/// <c>alpha scale H(nu distance / alpha) (1 + a alpha^2 + b rho nu alpha + c (2 - 3 rho^2) nu^2)</c>.
/// </summary>
internal readonly struct SabrStrike
{
    public SabrStrike(SabrFormula formula, double beta, double shift, double forward, double strike, double expiry)
    {
        C = expiry / 24;
        if (formula == SabrFormula.Normal && beta == 0)
        {
            (Scale, Distance) = (1, forward - strike);
            return;
        }

        Black.RequireAboveShift(forward, strike, shift);
        var (f, k, gamma) = (forward + shift, strike + shift, 1 - beta);
        var x = ElementaryFunctions.LogRatio(f, k, forward - strike);

        // The integral of s^-beta from strike to forward, over x.
        var integral = Math.Pow(k, gamma) * ElementaryFunctions.ExpM1OverX(gamma * x);
        if (formula == SabrFormula.Normal)
        {
            var slope = Math.Pow(0.5 * (f + k), -gamma);
            (Scale, Distance) = (k * ElementaryFunctions.ExpM1OverX(x) / integral, x * integral);
            (A, B) = (C * beta * (beta - 2) * slope * slope, expiry * beta * slope / 4);
            return;
        }

        var q = Math.Pow(f * k, 0.5 * gamma);
        var y = gamma * gamma * x * x;
        (Scale, Distance) =
            formula == SabrFormula.Hagan
                ? (1 / (q * (1 + (y / 24) + (y * y / 1920))), q * x)
                : (1 / integral, x * integral);
        (A, B) = (C * gamma * gamma / (q * q), expiry * beta / (4 * q));
    }

    public double Scale { get; }

    public double Distance { get; }

    public double A { get; }

    public double B { get; }

    public double C { get; }

    public double Vol(double alpha, double rho, double nu) =>
        alpha * Scale * Correction(alpha, rho, nu) / Kernel(nu * Distance / alpha, rho, out _);

    /// <summary>The vol and its derivatives. A negative nu gives the smile of -rho and -nu.</summary>
    public double Vol(double alpha, double rho, double nu, out double byAlpha, out double byRho, out double byNu)
    {
        var z = nu * Distance / alpha;
        var g = Kernel(z, rho, out var s);

        // The kernel is the mean of 1 / s over (0, z), and 1 / s generates the Legendre polynomials.
        var gByZ =
            Math.Abs(z) > 1e-4
                ? ((1 / s) - g) / z
                : (0.5 * rho) + (z * ((rho * rho) - (1.0 / 3) + (z * 0.375 * rho * ((5 * rho * rho) - 3))));
        var gByRho =
            rho * z < 1 ? z / (s * (s + 1 - (rho * z))) : (s - 1 + (rho * z)) / (z * s * (1 - rho) * (1 + rho));

        var lead = Scale / g;
        var correction = Correction(alpha, rho, nu);
        var slope = correction * gByZ / g;
        byAlpha = lead * (correction + (z * slope) + (alpha * ((2 * A * alpha) + (B * rho * nu))));
        byRho = lead * alpha * ((nu * ((B * alpha) - (6 * C * rho * nu))) - (correction * gByRho / g));
        byNu = lead * ((alpha * ((B * rho * alpha) + (2 * C * (2 - (3 * rho * rho)) * nu))) - (Distance * slope));
        return lead * alpha * correction;
    }

    /// <summary>At the money: the smallest positive alpha that gives the vol, or NaN when there is none.</summary>
    public double AlphaFor(double vol, double rho, double nu) =>
        Roots.SmallestPositiveOfCubic(A, B * rho * nu, 1 + (C * (2 - (3 * rho * rho)) * nu * nu), vol / Scale);

    /// <summary>At the money: how alpha moves with rho and with nu, when the vol is held.</summary>
    public (double ByRho, double ByNu) AlphaSlopes(double alpha, double rho, double nu)
    {
        var scale = -alpha / (Correction(alpha, rho, nu) + (alpha * ((2 * A * alpha) + (B * rho * nu))));
        return (
            scale * nu * ((B * alpha) - (6 * C * rho * nu)),
            scale * ((B * rho * alpha) + (2 * C * (2 - (3 * rho * rho)) * nu))
        );
    }

    /// <summary>At the money: whether <see cref="AlphaFor"/> would find this alpha again from its vol.</summary>
    public bool IsSmallestAlpha(double alpha, double rho, double nu) =>
        Correction(alpha, rho, nu) is > 0 and var correction
        && Math.Abs(AlphaFor(alpha * Scale * correction, rho, nu) - alpha) < 1e-9 * alpha;

    public double Correction(double alpha, double rho, double nu) =>
        1 + (alpha * ((A * alpha) + (B * rho * nu))) + (C * (2 - (3 * rho * rho)) * nu * nu);

    /// <summary>1 / H(z), arranged so that nothing cancels as z nears zero or rho its bounds.</summary>
    public static double Kernel(double z, double rho, out double s)
    {
        var offset = z - rho;
        s = Math.Sqrt((offset * offset) + ((1 - rho) * (1 + rho)));
        var ratio = offset > 0 ? (s + offset) / (1 - rho) : (1 + rho) / (s - offset);
        if (ratio is < 0.5 or > 2)
            return Math.Log(ratio) / z;
        var slope = (ratio + 1) / (s + 1);
        return slope * ElementaryFunctions.Log1POverX(z * slope);
    }
}
