using System.Collections.Concurrent;
using BatchValuation.Analytics;
using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Curves;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Valuation.Markets;

/// <summary>
/// Builds a day's curves, each after those that it reads. A curve that fails spares those that do not need it.
/// </summary>
internal sealed class CurveSet : IRateSource
{
    private readonly DateOnly _today;
    private readonly ValuationSettings _settings;
    private readonly ILookup<string, CurveQuote> _quotes;
    private readonly Dictionary<string, Fixings> _fixings;
    private readonly SortedDictionary<string, Outcome<BootstrappedCurve>> _built = new(StringComparer.Ordinal);
    private readonly Dictionary<string, Outcome<CurvePlan>> _plans = [];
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
        if (data.Curves is RolledCurves rolled)
        {
            foreach (var built in rolled.Built)
                _built[built.Curve.Name] = built;
            return;
        }

        var resolver = new CurveQuoteResolver(_today, settings, FixingsOf);
        var names = _quotes.Select(curve => curve.Key).Order(StringComparer.Ordinal).ToList();
        foreach (var name in names)
        {
            _plans[name] = Outcome.Of(() =>
                new CurvePlan(
                    resolver.Handle(name),
                    settings.Curve(name),
                    [.. SoundQuotes(name).Select(resolver.Resolve)]
                )
            );
        }

        foreach (var name in names)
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
            discountCurve is null ? Curve(market.DiscountCurve) : OwnCurve(discountCurve, market.Index.Currency),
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
            if (outcome.OrNull is not { Curve: var curve })
            {
                results.FailedCurves++;
                results.Warnings.Add(new WarningRow(WarningCode.CurveFailed, name, outcome.Failure!.Message));
                continue;
            }

            results.Warnings.AddRange(Warnings(name));
            _plans.GetValueOrDefault(name)?.Value.Report(curve, results);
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
                    ? (WarningCode.CurveOutlier, "but is kept")
                    : (WarningCode.CurveOutlierExcluded, "and is excluded");
            yield return new WarningRow(code, $"{name} {slip.Name}", $"{slip}, {verdict}");
        }

        if (screening.AsAWhole() is { } notice)
            yield return new WarningRow(notice.Code, name, notice.Message);
    }

    private Fixings FixingsOf(MarketSettings market) => FixingsOf(market.Index.Name);

    private Outcome<DiscountCurve> OwnCurve(string name, string currency)
    {
        var users = _settings
            .Markets.Values.Where(market => market.ForwardCurve == name || market.DiscountCurve == name)
            .Select(market => market.Index.Currency)
            .ToList();
        return users is [var foreign, ..] && !users.Contains(currency)
            ? Outcome.Failed<DiscountCurve>(
                Failure.BadTerm(
                    "discount_curve",
                    $"{name} discounts {foreign}, and collateral in that needs a {currency} curve of its own"
                )
            )
            : Curve(name);
    }

    private Outcome<DiscountCurve> Curve(string name)
    {
        if (!_quotes.Contains(name))
            return Outcome.Failed<DiscountCurve>(Failure.MissingCurve(name, _today));
        if (!_built.ContainsKey(name))
            Build([.. Needs(name).Where(other => Needs(other).Contains(name)).Order(StringComparer.Ordinal)]);
        return _built[name].OrNull?.Curve
            ?? Outcome.Failed<DiscountCurve>(_built[name].Failure!.Prefixed($"curve {name} failed: "));
    }

    // The curve itself, and all that it reads through any other.
    private List<string> Needs(string name)
    {
        List<string> needs = [name];
        for (var i = 0; i < needs.Count; i++)
            needs.AddRange([.. (_plans.GetValueOrDefault(needs[i])?.OrNull?.Reads ?? []).Except(needs)]);
        return needs;
    }

    private void Build(string[] group)
    {
        var solved = Outcome.Of(() =>
        {
            var plans = Array.ConvertAll(group, name => _plans[name].Value);
            foreach (var other in plans.SelectMany(plan => plan.Reads).Except(group))
                _ = Curve(other).Value;
            return Bootstrap.Build(_today, Array.ConvertAll(plans, plan => plan.Recipe));
        });
        var together = group.Length > 1 ? $"{string.Join(" and ", group)} need each other, and " : "";
        foreach (var (i, name) in group.Index())
            _built[name] = solved.OrNull?[i] ?? Outcome.Failed<BootstrappedCurve>(solved.Failure!.Prefixed(together));
    }
}
