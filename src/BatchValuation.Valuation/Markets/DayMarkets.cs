using System.Collections.Concurrent;
using BatchValuation.Analytics;
using BatchValuation.Analytics.Engines;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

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
    private readonly ConcurrentDictionary<MarketKey, Market> _onTradeDiscountCurves = new();
    private readonly ILookup<string, SwaptionVol> _swaptions;
    private readonly ILookup<string, CapVol> _caps;
    private readonly Lazy<MarketResults> _results;
    private readonly Lazy<MarketData> _screened;

    /// <param name="curves">Curves already built from the same date, curve quotes and fixings.</param>
    public DayMarkets(MarketData data, ValuationSettings settings, CurveSet? curves = null)
    {
        (Data, Settings, Curves, _results) = (data, settings, curves ?? new CurveSet(data, settings), new(Report));
        _screened = new(Screen);
        var swaptions = _swaptions = data.SwaptionVols.ToLookup(q => q.Index);
        var caps = _caps = data.CapVols.ToLookup(q => q.Index);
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
                _parts.Add(() => Unknown(index, swaptions[index], caps[index], known.Failure!.Message));
                continue;
            }

            // An index that borrows its vols reports no failed smiles on a day without its own curve.
            var isIdleBorrower =
                (market.SwaptionVolsFrom != index || market.CapVolsFrom != index)
                && Curves.Rates(market).ForwardCurve.Failure is not null;
            _markets[index] = Build(market, null, _excludedCaps[index] = [], isIdleBorrower ? [] : _parts);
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

    /// <summary>Reading it calibrates every surface.</summary>
    public MarketResults Results => _results.Value;

    /// <exception cref="ValuationException">The index is unknown.</exception>
    public Market this[string index] =>
        _markets.GetValueOrDefault(index) ?? _markets[Settings.Market(index).Index.Name];

    /// <summary>Under another discount curve the same quotes are calibrated again, and that is not reported.</summary>
    public Market this[MarketKey key] =>
        key.DiscountCurve is null || key.DiscountCurve == Settings.Market(key.Index).DiscountCurve
            ? this[key.Index]
            : OnTradeDiscountCurve(key);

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

    private Market OnTradeDiscountCurve(MarketKey key) =>
        _onTradeDiscountCurves.GetOrAdd(key, _ => Build(Settings.Market(key.Index), key.DiscountCurve, [], []));

    private Market Build(
        MarketSettings market,
        string? discountCurve,
        List<CapVol> excluded,
        List<Func<MarketResults>> parts
    )
    {
        var (rates, index) = (Curves.Rates(market, discountCurve), market.Index.Name);
        var swaptions = LazySurface(index, SmileKind.Swaption, parts, report =>
            SwaptionCalibration.Calibrate(
                rates,
                market.Sabr,
                _swaptions[market.SwaptionVolsFrom],
                !Data.IsScreened,
                Backbone.Fitter(Data.History, market, Settings, caplets: false),
                report
            )
        );
        var caplets = LazySurface(index, SmileKind.Caplet, parts, report =>
            CapletCalibration.Calibrate(
                rates,
                market.Sabr,
                _caps[market.CapVolsFrom],
                Data.IsScreened ? null : excluded,
                Backbone.Fitter(Data.History, market, Settings, caplets: true),
                report
            )
        );
        return new Market(rates, swaptions, caplets)
        {
            TenorCorrelation = market.TenorCorrelation,
            CmsWing = market.CmsWing,
        };
    }

    private static Outcome<T> LazySurface<T>(
        string index,
        SmileKind kind,
        List<Func<MarketResults>> parts,
        Func<SmileReport, Outcome<T>> calibrate
    )
        where T : class
    {
        var report = new SmileReport(new MarketResults(), index, kind);
        var surface = new Outcome<T>(() => calibrate(report));
        parts.Add(() =>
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
