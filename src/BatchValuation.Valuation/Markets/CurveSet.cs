using System.Collections.Concurrent;
using BatchValuation.Analytics;
using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Curves;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Valuation.Markets;

/// <summary>
/// Builds a day's curves, each after the one that discounts it. A curve that fails spares those that do not need it.
/// </summary>
internal sealed class CurveSet : IRateSource
{
    private readonly DateOnly _today;
    private readonly ValuationSettings _settings;
    private readonly ILookup<string, CurveQuote> _quotes;
    private readonly Dictionary<string, Fixings> _fixings;
    private readonly SortedDictionary<string, Outcome<BootstrappedCurve>> _built = new(StringComparer.Ordinal);
    private readonly List<string> _building = [];
    private readonly Dictionary<string, List<SlippedQuote>> _actedOn = [];
    private readonly MarketData _data;
    private readonly ConcurrentDictionary<(string Index, Outcome<DiscountCurve> Discount), Rates> _forecasts = new();

    public CurveSet(MarketData data, ValuationSettings settings)
    {
        (_today, _settings, _data) = (data.Date, settings, data);
        _quotes = data.Curves.ToLookup(quote => quote.Curve);
        _fixings = data
            .Fixings.GroupBy(f => f.Index)
            .ToDictionary(g => g.Key, g => new Fixings([.. g.Select(f => (f.Date, f.Rate))]));
        foreach (var name in _quotes.Select(curve => curve.Key).Order(StringComparer.Ordinal))
            Curve(name);
    }

    public IEnumerable<BootstrappedCurve> Built =>
        _built.Values.Select(curve => curve.OrNull).OfType<BootstrappedCurve>();

    /// <summary>The outliers that the curves were built without.</summary>
    public IEnumerable<CurveQuote> Excluded => _actedOn.Values.SelectMany(Culprits);

    public Rates Rates(MarketSettings market, string? discountCurve = null) =>
        new(
            _today,
            market.Index,
            Curve(discountCurve ?? market.DiscountCurve),
            Curve(market.ForwardCurve),
            FixingsOf(market)
        )
        {
            Others = this,
        };

    public Fixings FixingsOf(string name) => _fixings.GetValueOrDefault(name, Fixings.None);

    public Rates Forecasting(string index, Rates discounting) =>
        _forecasts.GetOrAdd((index, discounting.DiscountCurve), key =>
            Rates(_settings.Market(key.Index)) with
            {
                DiscountCurve = key.Discount,
            }
        );

    public void Report(MarketResults results)
    {
        foreach (var (name, outcome) in _built)
        {
            if (outcome.OrNull is not var (curve, instruments))
            {
                results.FailedCurves++;
                results.Warnings.Add(new WarningRow("curve-failed", name, outcome.Failure!));
                continue;
            }

            results.Warnings.AddRange(Warnings(name));
            results.Curves.AddRange(
                instruments.Select(q => new CurveRow(
                    name,
                    q.Pillar,
                    curve.Discount(q.Pillar),
                    curve.ZeroRate(q.Pillar),
                    q.Type,
                    q.Term,
                    q.Quote,
                    q.Implied(curve) - q.Quote
                ))
            );
        }
    }

    private static IEnumerable<CurveQuote> Culprits(List<SlippedQuote> slips) =>
        slips.Where(slip => !slip.IsInDoubt).Select(slip => slip.Quote);

    private CurveScreening Screening(string name) =>
        new(
            _quotes[name],
            _data.PreviousCurves.Where(quote => quote.Curve == name),
            _settings.Curve(name).OutlierTolerance
        );

    private IEnumerable<CurveQuote> SoundQuotes(string name)
    {
        var action = _settings.Curve(name).Outliers;
        if (action == CurveOutlierAction.Warn || _data.IsScreened)
            return _quotes[name];

        var slips = _actedOn[name] = Screening(name).Slips();
        if (action == CurveOutlierAction.Fail && slips.Count > 0)
            throw new ValuationException(string.Join("; ", slips));
        return _quotes[name].Except(Culprits(slips));
    }

