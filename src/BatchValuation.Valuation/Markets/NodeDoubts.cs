using BatchValuation.Analytics;
using BatchValuation.Analytics.Smiles;
using BatchValuation.Valuation.Results;

namespace BatchValuation.Valuation.Markets;

/// <summary>How far a node's vols are in doubt, in normal vol and by the distance of a trade's strike.</summary>
internal static class NodeDoubts
{
    /// <summary>A vol that no sound quote gives may be off by this share.</summary>
    public const double UnknownVol = 0.1;

    /// <summary>A usual skew: 1 bp of normal vol for each 10 bp of strike.</summary>
    public const double UnknownSkew = 0.1;

    // A quote sways the smile in full at its own strike, and from this far off only as one of its quotes.
    private const double QuoteReach = 0.01;

    /// <param name="notices">The node's of one code.</param>
    public static QuoteDoubt Of(string index, SmileKind kind, SmileFit node, Notice[] notices)
    {
        var (smile, size) = (node.Smile, notices.Max(notice => notice.Doubt));
        if (smile.IsExcluded || node.AtmNormalVol is null)
        {
            return QuoteDoubt.Near(
                index,
                kind,
                smile.Expiry,
                kind == SmileKind.Swaption ? smile.Tenor : default,
                size ?? 0
            );
        }
        if (size is not null)
        {
            return QuoteDoubt.OfNode(index, kind, smile.Expiry, smile.Tenor, offset =>
                notices.Max(notice => Sway(notice, smile, offset))
            );
        }

        return notices[0].Code == WarningCode.SmileBorrowed
            ? QuoteDoubt.OfNode(index, kind, smile.Expiry, smile.Tenor, offset =>
                Unquoted(node.AtmNormalVol!.Value, smile.ExpiryYears, offset)
            )
            : QuoteDoubt.OfNode(index, kind, smile.Expiry, smile.Tenor, FitError(node)) with
            {
                IsOfFit = true,
            };
    }

    public static double Unquoted(double atmVol, double expiry, double? offset) =>
        UnknownSkew * Math.Abs(offset ?? (atmVol * Math.Sqrt(expiry) / 2));

    /// <summary>
    /// The price by which a butterfly is negative, as the ATM vol that is worth as much. Far in a wing that is little,
    /// however large the error of the vol.
    /// </summary>
    public static double OfButterfly(Smile smile, double negativePrice) =>
        Math.Abs(negativePrice) / Math.Sqrt(smile.ExpiryYears / Math.Tau);

    /// <summary>
    /// How far the vol has moved between two fits, at most four standard deviations from the money. It takes the
    /// smile's skew and curvature there (Hagan et al., 2002, equation 3.1), which every formula shares.
    /// </summary>
    public static Func<double?, double> OfMove(CalibrationRow now, CalibrationRow before)
    {
        var deviation = now.AtmNormalVol * Math.Sqrt(now.ExpiryYears ?? 0) ?? 0;
        return offset =>
        {
            var at = Math.Clamp(offset ?? deviation, -4 * deviation, 4 * deviation);
            return Math.Abs(NormalVol(now, at) - NormalVol(before, at) ?? 0);
        };

        static double? NormalVol(CalibrationRow fit, double offset) =>
            fit.AtmNormalVol
            + (fit.Rho * fit.Nu * offset / 2)
            + ((2 - (3 * fit.Rho * fit.Rho)) * fit.Nu * fit.Nu * offset * offset / (12 * fit.AtmNormalVol));
    }

    // The ATM quote sets the level of the whole smile.
    private static double Sway(Notice notice, Smile smile, double? offset)
    {
        if (notice.Offset is not { } quoted || Math.Abs(quoted) <= Smile.SameStrike)
            return notice.Doubt ?? 0;

        var nearness = 1 - (Math.Abs((offset ?? 0) - quoted) / QuoteReach);
        return (notice.Doubt ?? 0) * Math.Max(nearness, 1.0 / (smile.Quotes.Length + smile.Excluded.Length));
    }

    // Between the quotes' errors, or their mean within a standard deviation for a trade without a single strike.
    private static Func<double?, double> FitError(SmileFit node)
    {
        var (smile, atm) = (node.Smile, node.AtmNormalVol ?? 0);
        (double Offset, double Error)[] errors =
        [
            .. from quote in node.Quotes
            where quote.Counts
            select (
                quote.Strike - smile.Forward,
                node.Settings.Basis.IsLognormal ? atm * quote.Error / quote.MarketVol : quote.Error
            ),
        ];
        if (errors.Length == 0)
            return _ => 0;

        var deviation = atm * Math.Sqrt(smile.ExpiryYears);
        var mean = new[] { -1, -0.5, 0, 0.5, 1 }.Average(share => At(share * deviation));
        return offset => offset is { } known ? At(known) : mean;

        double At(double offset) => Math.Abs(QuoteShocks.Between(errors, offset));
    }
}
