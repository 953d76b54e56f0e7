using BatchValuation.Analytics;
using BatchValuation.Analytics.Caplets;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Smiles;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Results;

namespace BatchValuation.Valuation.Markets;

/// <summary>Turns one index's cap quotes into caplet vols and smiles.</summary>
internal static class CapletCalibration
{
    /// <param name="excluded">Receives the outliers that are left out; null looks for none.</param>
    public static Outcome<CapletSurface> Calibrate(
        Rates rates,
        SabrSettings settings,
        IEnumerable<CapVol> vols,
        List<CapVol>? excluded,
        Func<Smile, SmileFit> fit,
        SmileReport report
    )
    {
        foreach (
            var (quote, notice, isExcluded) in excluded is null ? [] : new CapScreening(rates, settings).Outliers(vols)
        )
        {
            report.Warn(notice, Subject(quote.Maturity, quote.Strike), Near(quote.Maturity, notice.Doubt!.Value));
            if (isExcluded)
                excluded!.Add(quote);
        }

        var quotes = vols.Except(excluded ?? [])
            .Select(q => new CapQuote(q.Maturity, q.Strike, q.VolType.Of(q.Vol, q.Shift)))
            .ToList();
        if (quotes.Count == 0)
            return Outcome.Failed<CapletSurface>(Failure.MissingVols(rates.Index.Name, "cap", rates.Today));

        var outcome = Outcome.Of(() => new CapletSurface(rates, settings, quotes, fit));
        if (outcome.OrNull is not { } surface)
        {
            foreach (var maturity in quotes.Select(q => q.Maturity).Distinct().Order())
            {
                report.Failed(
                    maturity,
                    Tenor.FromMonths(rates.Index.Caplet.Months),
                    settings,
                    outcome.Failure!.Message
                );
            }
            return outcome;
        }

        foreach (var (quote, reason) in surface.LeftOut)
        {
            report.Warn(
                new Notice(WarningCode.CapQuoteLeftOut, $"left out of the stripping: {reason}"),
                Subject(quote.Maturity, quote.Strike),
                Near(quote.Maturity, 0) with
                {
                    Size = (place, _) => NodeDoubts.UnknownVol * place.AtmVol,
                }
            );
        }
        (report.Cube, report.Caps) = (surface.Cube, surface);
        return surface;

        QuoteDoubt Near(Tenor maturity, double size) =>
            QuoteDoubt.Near(rates.Index.Name, SmileKind.Caplet, maturity, default, size);

        string Subject(Tenor maturity, double? strike) =>
            $"{rates.Index.Name} cap {maturity} {(strike is { } k ? $"{100 * k:0.####}%" : "ATM")}";
    }
}
