using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using BatchValuation.Analytics;
using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Smiles;
using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Settings;
using MathNet.Numerics.LinearRegression;
using MathNet.Numerics.Statistics;

namespace BatchValuation.Valuation.Markets;

/// <summary>
/// Beta from how each node's ATM vol has moved with its forward (Tran and Weigardh, 2014): in logarithms, a normal vol
/// has the slope beta, and a Black vol beta - 1. It reads earlier days' inputs alone, so neither today's quotes nor any
/// run can move it.
/// </summary>
internal sealed class Backbone
{
    // A day's shifted markets share its history, and so this work.
    private static readonly ConditionalWeakTable<
        QuoteHistory,
        ConcurrentDictionary<MarketSettings, Lazy<Backbone>>
    > Known = [];

    private readonly BackboneSettings _settings;
    private readonly ILookup<(Tenor Tenor, Tenor Expiry), Smile> _days;

    private Backbone(QuoteHistory history, MarketSettings market, ValuationSettings settings)
    {
        _settings = market.Backbone!;
        var (curves, fixings) = (history.Curves.ToLookup(q => q.Date), history.Fixings.ToLookup(f => f.Date));
        _days = history
            .SwaptionVols.Where(q =>
                q.Index == market.SwaptionVolsFrom
                && q.Date >= history.Before.AddDays(-_settings.Days)
                && q.Offset is null or 0
            )
            .GroupBy(q => q.Date)
            .OrderBy(day => day.Key)
            .SelectMany(day =>
            {
                var rates = new CurveSet(
                    new MarketData(day.Key, [.. curves[day.Key]], [], [], Futures.RecentFixings(fixings, day.Key)),
                    settings
                ).Rates(market);
                return day.GroupBy(q => (q.Tenor, q.Expiry))
                    .Select(node => Outcome.Of(() => SwaptionNode.Of(rates, [.. node])).OrNull?.Smile)
                    .OfType<Smile>();
            })
            .ToLookup(smile => (smile.Tenor, smile.Expiry));
    }

    /// <summary>Fits a market's smiles, each under its node's own settings.</summary>
    public static Func<Smile, SmileFit> Fitter(
        QuoteHistory history,
        MarketSettings market,
        ValuationSettings settings,
        bool caplets
    ) =>
        smile =>
        {
            var own = market.Sabr.At(smile.Expiry, smile.Tenor);
            if (own.BetaSource != BetaSource.Backbone)
                return SmileFit.Of(smile, own);
            var backbone = Known
                .GetOrCreateValue(history)
                .GetOrAdd(market, _ => new(() => new Backbone(history, market, settings)))
                .Value;
            var (beta, notice) = backbone.Beta(
                caplets ? backbone.Nearest(smile.Expiry) : (smile.Tenor, smile.Expiry),
                own
            );
            var fit = SmileFit.Of(smile, own with { Beta = beta });
            return notice is null ? fit : fit.Noting(notice);
        };

    private static (double X, double Y)? Observe(Smile smile, SabrSettings sabr)
    {
        try
        {
            return smile.Forward + sabr.Shift > 0 && smile.Level() is > 0 and { } level
                ? (
                    Math.Log(smile.Forward + sabr.Shift),
                    Math.Log(Vol.Normal(level).In(sabr.Basis, smile.Forward, smile.Forward, smile.ExpiryYears))
                )
                : null;
        }
        catch (ValuationException)
        {
            return null;
        }
    }

    // The swaption node most like a caplet: the shortest tenor, at the nearest expiry.
    private (Tenor, Tenor) Nearest(Tenor expiry) =>
        _days
            .Select(node => node.Key)
            .OrderBy(node => (node.Tenor, Math.Abs(node.Expiry.Years - expiry.Years), node.Expiry))
            .FirstOrDefault();

    private (double Beta, Notice? Notice) Beta((Tenor, Tenor) node, SabrSettings sabr)
    {
        var points = _days[node].Select(smile => Observe(smile, sabr)).OfType<(double X, double Y)>().ToList();
        if (points.Count >= _settings.FewestDays && Moves(points))
        {
            // A typo of an earlier day would bend the line for as long as it stays in the window.
            var (intercept, first) = SimpleRegression.Fit(points);
            var errors = points.ConvertAll(point => point.Y - intercept - (first * point.X));
            var middle = errors.Median();
            var limit = Math.Max(0.15, 8 * errors.Select(error => Math.Abs(error - middle)).Median());
            points = [.. points.Where((_, i) => Math.Abs(errors[i] - middle) <= limit)];
        }

        if (points.Count < _settings.FewestDays)
        {
            return Fallback(
                $"the last {_settings.Days} days hold {points.Count} with an ATM vol and a forward above minus the "
                    + $"shift, and {_settings.FewestDays} are needed"
            );
        }
        if (!Moves(points))
            return Fallback($"the forward has hardly moved in the last {_settings.Days} days");
        var slope = SimpleRegression.Fit(points).B + (sabr.Basis.IsLognormal ? 1 : 0);
        var beta = Math.Clamp(slope, 0, 1);
        return (
            beta,
            Math.Abs(beta - slope) < 1e-6
                ? null
                : new Notice(
                    WarningCode.BackboneOutOfRange,
                    $"the backbone gives a beta of {slope:0.###}, so {beta} is used"
                )
        );

        static bool Moves(List<(double X, double Y)> points) =>
            points.Max(point => point.X) - points.Min(point => point.X) > 0.005;
    }

    private (double, Notice) Fallback(string cause) =>
        (
            _settings.FallbackBeta,
            new Notice(WarningCode.NoBackbone, $"{cause}; beta is the FallbackBeta, {_settings.FallbackBeta}")
        );
}
