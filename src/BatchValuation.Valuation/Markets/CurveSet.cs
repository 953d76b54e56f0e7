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
internal sealed class CurveSet : IRatesProvider
{
    private readonly ValuationSettings _settings;
    private readonly ILookup<string, CurveQuote> _quotes;
    private readonly Dictionary<string, Fixings> _fixings;
    private readonly SortedDictionary<string, Outcome<BootstrappedCurve>> _built = new(StringComparer.Ordinal);
    private readonly Dictionary<string, Outcome<CurvePlan>> _plans = [];
    private readonly Dictionary<string, List<SuspectQuote>> _outliers = [];
    private readonly MarketData _data;
    private readonly Dictionary<string, Outcome<DiscountCurve>> _curves = [];

    public CurveSet(MarketData data, ValuationSettings settings)
    {
        (Today, _settings, _data) = (data.Date, settings, data);
        _quotes = data.Curves.ToLookup(quote => quote.Curve);
        _fixings = data
            .Fixings.GroupBy(f => f.Index)
            .ToDictionary(g => g.Key, g => new Fixings([.. g.Select(f => (f.Date, f.Rate))]));
        if (data.Curves is RolledCurves rolled)
        {
            foreach (var built in rolled.Built)
                Keep(built.Curve.Name, built);
            return;
        }

        var resolver = new CurveQuoteResolver(Today, settings, FixingsOf);
        var names = _quotes.Select(curve => curve.Key).Order(StringComparer.Ordinal).ToList();
        foreach (var name in names)
        {
            _plans[name] = Outcome.Of(() =>
                new CurvePlan(
                    resolver.Handle(name),
                    settings.Curve(name),
                    [.. ScreenedQuotes(name).Select(resolver.Resolve)]
                )
            );
        }

        foreach (var name in names)
            Curve(name);
    }

    public IEnumerable<BootstrappedCurve> Built =>
        _built.Values.Select(curve => curve.OrNull).OfType<BootstrappedCurve>();

    /// <summary>The outliers that the curves were built without.</summary>
    public IEnumerable<CurveQuote> Excluded => _outliers.Values.SelectMany(CertainOutliers);

    public DateOnly Today { get; }

    /// <param name="discountCurve">A trade's own, in place of its market's.</param>
    public Rates Rates(MarketSettings market, string? discountCurve = null)
    {
        var currency = market.Index.Currency;
        var collateral = discountCurve is null
            ? new Collateral(currency, market.DiscountCurve)
            : new Collateral(CurrencyOf(discountCurve, currency), discountCurve);
        return new Rates(this, market.Index, collateral);
    }

    public Outcome<DiscountCurve> Discount(string currency, Collateral collateral)
    {
        if (currency == collateral.Currency)
            return Curve(collateral.Curve);

        var cause =
            $"{collateral.Curve} discounts {collateral.Currency}, "
            + $"and collateral in that needs a {currency} curve of its own";
        return Outcome.Failed<DiscountCurve>(Failure.BadTerm("discount_curve", cause));
    }

    public Outcome<DiscountCurve> Forward(RateIndex index) => Curve(_settings.Market(index.Name).ForwardCurve);

    public Fixings FixingsOf(string name) => _fixings.GetValueOrDefault(name, Fixings.None);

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

    private static IEnumerable<CurveQuote> CertainOutliers(List<SuspectQuote> outliers) =>
        outliers.Where(outlier => !outlier.IsInDoubt).Select(outlier => outlier.Quote);

    private CurveScreening Screening(string name) =>
        new(
            _quotes[name],
            _data.PreviousCurves.Where(quote => quote.Curve == name),
            _settings.Curve(name).OutlierTolerance
        );

    private IEnumerable<CurveQuote> ScreenedQuotes(string name)
    {
        var action = _settings.Curve(name).Outliers;
        if (action == CurveOutlierAction.Warn || _data.IsScreened)
            return _quotes[name];

        var outliers = _outliers[name] = Screening(name).Outliers();
        if (action == CurveOutlierAction.Fail && outliers.Count > 0)
            throw new ValuationException(string.Join("; ", outliers));
        return _quotes[name].Except(CertainOutliers(outliers));
    }

    private IEnumerable<WarningRow> Warnings(string name)
    {
        var (screening, excluded) = (Screening(name), _outliers.GetValueOrDefault(name));
        foreach (var outlier in excluded ?? screening.Outliers())
        {
            var (code, verdict) =
                excluded is null || outlier.IsInDoubt
                    ? (WarningCode.CurveOutlier, "but is kept")
                    : (WarningCode.CurveOutlierExcluded, "and is excluded");
            var doubt = QuoteDoubt.OfQuote(
                outlier.Quote,
                outlier.Gap,
                isLeftOut: code == WarningCode.CurveOutlierExcluded || outlier.IsInDoubt
            );
            yield return new UnweighedWarning(code, $"{name} {outlier.Name}", $"{outlier}, {verdict}", doubt);
        }

        if (screening.WholeCurveNotice() is { } notice)
        {
            yield return new UnweighedWarning(
                notice.Code,
                name,
                notice.Message,
                QuoteDoubt.OfCurve(name, notice.Doubt!.Value)
            );
        }
    }

    // That of the markets which use the curve. One that no market uses is in the trade's currency.
    private string CurrencyOf(string curve, string tradeCurrency)
    {
        var currencies = _settings
            .Markets.Values.Where(market => market.ForwardCurve == curve || market.DiscountCurve == curve)
            .Select(market => market.Index.Currency)
            .ToList();
        return currencies is [var first, ..] && !currencies.Contains(tradeCurrency) ? first : tradeCurrency;
    }

    // Only the constructor finds a curve that is not built yet.
    private Outcome<DiscountCurve> Curve(string name)
    {
        if (!_quotes.Contains(name))
            return Outcome.Failed<DiscountCurve>(Failure.MissingCurve(name, Today));

        if (!_curves.ContainsKey(name))
            Build([.. Needs(name).Where(other => Needs(other).Contains(name)).Order(StringComparer.Ordinal)]);

        return _curves[name];
    }

    private void Keep(string name, Outcome<BootstrappedCurve> built)
    {
        _built[name] = built;
        _curves[name] = built.OrNull?.Curve
            ?? Outcome.Failed<DiscountCurve>(built.Failure!.Prefixed($"curve {name} failed: "));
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
            return Bootstrap.Build(Today, Array.ConvertAll(plans, plan => plan.Recipe));
        });
        var together = group.Length > 1 ? $"{string.Join(" and ", group)} need each other, and " : "";
        foreach (var (i, name) in group.Index())
            Keep(name, solved.OrNull?[i] ?? Outcome.Failed<BootstrappedCurve>(solved.Failure!.Prefixed(together)));
    }
}
