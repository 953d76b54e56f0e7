using BatchValuation.Analytics;
using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Curves;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Valuation.Markets;

/// <summary>A quote with its dates. A future also has the convexity that was taken off it.</summary>
internal sealed record ResolvedQuote(
    CurveQuote Quote,
    CurveInstrument Instrument,
    double? Convexity = null,
    ConvexitySource? Source = null
);

/// <summary>Gives a day's curve quotes their conventions, and handles to the other curves that they read.</summary>
internal sealed class CurveQuoteResolver(DateOnly today, ValuationSettings settings, Func<string, Fixings> fixingsOf)
{
    private readonly Dictionary<string, CurveHandle> _handles = [];

    public CurveHandle Handle(string name) =>
        _handles.TryGetValue(name, out var known) ? known : _handles[name] = new CurveHandle(name);

    public ResolvedQuote Resolve(CurveQuote quote)
    {
        if (quote.Instrument == CurveInstrumentType.Basis)
            return new ResolvedQuote(quote, Basis(quote));

        var instrument = CurveInstruments.Create(
            quote.Instrument,
            quote.Tenor,
            quote.DiscountFactor ?? quote.QuotedRate()!.Value,
            today,
            () => Convention(quote)
        );
        if (instrument is not FutureQuote future)
            return new ResolvedQuote(quote, instrument);

        var (convexity, source) =
            quote.Convexity is { } quoted ? (quoted, ConvexitySource.Quote)
            : settings.Curve(quote.Curve).Convexity is { } model && !future.HasFixed
                ? (model.Of(future, today), ConvexitySource.HullWhite)
            : (0, ConvexitySource.None);
        return new ResolvedQuote(quote, future with { Quote = future.Quote - convexity }, convexity, source);
    }

    private BasisQuote Basis(CurveQuote quote)
    {
        var (own, other) = (Convention(quote), settings.Market(quote.Against!));
        if (other.ForwardCurve == quote.Curve || other.Index.Currency != own.Index.Currency)
        {
            throw new ValuationException(
                $"the {quote.Tenor} basis quote must be against an index on another {own.Index.Currency} "
                    + $"curve, not {quote.Against}"
            );
        }

        var against = new OtherIndex(other.Index, Handle(other.ForwardCurve), fixingsOf(other.Index.Name));
        return BasisQuote.Create(
            quote.Tenor,
            quote.Rate!.Value,
            today,
            own,
            against,
            settings.Curve(quote.Curve).Basis == BasisStyle.TwoSwaps
        );
    }

    private ParConvention Convention(CurveQuote quote)
    {
        var (market, onItself) = ConventionsFor(quote);
        var isDiscounted =
            quote.Instrument is CurveInstrumentType.Swap or CurveInstrumentType.Ois or CurveInstrumentType.Basis;
        var readsAnother = isDiscounted && !onItself && market.DiscountCurve != quote.Curve;
        return new ParConvention(
            market.Index,
            readsAnother ? Handle(market.DiscountCurve) : null,
            fixingsOf(market.Index.Name)
        );
    }

    // A par quote does not name its index, so the curve's place in the settings must.
    private (MarketSettings Market, bool OnItself) ConventionsFor(CurveQuote quote) =>
        ConventionsAmong([.. settings.Markets.Values.Where(market => market.IsMentioned)], quote)
        ?? ConventionsAmong([.. settings.Markets.Values], quote)
        ?? throw new ValuationException(
            "the settings do not say which "
                + $"{(quote.Instrument == CurveInstrumentType.Ois ? "overnight " : "")}index its "
                + $"{quote.Instrument.Name()} quotes "
                + $"follow; set Curves.{quote.Curve}.Index"
        );

    private (MarketSettings Market, bool OnItself)? ConventionsAmong(MarketSettings[] markets, CurveQuote quote)
    {
        var (curve, isOis) = (quote.Curve, quote.Instrument == CurveInstrumentType.Ois);
        var forecast = markets.Where(m => m.ForwardCurve == curve).ToList();
        var suitable = forecast.FindAll(m => !isOis || m.Index.IsOvernight);
        var market = settings.Curve(curve).Market
            ?? suitable.Find(m => m.Index.Name == curve)
            ?? (suitable.Count == 1 ? suitable[0] : null);
        if (market is not null && (!isOis || market.Index.IsOvernight))
            return (market, false);

        // A curve that serves only for discounting follows the overnight index of its currency, if there is just one.
        var currencies = markets.Where(m => m.DiscountCurve == curve).Select(m => m.Index.Currency).ToHashSet();
        if (
            markets.Where(m => m.Index.IsOvernight && currencies.Contains(m.Index.Currency)).ToList() is [var overnight]
            && (
                isOis
                || (
                    forecast.Count == 0
                    && quote.Instrument
                        is CurveInstrumentType.Deposit
                            or CurveInstrumentType.Future1M
                            or CurveInstrumentType.Future3M
                )
            )
        )
        {
            return (overnight, true);
        }

        return null;
    }
}
