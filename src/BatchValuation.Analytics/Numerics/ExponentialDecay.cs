namespace BatchValuation.Analytics.Numerics;

/// <summary>Integrals of an exponential decay that keep their digits at any speed: zero, tiny or negative.</summary>
internal static class ExponentialDecay
{
    /// <summary>B(t) = (1 - exp(-speed t)) / speed.</summary>
    public static double Integral(double speed, double time) => time * ElementaryFunctions.ExpM1OverX(-speed * time);

    /// <summary>The integral of B squared from zero to the time.</summary>
    public static double SquaredIntegral(double speed, double time)
    {
        var u = speed * time;
        if (Math.Abs(u) > 0.25)
            return (time - (2 * Integral(speed, time)) + Integral(2 * speed, time)) / (speed * speed);

        // The sum over n from 2 of (2^n - 2) (-u)^(n-2) / (n+1)!
        var (sum, term, power) = (0.0, 1.0 / 6, 4.0);
        for (var n = 2; n < 17; n++)
            (sum, term, power) = (sum + (term * (power - 2)), term * -u / (n + 2), 2 * power);
        return sum * time * time * time;
    }
}
