using BatchValuation.Analytics.Numerics;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Engines.LocalVol;

/// <summary>A local vol for each quote of one smile, such that the model returns the quotes, or the nearest that hold no arbitrage.</summary>
internal sealed class LocalVolFit
{
    /// <summary>In normal vol: a quote that is missed by more counts as not returned.</summary>
    public const double Tolerance = 0.05e-4;

    private readonly NewtonRoot _root;

    /// <param name="quotes">Normal vols, at rising strikes.</param>
    /// <param name="near">A fit of nearly the same quotes, to start from.</param>
    /// <exception cref="ValuationException">There is no fit.</exception>
    public LocalVolFit(double forward, double expiry, double[] strikes, double[] quotes, LocalVolFit? near = null)
    {
        (Forward, Expiry, Strikes, Quotes) = (forward, expiry, strikes, quotes);
        if (!Array.TrueForAll(quotes, vol => vol > 0))
            throw new ValuationException("a local vol needs quotes above zero");
        var sound = new SoundQuotes(forward, expiry, strikes, quotes).Nearest();
        _root = Newton.Solve(Errors, near?._root.At ?? Array.ConvertAll(sound, vol => Math.Log(vol)), 1e-7, 1e-11, near?._root.Jacobian);
        if (!_root.Converged)
            throw new ValuationException($"no local vol returns the quotes at expiry {expiry:0.##} years");
        Smile = MovedTo(forward);

        double[] Errors(double[] logs)
        {
            var smile = new LocalVolSmile(forward, expiry, strikes, Array.ConvertAll(logs, Math.Exp));
            return [.. strikes.Select((strike, i) => Math.Log(smile.Vol(strike) / sound[i]))];
        }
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
    public static LocalVolFit Of(IVolSurface surface, OptionPoint option, LocalVolFit? near = null, double[]? strikes = null)
    {
        strikes ??= surface.QuotedStrikes(option);
        var quotes = Array.ConvertAll(strikes, strike => surface.QuotedVol(option with { Strike = strike }, VolBasis.Normal));
        return new LocalVolFit(option.Forward, option.Expiry, strikes, quotes, near);
    }

    /// <summary>The smile that the same local vol gives from another forward.</summary>
    public LocalVolSmile MovedTo(double forward) => new(forward, Expiry, Strikes, LocalVols);
}
