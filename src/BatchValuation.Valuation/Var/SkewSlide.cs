using BatchValuation.Analytics;
using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Smiles;
using BatchValuation.Analytics.Volatility;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Results;

namespace BatchValuation.Valuation.Var;

/// <summary>
/// Part of a past change of an ATM vol was only the forward sliding along the skew. Quotes at fixed strikes take the
/// whole change, and the scenario's forward then slides once more.
/// </summary>
internal static class SkewSlide
{
    // It warns when the slide is more than this share of the ATM vols' changes, as root mean squares.
    private const double MostShare = 0.5;
    private const double Step = 25e-4;

    public static IEnumerable<WarningRow> Warnings(DayMarkets markets, List<DayMoves> days)
    {
        foreach (var market in markets.All.Where(market => market.Rates.ForwardCurve.Failure is null))
        {
            var (index, rates) = (market.Rates.Index.Name, QuoteFamily.OfRates(market.Rates.ForwardCurve.Value.Name));
            var (swaptions, caps) = (QuoteFamily.OfSwaptions(index), QuoteFamily.OfCaps(index));
            var atStrikes = Smiles(market.Swaptions.OrNull)
                .Where(smile => smile.Quotes.Count(quote => !quote.IsOffset) > 1);
            if (
                Warning(swaptions, atStrikes, (day, smile) => day.OfSwaption(index, smile.Expiry, smile.Tenor)) is
                { } ofSwaptions
            )
            {
                yield return ofSwaptions;
            }

            // Without ATM caps, a row moves by the change of its strikes themselves.
            var caplets = Smiles(
                market.Caplets.OrNull is { Atm: not null, ByStrike.Length: > 1 } surface ? surface.Cube : null
            );
            if (Warning(caps, caplets, (day, smile) => day.At(caps, smile.ExpiryYears)) is { } ofCaps)
                yield return ofCaps;

            WarningRow? Warning(QuoteFamily vols, IEnumerable<Smile> smiles, Func<DayMoves, Smile, double?> volMove)
            {
                var (slides, changes, count) = (0.0, 0.0, 0);
                foreach (var smile in smiles)
                {
                    var skew = (smile.At(Step, VolBasis.Normal) - smile.At(-Step, VolBasis.Normal)) / (2 * Step);
                    foreach (var day in days.Where(day => day.Has(vols)))
                    {
                        var slide = skew * (day.At(rates, smile.ExpiryYears + smile.Tenor.Years) ?? 0);
                        (slides, changes, count) = (
                            slides + (slide * slide),
                            changes + Math.Pow(volMove(day, smile)!.Value, 2),
                            count + 1
                        );
                    }
                }

                return changes > 0 && slides > MostShare * MostShare * changes
                    ? Worded(vols, slides / count, changes / count)
                    : null;
            }
        }
    }

    private static IEnumerable<Smile> Smiles(SabrCube? cube) =>
        cube?.Nodes.Where(node => node.Status == FitStatus.Fitted).Select(node => node.Smile) ?? [];

    private static WarningRow Worded(QuoteFamily vols, double meanSquareSlide, double meanSquareChange) =>
        new(
            WarningCode.VarSkew,
            $"{vols}",
            $"their fixed strikes take the ATM vol's change of about {1e4 * Math.Sqrt(meanSquareChange):0.0#} bp a day, but "
                + $"the skew is so steep that this is off by about {1e4 * Math.Sqrt(meanSquareSlide):0.0#} bp"
        );
}
