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
    private readonly Dictionary<string, List<CapVol>> _excludedCaps = [];
    private readonly Lazy<MarketResults> _results;
    private readonly Lazy<MarketData> _screened;

    /// <param name="curves">
    /// Of another day with the same date, curve quotes and fixings, to save building them again.
    /// </param>
    public DayMarkets(MarketData data, ValuationSettings settings, CurveSet? curves = null)
    {
        (Data, Settings, Curves, _results) = (data, settings, curves ?? new CurveSet(data, settings), new(Report));
        _screened = new(Screen);
        var swaptions = data.SwaptionVols.ToLookup(q => q.Index);
        var caps = data.CapVols.ToLookup(q => q.Index);
        foreach (
            var index in settings
                .Markets.Keys.Union(swaptions.Select(g => g.Key))
                .Union(caps.Select(g => g.Key))
                .Order(StringComparer.Ordinal)
        )
        {
            var known = Outcome.Of(() => settings.Market(index));
            if (known.OrNull is not { } market)
            {
                _parts.Add(() => Unknown(index, swaptions[index], caps[index], known.Failure!));
                continue;
            }

            var (rates, excluded) = (Curves.Rates(market), _excludedCaps[index] = []);
            _markets[index] = new Market(
                rates,
                Later(index, SmileKind.Swaption, report =>
                    SwaptionCalibration.Calibrate(
                        rates,
                        market.Sabr,
                        swaptions[index],
                        !data.IsScreened,
                        Backbone.Fitter(data.History, market, settings, caplets: false),
                        report
                    )
                ),
                Later(index, SmileKind.Caplet, report =>
                    CapletCalibration.Calibrate(
                        rates,
                        market.Sabr,
                        caps[index],
                        data.IsScreened ? null : excluded,
                        Backbone.Fitter(data.History, market, settings, caplets: true),
                        report
                    )
                )
            )
            {
                TenorCorrelation = market.TenorCorrelation,
            };
        }
    }

    public MarketData Data { get; }

    /// <summary>
    /// The quotes without those excluded. Shifted markets start from these, so that a shift excludes neither more nor
    /// fewer.
    /// </summary>
    public MarketData Screened => _screened.Value;

    public ValuationSettings Settings { get; }

    public CurveSet Curves { get; }

    /// <summary>By index name.</summary>
    public IEnumerable<Market> All => _markets.Values;

    /// <summary>Calibrates everything.</summary>
    public MarketResults Results => _results.Value;

    /// <exception cref="ValuationException">The index is unknown.</exception>
    public Market this[string index] =>
        _markets.GetValueOrDefault(index) ?? _markets[Settings.Market(index).Index.Name];

    private static MarketResults Unknown(
        string index,
        IEnumerable<SwaptionVol> swaptions,
        IEnumerable<CapVol> caps,
        string cause
    )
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
        var report = new SmileReport(new MarketResults(), index, kind);
        var surface = new Outcome<T>(() => calibrate(report));
        _parts.Add(() =>
        {
            _ = surface.OrNull;
            return report.Finish();
        });
        return surface;
    }

    private MarketData Screen()
    {
        if (Data.IsScreened)
            return Data;
        var caps = _markets
            .Where(market => market.Value.Caplets.Failure is null)
            .SelectMany(market => _excludedCaps[market.Key])
            .ToHashSet();
        var smiles = _markets
            .SelectMany(market =>
                market.Value.Swaptions.OrNull?.Nodes.Select(node => (Index: market.Key, node.Smile)) ?? []
            )
            .Where(node => node.Smile.Excluded.Length > 0)
            .ToDictionary(node => (node.Index, node.Smile.Expiry, node.Smile.Tenor), node => node.Smile);
        return Data with
        {
            Curves = [.. Data.Curves.Except(Curves.Excluded)],
            SwaptionVols =
                smiles.Count == 0 ? Data.SwaptionVols : [.. Data.SwaptionVols.Where(quote => !IsExcluded(quote))],
            CapVols = [.. Data.CapVols.Where(quote => !caps.Contains(quote))],
            IsScreened = true,
        };

        bool IsExcluded(SwaptionVol quote) =>
            smiles.TryGetValue((quote.Index, quote.Expiry, quote.Tenor), out var smile)
            && Array.Exists(smile.Excluded, outlier => outlier.Strike == SwaptionNode.StrikeOf(quote, smile.Forward));
    }

    private MarketResults Report()
    {
        var results = new MarketResults();
        Curves.Report(results);
        _parts.ForEach(part => results.Add(part()));
        results.Warnings.AddRange(StaleQuotes.Warnings(Data));
        results.Warnings.AddRange(SurfaceMoves.Warnings(Data));
        return results;
    }
}
