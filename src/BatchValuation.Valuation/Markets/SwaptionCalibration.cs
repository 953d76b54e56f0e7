using BatchValuation.Analytics;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Valuation.Markets;

/// <summary>Turns one index's swaption quotes into a cube.</summary>
internal static class SwaptionCalibration
{
    private const double ForwardTolerance = 5e-4;

    public static Outcome<SabrCube> Calibrate(Rates rates, SabrSettings settings, IEnumerable<SwaptionVol> quotes, SmileReport report)
    {
        List<SmileFit> fits = [];
        string? firstFailure = null;
        foreach (var node in quotes.GroupBy(q => (q.Tenor, q.Expiry)).OrderBy(node => node.Key))
        {
            try
            {
                fits.Add(Fit(rates, settings, node.Key.Expiry, node.Key.Tenor, [.. node]));
            }
            catch (ValuationException e)
            {
                firstFailure ??= e.Message;
                report.Failed(node.Key.Expiry, node.Key.Tenor, settings, e.Message);
            }
        }

        if (fits.Count == 0)
        {
            return Outcome.Failed<SabrCube>(firstFailure is null
                ? $"{rates.Index.Name} has no swaption vols for {rates.Today:O}"
                : $"every {rates.Index.Name} swaption smile failed: {firstFailure}");
        }

        var cube = new SabrCube($"{rates.Index.Name} swaption", settings, fits);
        report.Add(cube);
        return cube;
    }

    private static SmileFit Fit(Rates rates, SabrSettings settings, Tenor expiry, Tenor tenor, List<SwaptionVol> quotes)
    {
        var node = Swaption.Quoted(rates.Index, rates.Today, expiry, tenor);
        var quoted = quotes.Select(q => q.Forward).OfType<double>().Distinct().Order().ToList();
        if (quoted.Count > 1)
            throw new ValuationException($"its quotes give different forwards, {quoted[0]} and {quoted[^1]}");

        var hasCurves = rates.DiscountCurve.Failure is null && rates.ForwardCurve.Failure is null;
        var fromCurve = hasCurves || quoted.Count == 0 ? rates.Value(node.Swap).Forward : quoted[0];
        var forward = quoted.Count == 0 ? fromCurve : quoted[0];

        var points = quotes.Select(q => new SmileQuote(q.Strike ?? (forward + q.Offset!.Value), q.VolType.Of(q.Vol, q.Shift), IsOffset: q.Strike is null));
        var fit = SmileFit.Of(Smile.From(expiry, tenor, rates.Today.YearsTo(node.Exercises[0].Date), forward, points) with { HasQuotedForward = quoted.Count > 0 }, settings);
        return Math.Abs(forward - fromCurve) > ForwardTolerance
            ? fit.Noting("forward-mismatch", $"the quoted forward {forward:0.######} is {1e4 * (forward - fromCurve):0.0} bp from the curve's")
            : fit;
    }
}
