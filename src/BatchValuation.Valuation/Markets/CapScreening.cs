using BatchValuation.Analytics;
using BatchValuation.Analytics.Caplets;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Smiles;
using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Valuation.Markets;

internal readonly record struct CapOutlier(CapVol Quote, Notice Notice, bool IsExcluded);

/// <summary>
/// Screens flat vols before they are stripped, since one bad quote there would spoil the caplets of two maturities.
/// </summary>
internal sealed class CapScreening(Rates rates, SabrSettings settings)
{
    // An ATM cap is set against a line between two strikes, which a sharp smile can miss by a good part.
    private const double AtmShare = 0.2;

    private readonly List<CapOutlier> _found = [];

    public List<CapOutlier> Outliers(IEnumerable<CapVol> vols)
    {
        var stripper = new CapletStripper(rates);
        var maturities = vols.GroupBy(q => q.Maturity)
            .OrderBy(maturity => maturity.Key)
            .Select(maturity => Outcome.Of(() => Read(stripper.Caplets(maturity.Key), maturity)).OrNull)
            .OfType<List<FlatVol>>()
            .ToList();
        maturities.ForEach(ScreenStrikes);

        var all = maturities.SelectMany(flat => flat).ToList();
        foreach (
            var outlier in SliceOutliers.Of(
                all.Select(flat => new SliceVol(
                    flat.Quote.Maturity.Years,
                    flat.Quote.Strike ?? double.MaxValue,
                    flat.Normal
                ))
            )
        )
        {
            foreach (var (quote, _, normal) in all.Where(flat => flat.Quote.Maturity.Years == outlier.Slice))
            {
                Add(
                    quote,
                    $"the whole {quote.Maturity} maturity {outlier.Finding} the neighbouring ones",
                    normal * (1 - (1 / outlier.Ratio)),
                    outlier.IsCertain
                );
            }
        }

        return _found;
    }

    // A cap's quotes are read as those of its middle caplet.
    private static List<FlatVol> Read(Caplet[] caplets, IEnumerable<CapVol> quotes)
    {
        if (caplets.Length == 0)
            return [];
        var (expiry, forward, _, _) = caplets[caplets.Length / 2];
        return [.. quotes.Select(Flat).OrderBy(flat => flat.Offset)];

        FlatVol Flat(CapVol quote)
        {
            var strike = quote.Strike ?? CapletStripper.AtmStrike(caplets);
            return new FlatVol(
                quote,
                strike - forward,
                quote.VolType.Of(quote.Vol, quote.Shift).In(VolBasis.Normal, forward, strike, expiry)
            );
        }
    }

    // Removes the outliers that it finds from the list.
    private void ScreenStrikes(List<FlatVol> maturity)
    {
        if (maturity.Count == 0)
            return;
        var (strikes, tolerance) = (
            maturity.FindAll(flat => flat.Quote.Strike is not null),
            SettingsOf(maturity[0].Quote).OutlierTolerance
        );
        foreach (
            var (place, gap) in Analytics.Smiles.Outliers.InSmile(
                [.. strikes.Select(flat => flat.Offset)],
                [.. strikes.Select(flat => flat.Normal)],
                tolerance
            )
        )
        {
            Add(strikes[place].Quote, $"it {Screening.DescribeGap(gap)} the other strikes", gap, isCertain: true);
            maturity.Remove(strikes[place]);
        }

        var at = maturity.FindIndex(flat => flat.Quote.Strike is null);
        if (at <= 0 || at == maturity.Count - 1)
            return;
        var (atm, below, above) = (maturity[at], maturity[at - 1].Normal, maturity[at + 1].Normal);
        var outside = atm.Normal - Math.Clamp(atm.Normal, Math.Min(below, above), Math.Max(below, above));
        if (Math.Abs(outside) <= Math.Max(tolerance, AtmShare * Math.Min(below, above)))
            return;
        Add(atm.Quote, $"it {Screening.DescribeGap(outside)} the strikes on either side", outside, isCertain: true);
        maturity.RemoveAt(at);
    }

    private void Add(CapVol quote, string finding, double gap, bool isCertain)
    {
        var own = Screening.WarnUnlessCertain(SettingsOf(quote), isCertain);
        _found.Add(new CapOutlier(quote, Screening.Verdict(own, finding, gap), own.Outliers == OutlierAction.Exclude));
    }

    private SabrSettings SettingsOf(CapVol quote) =>
        settings.At(quote.Maturity, Tenor.FromMonths(rates.Index.Caplet.Months));

    private sealed record FlatVol(CapVol Quote, double Offset, double Normal);
}
