using BatchValuation.Analytics;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Valuation.Markets;

/// <summary>Turns one index's cap quotes into caplet vols and smiles.</summary>
internal static class CapletCalibration
{
    public static Outcome<CapletSurface> Calibrate(Rates rates, SabrSettings settings, IEnumerable<CapVol> vols, SmileReport report)
    {
        var quotes = vols.Select(q => new CapQuote(q.Maturity, q.Strike, q.VolType.Of(q.Vol, q.Shift))).ToList();
        if (quotes.Count == 0)
            return Outcome.Failed<CapletSurface>($"{rates.Index.Name} has no cap vols for {rates.Today:O}");

        var outcome = Outcome.Of(() => new CapletSurface(rates, settings, quotes));
        if (outcome.OrNull is not { } surface)
        {
            foreach (var maturity in quotes.Select(q => q.Maturity).Distinct().Order())
                report.Failed(maturity, Tenor.FromMonths(rates.Index.Caplet.Months), settings, outcome.Failure!);
            return outcome;
        }

        foreach (var (quote, reason) in surface.LeftOut)
        {
            var strike = quote.Strike is { } k ? $"{100 * k:0.####}%" : "ATM";
            report.Warn("cap-quote-left-out", $"{rates.Index.Name} cap {quote.Maturity} {strike}", $"left out of the stripping: {reason}");
        }

        report.Add(surface.Cube);
        return surface;
    }
}
