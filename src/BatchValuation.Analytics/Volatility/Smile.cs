using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Volatility;

internal readonly record struct SmileQuote(double Strike, Vol Vol);

/// <summary>The market's vols at one expiry and tenor.</summary>
/// <param name="Quotes">By rising strike.</param>
/// <param name="AtmVol">The vol at the forward, where the market gives one.</param>
internal sealed record Smile(Tenor Expiry, Tenor Tenor, double ExpiryYears, double Forward, SmileQuote[] Quotes, Vol? AtmVol)
{
    // A hundredth of a basis point covers a forward and a strike printed to different digits.
    public const double SameStrike = 1e-6;

    /// <summary>Sorts the quotes and finds the one at the money.</summary>
    public static Smile From(Tenor expiry, Tenor tenor, double expiryYears, double forward, IEnumerable<SmileQuote> quotes)
    {
        var sorted = quotes.OrderBy(q => q.Strike).ToArray();
        Vol? atm = null;
        for (var i = 0; i < sorted.Length; i++)
        {
            if (i > 0 && sorted[i].Strike - sorted[i - 1].Strike < 1e-10)
                throw new ValuationException($"two quotes share the strike {sorted[i].Strike:0.######}");
            if (Math.Abs(sorted[i].Strike - forward) <= SameStrike)
                atm = sorted[i].Vol;
        }

        return new Smile(expiry, tenor, expiryYears, forward, sorted, atm);
    }

    /// <summary>Linear in strike between the quotes, in the given basis, and flat beyond them.</summary>
    public static double Interpolate(ReadOnlySpan<SmileQuote> quotes, VolBasis basis, double forward, double strike, double expiry)
    {
        var above = 0;
        while (above < quotes.Length - 1 && quotes[above].Strike < strike)
            above++;
        var upper = quotes[above].Vol.In(basis, forward, quotes[above].Strike, expiry);
        if (above == 0 || strike >= quotes[above].Strike)
            return upper;
        var below = quotes[above - 1];
        var lower = below.Vol.In(basis, forward, below.Strike, expiry);
        return lower + ((upper - lower) * (strike - below.Strike) / (quotes[above].Strike - below.Strike));
    }
}
