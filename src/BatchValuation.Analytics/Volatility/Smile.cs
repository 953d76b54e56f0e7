using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Volatility;

/// <param name="IsOffset">It was quoted at a distance from the forward, so its strike moves with that.</param>
internal readonly record struct SmileQuote(double Strike, Vol Vol, bool IsOffset = false);

/// <summary>The market's vols at one expiry and tenor.</summary>
/// <param name="Quotes">By rising strike.</param>
/// <param name="AtmVol">The vol at the forward, where the market gives one.</param>
internal sealed record Smile(Tenor Expiry, Tenor Tenor, double ExpiryYears, double Forward, SmileQuote[] Quotes, Vol? AtmVol)
{
    // A hundredth of a basis point covers a forward and a strike printed to different digits.
    public const double SameStrike = 1e-6;

    /// <summary>The forward came with the quotes, so no curve moves it.</summary>
    public bool HasQuotedForward { get; init; }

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
        var (below, above, weight) = Bracket(quotes, strike);
        var upper = quotes[above].Vol.In(basis, forward, quotes[above].Strike, expiry);
        var lower = below == above ? upper : quotes[below].Vol.In(basis, forward, quotes[below].Strike, expiry);
        return lower + ((upper - lower) * weight);
    }

    /// <summary>The quotes on either side of a strike, and the upper one's weight.</summary>
    public static (int Below, int Above, double Weight) Bracket(ReadOnlySpan<SmileQuote> quotes, double strike)
    {
        var above = 0;
        while (above < quotes.Length - 1 && quotes[above].Strike < strike)
            above++;
        return above == 0 || strike >= quotes[above].Strike
            ? (above, above, 0)
            : (above - 1, above, (strike - quotes[above - 1].Strike) / (quotes[above].Strike - quotes[above - 1].Strike));
    }

    /// <summary>The quoted vol at a distance from the forward.</summary>
    public double At(double offset, VolBasis basis) => Interpolate(Quotes, basis, Forward, Forward + offset, ExpiryYears);

    /// <summary>The same quotes, were the forward a little different.</summary>
    public Smile Moved(double by) => this with
    {
        Forward = Forward + by,
        Quotes = Array.ConvertAll(Quotes, quote => quote.IsOffset ? quote with { Strike = quote.Strike + by } : quote),
    };
}
