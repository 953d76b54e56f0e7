using BatchValuation.Analytics;
using BatchValuation.Analytics.Engines;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Valuation.Markets;

/// <summary>
/// A day's curves and smiles for every index in the settings: a pure function of quotes and settings. A surface is
/// calibrated when it is first needed, which spares the shifted markets of risk most of that work.
/// </summary>
internal sealed class DayMarkets
{
    private readonly Dictionary<string, Market> _markets = [];
    private readonly List<Func<MarketResults>> _parts = [];
    private readonly Lazy<MarketResults> _results;

    /// <param name="curves">Of another day with the same date, curve quotes and fixings, to save building them again.</param>
    public DayMarkets(MarketData data, ValuationSettings settings, CurveSet? curves = null)
    {
        (Data, Settings, Curves, _results) = (data, settings, curves ?? new CurveSet(data, settings), new(Report));
        var swaptions = data.SwaptionVols.ToLookup(q => q.Index);
        var caps = data.CapVols.ToLookup(q => q.Index);
        foreach (var index in settings.Markets.Keys.Union(swaptions.Select(g => g.Key)).Union(caps.Select(g => g.Key)).Order(StringComparer.Ordinal))
        {
            var known = Outcome.Of(() => settings.Market(index));
            if (known.OrNull is not { } market)
            {
                _parts.Add(() => Unknown(index, swaptions[index], caps[index], known.Failure!));
                continue;
            }

            var rates = Curves.Rates(market);
            _markets[index] = new Market(
                rates,
                Later(index, SmileKind.Swaption, report => SwaptionCalibration.Calibrate(rates, market.Sabr, swaptions[index], report)),
                Later(index, SmileKind.Caplet, report => CapletCalibration.Calibrate(rates, market.Sabr, caps[index], report)));
        }
    }

    public MarketData Data { get; }

    public ValuationSettings Settings { get; }

    public CurveSet Curves { get; }

    /// <summary>By index name.</summary>
    public IEnumerable<Market> All => _markets.Values;

    /// <summary>Calibrates everything.</summary>
    public MarketResults Results => _results.Value;

    /// <exception cref="ValuationException">The index is unknown.</exception>
    public Market this[string index] => _markets.GetValueOrDefault(index) ?? _markets[Settings.Market(index).Index.Name];

    private static MarketResults Unknown(string index, IEnumerable<SwaptionVol> swaptions, IEnumerable<CapVol> caps, string cause)
    {
        var results = new MarketResults();
        foreach (var (tenor, expiry) in swaptions.Select(q => (q.Tenor, q.Expiry)).Distinct().Order())
            new SmileReport(results, index, SmileKind.Swaption).Failed(expiry, tenor, null, cause);
        foreach (var maturity in caps.Select(q => q.Maturity).Distinct().Order())
            new SmileReport(results, index, SmileKind.Caplet).Failed(maturity, default, null, cause);
        return results;
    }

    private Outcome<T> Later<T>(string index, SmileKind kind, Func<SmileReport, Outcome<T>> calibrate)
        where T : class
    {
        var results = new MarketResults();
        var surface = new Outcome<T>(() => calibrate(new SmileReport(results, index, kind)));
        _parts.Add(() =>
        {
            _ = surface.OrNull;
            return results;
        });
        return surface;
    }

    private MarketResults Report()
    {
        var results = new MarketResults();
        Curves.Report(results);
        _parts.ForEach(part => results.Add(part()));
        return results;
    }
}
