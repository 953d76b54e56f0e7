using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Volatility;
using static BatchValuation.Analytics.Risk.Differences;

namespace BatchValuation.Analytics.Engines.Vanilla;

/// <summary>
/// Carries a derivative by a basket's vol back to its members. The formula that joins them is cheap, and is
/// differenced; the cube and the legs are then passed backwards once.
/// </summary>
internal static class BasketRisk
{
    private const double Step = 1e-8;

    public static OptionRisk Add(
        BasketOption basket,
        SwapBasket swaps,
        OptionType type,
        OptionPoint option,
        double weight,
        VanillaRisk vanilla
    )
    {
        var (inputs, (expiry, _, forward, strike)) = (basket.Inputs, option);
        var vol = Vol.Normal(basket.NormalVol(inputs));
        var own = OptionSlopes.Of(type, vol, forward, strike, expiry);
        var (byVol, readings) = (weight * own.ByVol, basket.Readings(inputs));
        var greeks = vanilla.WithoutSmileRisk(new Greeks(weight * own.ByForward, weight * own.Gamma));

        // The adjoint of a member's vol is that of its option's price, less the same at a fixed vol, over the vega.
        var byReading = Slopes(inputs.Vols, vols => byVol * basket.NormalVol(inputs with { Vols = vols }));
        var (byForward, byStrike) = (new double[readings.Length], new double[readings.Length]);
        foreach (var (i, point) in readings.Index())
        {
            var flat = OptionSlopes.Of(type, Vol.Normal(inputs.Vols[i]), point.Forward, point.Strike, expiry);
            if (byReading[i] == 0 || flat.ByVol < 1e-200)
                continue;
            var share = byReading[i] / flat.ByVol;
            var member = vanilla.AddSwaptionPoint(type, point, share);
            (byForward[i], byStrike[i]) = (
                member.ByForward - (share * flat.ByForward),
                member.ByStrike - (share * flat.ByStrike)
            );
            greeks +=
                member.Greeks + vanilla.WithoutSmileRisk(new Greeks(-share * flat.ByForward, -share * flat.Gamma));
        }

        swaps.AddSlopes(Slopes(inputs.Legs, legs => Through(inputs with { Legs = legs })), vanilla.Gradient);
        foreach (
            var (point, slope) in basket.AtTheMoney.Zip(
                Slopes(inputs.AtmVols, vols => Through(inputs with { AtmVols = vols }))
            )
        )
        {
            vanilla.Swaptions.AddAtmVol(point, VolBasis.Normal, slope, vanilla.Gradient);
        }

        var byRate = Slopes(inputs.Rate, rate => Through(inputs with { Rate = rate }));
        return new OptionRisk(
            vol.Price(type, forward, strike, expiry),
            (weight * own.ByForward) + byRate[0],
            (weight * own.ByStrike) + byRate[1],
            greeks
        );

        // Other inputs move the vol both directly and by moving where the cube is read.
        double Through(BasketInputs moved) =>
            (byVol * basket.NormalVol(moved))
            + basket
                .Readings(moved)
                .Select((point, i) => (byForward[i] * point.Forward) + (byStrike[i] * point.Strike))
                .Sum();
    }

    private static double[] Slopes(double[] at, Func<double[], double> function) =>
        [
            .. at.Select(
                (value, i) =>
                    Slope(
                        by => function([.. at[..i], value + by, .. at[(i + 1)..]]),
                        Step * Math.Max(1, Math.Abs(value))
                    )
            ),
        ];
}
