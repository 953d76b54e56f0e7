namespace BatchValuation.Analytics.Engines.Lmm;

/// <summary>
/// The vol shape and the correlation that all forwards share. With x years to its fixing, a forward's vol is its own
/// scale times <c>Floor + (Front - Floor + Hump x) exp(-Decay x)</c> (Rebonato's form).
/// </summary>
internal sealed record LmmShape(
    int Factors,
    double Front,
    double Hump,
    double Decay,
    double Decorrelation,
    double Horizon,
    double Floor = 1
)
{
    /// <summary>
    /// The unit vector of a forward's factors: level, slope, bend and so on, as in the cosine series of a Brownian
    /// motion. It depends on the fixing time alone, so that trades with different schedules see the same correlations.
    /// </summary>
    public void Direction(double fixing, Span<double> direction)
    {
        var (angle, norm) = (Math.PI * fixing / (fixing + Horizon), 0.0);
        for (var f = 0; f < Factors; f++)
        {
            direction[f] = f == 0 ? 1 : Decorrelation * Math.Cos(f * angle) / f;
            norm += direction[f] * direction[f];
        }

        foreach (ref var part in direction)
            part /= Math.Sqrt(norm);
    }

    /// <summary>The vol over the time before some date, for a forward that fixes this long after that date.</summary>
    public VolTerms Terms(double left)
    {
        var fade = Math.Exp(-Decay * left);
        return new VolTerms((Front - Floor + (Hump * left)) * fade, Hump * fade, Floor);
    }

    /// <summary>Integrates squared vols over this many years.</summary>
    public Func<VolTerms, double> Variance(double length)
    {
        var (once, twice) = (Moments(Decay, length), Moments(2 * Decay, length));
        return v =>
            (v.Fading * ((v.Fading * twice.Zeroth) + (2 * v.Humped * twice.First)))
            + (v.Humped * v.Humped * twice.Second)
            + (v.Flat * ((2 * ((v.Fading * once.Zeroth) + (v.Humped * once.First))) + (v.Flat * length)));
    }

    // The integrals of s^n exp(-rate s). Each recursion runs in the direction in which it is stable.
    private static (double Zeroth, double First, double Second) Moments(double rate, double length)
    {
        var x = rate * length;
        var (fade, zeroth, first, second) = (Math.Exp(-x), 0.0, 0.0, 0.0);
        if (Math.Abs(x) > 0.5)
        {
            zeroth = (1 - fade) / x;
            first = (zeroth - fade) / x;
            second = ((2 * first) - fade) / x;
        }
        else
        {
            for (var n = 16; n > 0; n--)
                (zeroth, first, second) = ((fade + (x * zeroth)) / n, zeroth, first);
        }

        return (zeroth * length, first * length * length, second * length * length * length);
    }
}

/// <summary>
/// A vol s years before some date, as <c>(Fading + Humped s) exp(-Decay s) + Flat</c>. Sums of such vols keep the form.
/// </summary>
internal readonly record struct VolTerms(double Fading, double Humped, double Flat)
{
    public VolTerms Plus(VolTerms other, double weight) =>
        new(Fading + (weight * other.Fading), Humped + (weight * other.Humped), Flat + (weight * other.Flat));
}
