using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Volatility;
using static BatchValuation.Analytics.Risk.Differences;

namespace BatchValuation.Analytics.Engines.Lmm;

/// <summary>The market model's inputs from the curves and the caplets, and their adjoint.</summary>
internal sealed class LmmMarket(Market market, double shift)
{
    private readonly Lazy<Rates[][]> _moved = new(() =>
        [
            Moved(market.Rates.DiscountCurve.Value, curve => market.Rates with { DiscountCurve = curve }),
            Moved(market.Rates.ForwardCurve.Value, curve => market.Rates with { ForwardCurve = curve }),
        ]
    );

    public Market Market => market;

    public VolBasis Basis => VolBasis.Lognormal(shift);

    /// <summary>Without caplet vols, the cube's shortest tenor stands in for them.</summary>
    public bool HasCaplets => market.Caplets.Failure is null;

    private IVolSurface Surface => HasCaplets ? market.Caplets.Value : market.Swaptions.Value;

    public LmmSwaption Resolve(Swaption swaption) => LmmSwaption.Of(swaption, market.Rates, shift);

    public double[] CapletVols(LmmSwaption swaption) =>
        Array.ConvertAll(swaption.Forwards, forward => CapletVol(forward.Caplet));

    /// <summary>A caplet's ATM vol, as a shifted Black vol.</summary>
    /// <param name="bump">Added to its normal vol.</param>
    public double CapletVol(OptionPoint caplet, double bump = 0) =>
        Vol.Normal(
                bump + Readings(caplet).Sum(reading => reading.Weight * Surface.AtmVol(reading.Caplet, VolBasis.Normal))
            )
            .In(Basis, caplet.Forward, caplet.Forward, caplet.Expiry);

    /// <summary>
    /// Adds the derivatives of some figures of a swaption and its caplet vols, one to each gradient, by central
    /// differences.
    /// </summary>
    public void AddSlopes(
        Swaption swaption,
        Func<LmmSwaption, double[], double[]> figures,
        MarketRisk risk,
        Gradient[] gradients
    )
    {
        var resolved = Resolve(swaption);
        var (from, to) = (
            resolved.Exercises[0].Exercise.Date.AddMonths(-1),
            swaption.Swap.Floating.Periods[^1].End.AddMonths(2)
        );
        foreach (
            var (role, curve) in new[] { market.Rates.DiscountCurve.Value, market.Rates.ForwardCurve.Value }.Index()
        )
        {
            // A pillar sets a log-linear curve as far as its neighbours, and the last two set all that lies beyond.
            for (var p = 0; p < curve.PillarCount; p++)
            {
                var isTooLate = p > 0 && curve.Pillar(p - 1) >= to;
                var isTooEarly = p + 2 < curve.PillarCount && curve.Pillar(p + 1) < from;
                if (curve.HasFlatForwards && (isTooLate || isTooEarly))
                    continue;
                foreach (
                    var (gradient, slope) in Slopes(On(_moved.Value[role][2 * p]), On(_moved.Value[role][(2 * p) + 1]))
                )
                {
                    gradient.ByPillar(curve)[p] += slope;
                }
            }
        }

        var (vols, surface) = (CapletVols(resolved), (HasCaplets ? risk.Caplets : risk.Swaptions).Value);
        foreach (var (i, (caplet, _, _)) in resolved.Forwards.Index())
        {
            foreach (var (gradient, slope) in Slopes(With(RateStep), With(-RateStep)))
            {
                foreach (var (read, weight) in Readings(caplet))
                    surface.AddAtmVol(read, VolBasis.Normal, weight * slope, gradient);
            }

            double[] With(double bump) =>
                figures(resolved, [.. vols[..i], CapletVol(caplet, bump), .. vols[(i + 1)..]]);
        }

        double[] On(Rates rates)
        {
            var moved = LmmSwaption.Of(swaption, rates, shift);
            return figures(moved, CapletVols(moved));
        }

        IEnumerable<(Gradient, double)> Slopes(double[] up, double[] down) =>
            gradients.Select((gradient, j) => (gradient, (up[j] - down[j]) / (2 * RateStep)));
    }

    private static Rates[] Moved(DiscountCurve curve, Func<DiscountCurve, Rates> rates) =>
        [
            .. Enumerable
                .Range(0, 2 * curve.PillarCount)
                .Select(i => rates(curve.Bumped(i / 2, i % 2 == 0 ? RateStep : -RateStep))),
        ];

    // Linear between the quoted caplets. Stripped vols are steps, over which a swaption's value would jump from one day
    // to the next.
    private (OptionPoint Caplet, double Weight)[] Readings(OptionPoint caplet)
    {
        var quoted = market.Caplets.OrNull?.Caplets ?? [];
        var later = Array.FindIndex(quoted, other => other.Expiry >= caplet.Expiry);
        if (later <= 0)
            return [(caplet, 1)];
        var (from, to) = (quoted[later - 1].Expiry, quoted[later].Expiry);
        var share = (caplet.Expiry - from) / (to - from);
        return [(caplet with { Expiry = from }, 1 - share), (caplet with { Expiry = to }, share)];
    }
}
