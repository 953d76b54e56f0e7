using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Numerics;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Engines.LocalVol;

/// <summary>
/// A local vol for each quote of one smile, such that the model returns the quotes, or the nearest that hold no
/// arbitrage.
/// </summary>
internal sealed class LocalVolFit
{
    /// <summary>In normal vol: a quote that is missed by more counts as not returned.</summary>
    public const double Tolerance = 0.05e-4;

    // Days before an expiry, noise in quotes that are worth less than 1e-23 can leave no fit, so those are dropped
    // first. A wider margin of density is needed only where several butterflies in a row are all but worthless, and
    // what it costs shows in the misses.
    private static readonly (double Deviations, double Margin)[] Attempts =
    [
        (double.MaxValue, 0.005),
        (10, 0.005),
        (10, 0.03),
        (10, 0.2),
        (10, 0.6),
    ];

    private readonly NewtonRoot _root;
    private readonly int _attempt;

    /// <param name="quotes">Normal vols, at rising strikes.</param>
    /// <param name="near">A fit of nearly the same quotes, to start from.</param>
    /// <exception cref="ValuationException">There is no fit.</exception>
    public LocalVolFit(double forward, double expiry, double[] strikes, double[] quotes, LocalVolFit? near = null)
    {
        (Forward, Expiry) = (forward, expiry);
        if (!Array.TrueForAll(quotes, vol => vol > 0))
            throw new ValuationException("a local vol needs quotes above zero");
        for (_attempt = near?._attempt ?? 0; ; _attempt++)
        {
            var kept = Enumerable
                .Range(0, strikes.Length)
                .Where(i => !IsFar(i, i + Math.Sign(forward - strikes[i])))
                .ToList();
            (Strikes, Quotes) = ([.. kept.Select(i => strikes[i])], [.. kept.Select(i => quotes[i])]);
            _root = Solve(Attempts[_attempt].Margin, near?.Strikes.Length == kept.Count ? near._root : null);
            if (_root.Converged)
                break;
            if (near is not null || _attempt == Attempts.Length - 1)
                throw new ValuationException($"no local vol returns the quotes at expiry {expiry:0.###} years");
        }

        Smile = MovedTo(forward);

        // The first far quote on either side stays, to close the wing.
        bool IsFar(int i, int inner) =>
            inner >= 0
            && inner < strikes.Length
            && Math.Sign(strikes[i] - forward) * (strikes[inner] - forward) / (quotes[inner] * Math.Sqrt(expiry))
                > Attempts[_attempt].Deviations;
    }

    public double Forward { get; }

    public double Expiry { get; }

    public double[] Strikes { get; }

    public double[] Quotes { get; }

    public double[] LocalVols => Array.ConvertAll(_root.At, Math.Exp);

    public LocalVolSmile Smile { get; }

    /// <summary>How far the model is from each quote.</summary>
    public double[] Misses => [.. Strikes.Select((strike, i) => Math.Abs(Smile.Vol(strike) - Quotes[i]))];

    /// <summary>Of the quotes as they are interpolated to an option's expiry and tenor.</summary>
    /// <param name="strikes">Where to read them; by default where they are quoted.</param>
    public static LocalVolFit Of(
        IVolSurface surface,
        OptionPoint option,
        LocalVolFit? near = null,
        double[]? strikes = null
    )
    {
        strikes ??= surface.QuotedStrikes(option);
        var quotes = Array.ConvertAll(strikes, strike =>
            surface.QuotedVol(option with { Strike = strike }, VolBasis.Normal)
        );
        return new LocalVolFit(option.Forward, option.Expiry, strikes, quotes, near);
    }

    /// <summary>The smile that the same local vol gives from another forward.</summary>
    public LocalVolSmile MovedTo(double forward) => new(forward, Expiry, Strikes, LocalVols);

    private NewtonRoot Solve(double margin, NewtonRoot? near)
    {
        var sound = new ArbitrageFreeQuotes(Forward, Expiry, Strikes, Quotes, margin).Nearest();
        return Newton.Solve(
            Errors,
            near?.At ?? Array.ConvertAll(sound, vol => Math.Log(vol)),
            1e-7,
            1e-11,
            near?.Jacobian
        );

        double[] Errors(double[] logs)
        {
            var smile = new LocalVolSmile(Forward, Expiry, Strikes, Array.ConvertAll(logs, Math.Exp));
            return [.. Strikes.Select((strike, i) => Math.Log(smile.Vol(strike) / sound[i]))];
        }
    }
}
