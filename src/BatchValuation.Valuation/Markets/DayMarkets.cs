using BatchValuation.Analytics;
using BatchValuation.Analytics.Engines;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Valuation.Markets;

/// <summary>A day's curves and smiles for every index in the settings: a pure function of quotes and settings.</summary>
internal sealed class DayMarkets
{
    private readonly Dictionary<string, Market> _markets = [];

    public DayMarkets(MarketData data, ValuationSettings settings)
    {
        (Data, Settings) = (data, settings);
        Curves = new CurveSet(data, settings);
        Curves.Report(Results);

        var swaptions = data.SwaptionVols.ToLookup(q => q.Index);
        var caps = data.CapVols.ToLookup(q => q.Index);
        var indices = settings.Markets.Keys.Union(swaptions.Select(g => g.Key)).Union(caps.Select(g => g.Key));
        foreach (var index in indices.Order(StringComparer.Ordinal))
        {
            var (swaptionReport, capReport) = (new SmileReport(Results, index, SmileKind.Swaption), new SmileReport(Results, index, SmileKind.Caplet));
            var known = Outcome.Of(() => settings.Market(index));
            if (known.OrNull is { } market)
            {
                var rates = Curves.Rates(market);
                _markets[index] = new Market(
                    rates,
                    SwaptionCalibration.Calibrate(rates, market.Sabr, swaptions[index], swaptionReport),
                    CapletCalibration.Calibrate(rates, market.Sabr, caps[index], capReport));
                continue;
            }

            foreach (var (tenor, expiry) in swaptions[index].Select(q => (q.Tenor, q.Expiry)).Distinct().Order())
                swaptionReport.Failed(expiry, tenor, null, known.Failure!);
            foreach (var maturity in caps[index].Select(q => q.Maturity).Distinct().Order())
                capReport.Failed(maturity, default, null, known.Failure!);
        }
    }

    public MarketData Data { get; }

    public ValuationSettings Settings { get; }

    public CurveSet Curves { get; }

    public MarketResults Results { get; } = new();

    /// <exception cref="ValuationException">The index is unknown.</exception>
    public Market this[string index] => _markets[Settings.Market(index).Index.Name];
}
