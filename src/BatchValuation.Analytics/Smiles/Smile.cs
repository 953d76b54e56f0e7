using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Smiles;

/// <param name="IsOffset">It was quoted at a distance from the forward, so its strike moves with that.</param>
internal readonly record struct SmileQuote(double Strike, Vol Vol, bool IsOffset = false, double Weight = 1);

/// <summary>The market's vols at one expiry and tenor.</summary>
/// <param name="Quotes">By rising strike, without those excluded.</param>
/// <param name="AtmVol">The vol at the forward, where the market gives one.</param>
internal sealed record Smile(
    Tenor Expiry,
    Tenor Tenor,
    double ExpiryYears,
    double Forward,
    SmileQuote[] Quotes,
    Vol? AtmVol
)
{
    // A hundredth of a basis point covers a forward and a strike printed to different digits.
    public const double SameStrike = 1e-6;

    /// <summary>The forward came with the quotes, so no curve moves it.</summary>
    public bool HasQuotedForward { get; init; }

    /// <summary>Outliers. They are reported, and play no part in any price.</summary>
    public SmileQuote[] Excluded { get; init; } = [];

    public bool IsExcluded => Quotes.Length == 0 && Excluded.Length > 0;

    /// <summary>Sorts the quotes and finds the one at the money.</summary>
    public static Smile From(
        Tenor expiry,
        Tenor tenor,
        double expiryYears,
        double forward,
        IEnumerable<SmileQuote> quotes
    )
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
    public static double Interpolate(
        ReadOnlySpan<SmileQuote> quotes,
        VolBasis basis,
        double forward,
        double strike,
        double expiry
    )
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
            : (
                above - 1,
                above,
                (strike - quotes[above - 1].Strike) / (quotes[above].Strike - quotes[above - 1].Strike)
            );
    }

    public OptionPoint OptionAt(double strike) => new(ExpiryYears, Tenor.Years, Forward, strike);

    public bool IsAtTheMoney(double strike) => Math.Abs(strike - Forward) <= SameStrike;

    public double[] Vols(VolBasis basis) =>
        Array.ConvertAll(Quotes, quote => quote.Vol.In(basis, Forward, quote.Strike, ExpiryYears));

    public Smile Without(IReadOnlyCollection<SmileQuote> outliers) =>
        this with
        {
            Quotes = [.. Quotes.Except(outliers)],
            Excluded = [.. Excluded.Union(outliers)],
            AtmVol = outliers.Any(quote => IsAtTheMoney(quote.Strike)) ? null : AtmVol,
        };

    /// <summary>
    /// The ATM normal vol as quoted, or read between the quotes on either side; null if there are none.
    /// </summary>
    public double? Level() =>
        AtmVol?.In(VolBasis.Normal, Forward, Forward, ExpiryYears)
        ?? (
            Quotes.Length > 0 && Quotes[0].Strike < Forward && Forward < Quotes[^1].Strike
                ? At(0, VolBasis.Normal)
                : null
        );

    /// <summary>The middle strikes of the butterflies of neighbouring quotes that have a negative price.</summary>
    public List<(double Strike, double Price)> NegativeButterflies()
    {
        var calls = Array.ConvertAll(Quotes, quote =>
            quote.Vol.Price(OptionType.Call, Forward, quote.Strike, ExpiryYears)
        );
        List<(double, double)> negative = [];
        for (var i = 1; i < calls.Length - 1; i++)
        {
            var share = (Quotes[i].Strike - Quotes[i - 1].Strike) / (Quotes[i + 1].Strike - Quotes[i - 1].Strike);

            // A millionth of a basis point is far above rounding, and far below anything that trades.
            if (double.Lerp(calls[i - 1], calls[i + 1], share) - calls[i] is < -1e-10 and var price)
                negative.Add((Quotes[i].Strike, price));
        }

        return negative;
    }

    /// <summary>The quoted vol at a distance from the forward.</summary>
    public double At(double offset, VolBasis basis) =>
        Interpolate(Quotes, basis, Forward, Forward + offset, ExpiryYears);

    /// <summary>The strikes that lie as far from another forward as the quotes do from this one.</summary>
    public double[] StrikesAround(double forward) =>
        Array.ConvertAll(Quotes, quote => forward + (quote.Strike - Forward));

    /// <summary>The same quotes, were the forward a little different.</summary>
    public Smile Moved(double by) =>
        this with
        {
            Forward = Forward + by,
            Quotes = Array.ConvertAll(Quotes, quote =>
                quote.IsOffset ? quote with { Strike = quote.Strike + by } : quote
            ),
        };
}
