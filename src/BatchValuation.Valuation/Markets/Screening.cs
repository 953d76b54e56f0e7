using BatchValuation.Analytics;
using BatchValuation.Analytics.Caplets;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Smiles;
using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Valuation.Markets;

/// <summary>Acts on outliers. An excluded quote is as good as absent, for every engine alike.</summary>
internal static class Screening
{
    /// <summary>Each smile first, so that one bad ATM quote does not cost a node its sound wings.</summary>
    public static List<SwaptionNode> Swaptions(List<SwaptionNode> nodes, SabrSettings settings)
    {
        List<SwaptionNode> screened = [.. nodes];
        List<(int Node, double Vol, SabrSettings Own)> levels = [];
        foreach (var (i, (smile, _)) in nodes.Index())
        {
            var own = settings.At(smile.Expiry, smile.Tenor);

            // A quote that has no normal vol fails the node's fit, by name.
            if (Outcome.Of(() => smile.Vols(VolBasis.Normal)).OrNull is not { } vols)
                continue;
            var findings = Outliers
                .InSmile(Array.ConvertAll(smile.Quotes, q => q.Strike - smile.Forward), vols, own.OutlierTolerance)
                .ConvertAll(outlier =>
                    Blame(smile, smile.Quotes[outlier.Place], outlier.Gap, nodes, own.OutlierTolerance)
                );
            foreach (var (quotes, finding) in findings)
                screened[i] = Act(screened[i], own, quotes, finding);
            if (
                (
                    findings.Count == 0 ? smile : smile.Without([.. findings.SelectMany(finding => finding.Quotes)])
                ).Level() is
                { } level
            )
            {
                levels.Add((i, level, own));
            }
        }

        foreach (
            var (place, gap) in Outliers.InMatrix(
                levels.ConvertAll(l =>
                    (nodes[l.Node].Smile.Expiry.Years, nodes[l.Node].Smile.Tenor.Years, l.Vol, l.Own.OutlierTolerance)
                )
            )
        )
        {
            var (i, _, own) = levels[place];
            var quotes = screened[i].Smile.Quotes;
            screened[i] = Act(
                screened[i],
                own,
                quotes,
                $"the ATM vol{(quotes.Length > 1 ? ", with its whole smile," : "")} {Lies(gap)} the neighbouring nodes"
            );
        }

        return screened;
    }

    /// <summary>
    /// Flat vols are screened by maturity before they are stripped, since one slip there would spoil the caplets of
    /// two.
    /// </summary>
    public static IEnumerable<(CapVol Quote, Notice Notice, bool IsExcluded)> Caps(
        Rates rates,
        IEnumerable<CapVol> vols,
        SabrSettings settings
    )
    {
        var stripper = new CapletStripper(rates);
        foreach (
            var maturity in vols.Where(q => q.Strike is not null)
                .GroupBy(q => q.Maturity)
                .OrderBy(maturity => maturity.Key)
        )
        {
            var quotes = maturity.OrderBy(q => q.Strike).ToArray();
            if (
                quotes.Length < Outliers.FewestQuotes
                || Outcome.Of(() => MiddleCaplet(stripper.Caplets(maturity.Key), quotes)).OrNull
                    is not [var offsets, var normal]
            )
            {
                continue;
            }
            var own = settings.At(maturity.Key, Tenor.FromMonths(rates.Index.Caplet.Months));
            foreach (var (place, gap) in Outliers.InSmile(offsets, normal, own.OutlierTolerance))
            {
                yield return (
                    quotes[place],
                    Verdict(own, $"it {Lies(gap)} the other strikes"),
                    own.Outliers == OutlierAction.Exclude
                );
            }
        }
    }

    // Where the ATM quote and the rest of its smile disagree, the matrix may bear the ATM quote out.
    private static (SmileQuote[] Quotes, string Finding) Blame(
        Smile smile,
        SmileQuote quote,
        double gap,
        List<SwaptionNode> nodes,
        double tolerance
    )
    {
        return
            smile.IsAtTheMoney(quote.Strike)
            && BearsOut(other => other.Tenor == smile.Tenor, other => other.Expiry.Years)
            && BearsOut(other => other.Expiry == smile.Expiry, other => other.Tenor.Years)
            ? (
                [.. smile.Quotes.Except([quote])],
                $"the rest of the smile {Lies(-gap)} an ATM quote that the neighbouring nodes bear out"
            )
            : (
                [quote],
                $"the quote at {1e4 * (quote.Strike - smile.Forward):+0.#;-0.#;0} bp from the forward {Lies(gap)} its "
                    + "smile"
            );

        bool BearsOut(Func<Smile, bool> inLine, Func<Smile, double> position)
        {
            var line = nodes
                .Select(node => node.Smile)
                .Where(other => inLine(other) && other.AtmVol is not null)
                .OrderBy(position)
                .ToList();
            var (at, own) = (line.IndexOf(smile), smile.Level()!.Value);
            var beside = line.Where((_, i) => Math.Abs(i - at) == 1).Average(other => other.Level());
            return beside is { } level
                && Math.Abs(own - level) < Math.Min(tolerance, 0.5 * Math.Abs(own - gap - level));
        }
    }

    // The offsets and normal vols of a cap's quotes, read as those of its middle caplet.
    private static double[][] MiddleCaplet(Caplet[] caplets, CapVol[] quotes)
    {
        if (caplets.Length == 0)
            return [];
        var (expiry, forward, _, _) = caplets[caplets.Length / 2];
        return
        [
            Array.ConvertAll(quotes, q => q.Strike!.Value - forward),
            Array.ConvertAll(quotes, q =>
                q.VolType.Of(q.Vol, q.Shift).In(VolBasis.Normal, forward, q.Strike!.Value, expiry)
            ),
        ];
    }

    private static SwaptionNode Act(SwaptionNode node, SabrSettings settings, SmileQuote[] quotes, string finding) =>
        new(
            settings.Outliers == OutlierAction.Exclude ? node.Smile.Without(quotes) : node.Smile,
            [.. node.Notices, Verdict(settings, finding)]
        );

    private static Notice Verdict(SabrSettings settings, string finding) =>
        settings.Outliers == OutlierAction.Exclude
            ? new Notice("outlier-excluded", $"{finding}, and is excluded")
            : new Notice("outlier-kept", $"{finding}, but is kept");

    private static string Lies(double gap) =>
        $"lies {1e4 * Math.Abs(gap):0.0} bp of normal vol {(gap > 0 ? "above" : "below")}";
}
