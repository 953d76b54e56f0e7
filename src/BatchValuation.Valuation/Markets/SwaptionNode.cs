using BatchValuation.Analytics;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Smiles;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Valuation.Markets;

/// <summary>One expiry and tenor before its fit, with what has been noticed about its quotes.</summary>
internal sealed record SwaptionNode(Smile Smile, Notice[] Notices)
{
    private const double ForwardTolerance = 5e-4;

    /// <exception cref="ValuationException">It has no forward, or its quotes contradict each other.</exception>
    public static SwaptionNode Of(Rates rates, List<SwaptionVol> quotes)
    {
        var (expiry, tenor) = (quotes[0].Expiry, quotes[0].Tenor);
        var node = Swaption.Quoted(rates.Index, rates.Today, expiry, tenor);
        var quoted = quotes.Select(q => q.Forward).OfType<double>().Distinct().Order().ToList();
        if (quoted.Count > 1)
            throw new ValuationException($"its quotes give different forwards, {quoted[0]} and {quoted[^1]}");

        var hasCurves = rates.DiscountCurve.Failure is null && rates.ForwardCurve.Failure is null;
        var fromCurve = hasCurves || quoted.Count == 0 ? rates.Value(node.Swap).Forward : quoted[0];
        var forward = quoted.Count == 0 ? fromCurve : quoted[0];

        var points = quotes.Select(q => new SmileQuote(
            StrikeOf(q, forward),
            q.VolType.Of(q.Vol, q.Shift),
            IsOffset: q.Strike is null,
            q.Weight ?? 1
        ));
        return new SwaptionNode(
            Smile.From(expiry, tenor, rates.Today.YearsTo(node.Exercises[0].Date), forward, points) with
            {
                HasQuotedForward = quoted.Count > 0,
            },
            Math.Abs(forward - fromCurve) > ForwardTolerance
                ?
                [
                    new Notice(
                        WarningCode.ForwardMismatch,
                        $"the quoted forward {forward:0.######} is {1e4 * (forward - fromCurve):0.0} bp from the "
                            + "curve's"
                    )
                    {
                        Doubt = NodeDoubts.UnknownSkew * Math.Abs(forward - fromCurve),
                    },
                ]
                : []
        );
    }

    public static double StrikeOf(SwaptionVol quote, double forward) => quote.Strike ?? (forward + quote.Offset!.Value);
}
