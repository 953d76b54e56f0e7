using System.Collections.Concurrent;
using BatchValuation.Analytics;
using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Engines;
using BatchValuation.Analytics.Risk;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Results;

namespace BatchValuation.Valuation.Risk;

/// <summary>
/// A day's buckets: every curve quote, cube node and cap maturity, numbered the same way by every worker.
/// </summary>
internal sealed class RiskFactors
{
    public const double BasisPoint = 1e-4;

    // Below this share of a trade's risk, a bucket holds only the rounding of terms that cancel.
    private const double Noise = 1e-12;

    private readonly CurveJacobian _jacobian;
    private readonly ConcurrentDictionary<Market, MarketRisk> _onTradeDiscountCurves = new(
        ReferenceEqualityComparer.Instance
    );
    private readonly Dictionary<string, Buckets> _markets = [];

    public RiskFactors(DayMarkets markets)
    {
        _jacobian = new CurveJacobian(markets.Curves.Built);
        var places = BucketPlaces.Of(markets);
        Rows =
        [
            .. places.Select((place, number) => new RiskFactorRow(number, place.Measure, place.Source, place.Label)),
        ];
        var firstNumbers = places
            .Index()
            .Where(bucket => bucket.Item.Measure == RiskMeasure.Vega)
            .DistinctBy(bucket => (bucket.Item.Name, bucket.Item.Kind))
            .ToDictionary(bucket => (bucket.Item.Name, bucket.Item.Kind), bucket => bucket.Index);
        foreach (var market in markets.All)
        {
            var index = market.Rates.Index.Name;
            _markets[index] = new Buckets(
                new MarketRisk(market),
                firstNumbers.GetValueOrDefault((index, SmileKind.Swaption)),
                firstNumbers.GetValueOrDefault((index, SmileKind.Caplet)),
                firstNumbers[(index, null)]
            );
        }
    }

    public List<RiskFactorRow> Rows { get; }

    public MarketRisk Of(Market market)
    {
        var usual = _markets[market.Rates.Index.Name].Risk;
        return ReferenceEquals(usual.Market, market)
            ? usual
            : _onTradeDiscountCurves.GetOrAdd(market, own =>
                HasSameNodes(own, usual.Market)
                    ? new MarketRisk(own)
                    : throw new ValuationException(
                        "its discount curve leaves other vol quotes in use than the market's"
                    )
            );
    }

    /// <summary>
    /// Turns a gradient into amounts per basis point of each quote. The totals are the sums of the buckets.
    /// </summary>
    public (RiskBucketsRow Row, double Dv01, double Vega) Bucket(
        string tradeId,
        Market market,
        Gradient gradient,
        int sign
    )
    {
        var (_, firstNode, firstCap, own) = _markets[market.Rates.Index.Name];
        var most = _jacobian.QuoteCount + gradient.NodeVegas.Count + gradient.CapVegas.Length + 1;
        var amounts = most <= 512 ? stackalloc double[most] : new double[most];
        var numbers = most <= 512 ? stackalloc int[most] : new int[most];
        _jacobian.ToQuotes(gradient, amounts[.._jacobian.QuoteCount]);
        var count = 0;
        for (; count < _jacobian.QuoteCount; count++)
            numbers[count] = count;
        for (var i = 0; i < gradient.NodeVegas.Count; i++, count++)
            (numbers[count], amounts[count]) = (firstNode + gradient.NodeVegas[i].Node, gradient.NodeVegas[i].Value);
        for (var i = 0; i < gradient.CapVegas.Length; i++, count++)
            (numbers[count], amounts[count]) = (firstCap + i, gradient.CapVegas[i]);
        (numbers[count], amounts[count]) = (own, gradient.EngineVega);

        var size = 0.0;
        foreach (var amount in amounts)
            size += Math.Abs(amount);
        var (kept, dv01, vega) = (0, double.IsFinite(size) ? 0 : double.NaN, 0.0);
        for (var i = 0; i < most; i++)
        {
            if (!(Math.Abs(amounts[i]) > Noise * size))
                continue;
            (numbers[kept], amounts[kept]) = (numbers[i], sign * BasisPoint * amounts[i]);
            (dv01, vega) = i < _jacobian.QuoteCount ? (dv01 + amounts[kept], vega) : (dv01, vega + amounts[kept]);
            kept++;
        }

        return (new RiskBucketsRow(tradeId, [.. numbers[..kept]], [.. amounts[..kept]]), dv01, vega);
    }

    private static bool HasSameNodes(Market one, Market other) =>
        one.Swaptions.OrNull?.Nodes.Count == other.Swaptions.OrNull?.Nodes.Count
        && one.Caplets.OrNull?.Maturities.Length == other.Caplets.OrNull?.Maturities.Length;

    private sealed record Buckets(MarketRisk Risk, int FirstNode, int FirstCap, int EngineVol);
}
