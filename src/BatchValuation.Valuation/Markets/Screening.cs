using BatchValuation.Analytics;
using BatchValuation.Analytics.Smiles;
using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Valuation.Markets;

/// <summary>Acts on outliers. An excluded quote is as good as absent, for every engine alike.</summary>
internal static class Screening
{
    private static readonly (string Name, Func<Smile, Tenor> Slice, Func<Smile, Tenor> Across)[] Axes =
    [
        ("expiry", smile => smile.Expiry, smile => smile.Tenor),
        ("tenor", smile => smile.Tenor, smile => smile.Expiry),
    ];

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
                    OutlyingQuotes(smile, smile.Quotes[outlier.Place], outlier.Gap, nodes, own.OutlierTolerance)
                );
            foreach (var (quotes, finding, gap) in findings)
                screened[i] = ExcludeOrWarn(screened[i], own, quotes, finding, gap);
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

        foreach (var (axis, slice, across) in Axes)
        {
            var vols = levels
                .Select(l => new SliceVol(slice(nodes[l.Node].Smile).Years, across(nodes[l.Node].Smile).Years, l.Vol))
                .ToList();

            // A lone line of nodes is left to the test of single vols.
            foreach (var outlier in vols.DistinctBy(v => v.Across).Count() > 1 ? SliceOutliers.Of(vols) : [])
            {
                foreach (var (i, vol, own) in levels.Where(l => slice(nodes[l.Node].Smile).Years == outlier.Slice))
                {
                    var finding = $"the whole {slice(nodes[i].Smile)} {axis} {outlier.Finding} the neighbouring ones";
                    screened[i] = ExcludeOrWarn(
                        screened[i],
                        WarnUnlessCertain(own, outlier.IsCertain),
                        screened[i].Smile.Quotes,
                        finding,
                        vol * (1 - (1 / outlier.Ratio))
                    );
                }

                levels.RemoveAll(l => slice(nodes[l.Node].Smile).Years == outlier.Slice);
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
            screened[i] = ExcludeOrWarn(
                screened[i],
                own,
                quotes,
                $"the ATM vol{(quotes.Length > 1 ? ", with its whole smile," : "")} {DescribeGap(gap)} the neighbouring nodes",
                gap
            );
        }

        return screened;
    }

    // Where the ATM quote and the rest of its smile disagree, the neighbouring ATM vols decide which is wrong.
    private static (SmileQuote[] Quotes, string Finding, double Gap) OutlyingQuotes(
        Smile smile,
        SmileQuote quote,
        double gap,
        List<SwaptionNode> nodes,
        double tolerance
    )
    {
        return
            smile.IsAtTheMoney(quote.Strike)
            && AgreesWithNeighbours(other => other.Tenor == smile.Tenor, other => other.Expiry.Years)
            && AgreesWithNeighbours(other => other.Expiry == smile.Expiry, other => other.Tenor.Years)
            ? (
                [.. smile.Quotes.Except([quote])],
                $"the rest of the smile {DescribeGap(-gap)} an ATM quote that the neighbouring nodes bear out",
                gap
            )
            : (
                [quote],
                $"the quote at {1e4 * (quote.Strike - smile.Forward):+0.#;-0.#;0} bp from the forward {DescribeGap(gap)} its "
                    + "smile",
                gap
            );

        bool AgreesWithNeighbours(Func<Smile, bool> inLine, Func<Smile, double> position)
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

    private static SwaptionNode ExcludeOrWarn(
        SwaptionNode node,
        SabrSettings settings,
        SmileQuote[] quotes,
        string finding,
        double gap
    ) =>
        new(
            settings.Outliers == OutlierAction.Exclude ? node.Smile.Without(quotes) : node.Smile,
            [
                .. node.Notices,
                Verdict(settings, finding, gap) with
                {
                    Offset = quotes is [var one] ? one.Strike - node.Smile.Forward : null,
                },
            ]
        );

    /// <summary>A shape that is rare but possible is warned of, and never excluded.</summary>
    public static SabrSettings WarnUnlessCertain(SabrSettings settings, bool isCertain) =>
        isCertain ? settings : settings with { Outliers = OutlierAction.Warn };

    /// <param name="gap">In normal vol.</param>
    public static Notice Verdict(SabrSettings settings, string finding, double gap) =>
        settings.Outliers == OutlierAction.Exclude
            ? new Notice(WarningCode.OutlierExcluded, $"{finding}, and is excluded") { Doubt = Math.Abs(gap) }
            : new Notice(WarningCode.OutlierKept, $"{finding}, but is kept") { Doubt = Math.Abs(gap) };

    public static string DescribeGap(double gap) =>
        $"lies {1e4 * Math.Abs(gap):0.0} bp of normal vol {(gap > 0 ? "above" : "below")}";
}