    private IEnumerable<WarningRow> Warnings(string name)
    {
        var (screening, excluded) = (Screening(name), _actedOn.GetValueOrDefault(name));
        foreach (var slip in excluded ?? screening.Slips())
        {
            var (code, verdict) =
                excluded is null || slip.IsInDoubt
                    ? ("curve-outlier", "but is kept")
                    : ("curve-outlier-excluded", "and is excluded");
            yield return new WarningRow(code, $"{name} {slip.Name}", $"{slip}, {verdict}");
        }

        if (screening.AsAWhole() is { } notice)
            yield return new WarningRow(notice.Code, name, notice.Message);
    }

    private Fixings FixingsOf(MarketSettings market) => FixingsOf(market.Index.Name);

    private Outcome<DiscountCurve> Curve(string name)
    {
        if (!_quotes.Contains(name))
            return Outcome.Failed<DiscountCurve>(AbsentQuotes.Curve(name, _today));
        if (_building.Contains(name))
        {
            return Outcome.Failed<DiscountCurve>(
                $"the curves form a cycle: {string.Join(" needs ", _building.SkipWhile(n => n != name).Append(name))}"
            );
        }
        if (!_built.TryGetValue(name, out var built))
        {
            _building.Add(name);
            built = _built[name] = Outcome.Of(() =>
                Bootstrap.Build(name, _today, SoundQuotes(name).Select(Instrument))
            );
            _building.Remove(name);
        }

        return built.OrNull?.Curve ?? Outcome.Failed<DiscountCurve>($"curve {name} failed: {built.Failure}");
    }

    private CurveInstrument Instrument(CurveQuote quote) =>
        CurveInstrument.Create(quote.Instrument, quote.Tenor, quote.DiscountFactor ?? quote.Rate!.Value, _today, () =>
        {
            var (market, onItself) = ConventionsFor(quote);
            var discounts =
                quote.Instrument is CurveInstrumentType.Swap or CurveInstrumentType.Ois
                && !onItself
                && market.DiscountCurve != quote.Curve;
            return new ParConvention(
                market.Index,
                discounts ? Curve(market.DiscountCurve).Value : null,
                FixingsOf(market)
            );
        });

    // A par quote does not name its index, so the curve's place in the settings must.
    private (MarketSettings Market, bool OnItself) ConventionsFor(CurveQuote quote) =>
        ConventionsAmong([.. _settings.Markets.Values.Where(market => market.IsMentioned)], quote)
        ?? ConventionsAmong([.. _settings.Markets.Values], quote)
        ?? throw new ValuationException(
            $"the settings do not say which {(quote.Instrument == CurveInstrumentType.Ois ? "overnight " : "")}index its {quote.Instrument.Name()} quotes "
                + $"follow; set Curves.{quote.Curve}.Index"
        );

    private (MarketSettings Market, bool OnItself)? ConventionsAmong(MarketSettings[] markets, CurveQuote quote)
    {
        var (curve, isOis) = (quote.Curve, quote.Instrument == CurveInstrumentType.Ois);
        var forecast = markets.Where(m => m.ForwardCurve == curve).ToList();
        var suitable = forecast.FindAll(m => !isOis || m.Index.IsOvernight);
        var market = _settings.Curve(curve).Market
            ?? suitable.Find(m => m.Index.Name == curve)
            ?? (suitable.Count == 1 ? suitable[0] : null);
        if (market is not null && (!isOis || market.Index.IsOvernight))
            return (market, false);

        // A curve that serves only for discounting follows the overnight index of its currency, if there is just one.
        var currencies = markets.Where(m => m.DiscountCurve == curve).Select(m => m.Index.Currency).ToHashSet();
        if (
            markets.Where(m => m.Index.IsOvernight && currencies.Contains(m.Index.Currency)).ToList() is [var overnight]
            && (isOis || (forecast.Count == 0 && quote.Instrument == CurveInstrumentType.Deposit))
        )
        {
            return (overnight, true);
        }

        return null;
    }
}
