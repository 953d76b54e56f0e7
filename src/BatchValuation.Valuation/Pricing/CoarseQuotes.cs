using BatchValuation.Analytics;
using BatchValuation.Analytics.Caplets;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Engines;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Valuation.Pricing;

/// <summary>
/// Flat forward rates between pillars, and flat caplet vols between maturities, are exact at the quotes. This estimates
/// how far a trade that ends between two of them is from a smooth interpolation.
/// </summary>
internal sealed class CoarseQuotes(Market market)
{
    private readonly Lazy<Piece[]> _discount = new(() =>
        Sloped(
            market.Rates.DiscountCurve.OrNull is { Shape.Interpolation: Interpolation.LogLinear } curve
                ? Pieces(curve)
                : []
        )
    );
    private readonly Lazy<Piece[]> _forward = new(() =>
        Sloped(
            market.Rates.ForwardCurve.OrNull is { Shape.Interpolation: Interpolation.LogLinear } curve
                ? Pieces(curve)
                : []
        )
    );
    private readonly Lazy<Piece[]> _caplets = new(() =>
        Sloped(market.Caplets.OrNull is { } surface ? Pieces(surface) : [])
    );

    /// <summary>Null unless the estimate is beyond the limit, which is an amount.</summary>
    public Notice? Of(Product product, bool usesVols, double limit)
    {
        var (leg, curve) = product switch
        {
            Swap swap => (swap.Floating, _forward),
            Structure structure when Array.FindLastIndex(structure.Parts, IsOnForwardCurve) is >= 0 and var place => (
                structure.Parts[place],
                _forward
            ),
            Bond bond => (bond.Leg, bond.Leg.Coupon is FixedCoupon ? _discount : null),
            CapFloor cap => (cap.Leg, usesVols ? _caplets : null),
            _ => (product.Option?.Swap.Floating ?? default, product.Option is null ? null : _forward),
        };
        if (curve is null)
            return null;
        var last = leg.Periods[^1];
        var end = market.Today.YearsTo(product is CapFloor ? last.Fixing : last.End);
        foreach (var piece in curve.Value)
        {
            // A flat piece in place of a slope is off by a parabola, which is zero at both its ends.
            var error = Math.Abs(piece.Slope) * (end - piece.From) * (piece.To - end) / 2 * piece.Sensitivity;
            if (error * last.Notional > limit)
            {
                return new Notice(
                    WarningCode.InterpolationCoarse,
                    $"it ends between the {(product is CapFloor ? "cap" : "curve")} quotes at "
                        + $"{piece.From:0.#} and {piece.To:0.#} years, where a smooth interpolation may differ by "
                        + $"{1e4 * error:0} bp of its last notional; "
                        + (
                            product is CapFloor
                                ? "quote a cap in between"
                                : "set the curve's Interpolation, or quote a rate in between"
                        )
                )
                {
                    Amount = error * last.Notional,
                };
            }
        }
        return null;
    }

    private static bool IsOnForwardCurve(Leg leg) =>
        leg is { Coupon: not (FixedCoupon or ConvexCoupon), IsOtherLeg: false, Payoff: Payoff.PaidAtEnd };

    private static Piece[] Sloped(List<Piece> pieces) =>
        pieces.Count < 2 ? [] : [.. pieces.Select((piece, i) => piece with { Slope = Slope(pieces, i) })];

    private static double Slope(List<Piece> pieces, int i)
    {
        var (before, after) = (pieces[Math.Max(i - 1, 0)], pieces[Math.Min(i + 1, pieces.Count - 1)]);
        return 2 * (after.Level - before.Level) / (after.From + after.To - before.From - before.To);
    }

    private static List<Piece> Pieces(DiscountCurve curve)
    {
        double[] times = [0, .. curve.Pillars.Select(pillar => curve.Today.YearsTo(pillar))];
        return
        [
            .. times.Zip(times[1..], (from, to) =>
                new Piece(
                    from,
                    to,
                    (curve.LogDiscount(from) - curve.LogDiscount(to)) / (to - from),
                    Math.Exp(curve.LogDiscount((from + to) / 2))
                )
            ),
        ];
    }

    private static List<Piece> Pieces(CapletSurface surface)
    {
        var (pieces, from) = (new List<Piece>(), 0.0);
        foreach (
            var until in surface
                .Quoted.Where(cap => cap.Caplets.Length > 0)
                .Select(cap => cap.Caplets[^1].Expiry)
                .Distinct()
                .Order()
        )
        {
            var middle = surface.Caplets.MinBy(caplet => Math.Abs(caplet.Expiry - ((from + until) / 2)));
            if (surface.Cube.Extent is null)
                break;

            // A year of ATM caplets gains this much with their vol.
            var vega = middle.Annuity / middle.Period.Accrual * Math.Sqrt(middle.Expiry / Math.Tau);
            pieces.Add(
                new Piece(
                    from,
                    until,
                    surface.Cube.AtmVol(surface.OptionAt(middle, middle.Forward), VolBasis.Normal),
                    vega
                )
            );
            from = until;
        }

        return pieces;
    }

    // Sensitivity is the value of a unit of the level over a year: a discount factor, or a vega.
    private readonly record struct Piece(double From, double To, double Level, double Sensitivity, double Slope = 0);
}
