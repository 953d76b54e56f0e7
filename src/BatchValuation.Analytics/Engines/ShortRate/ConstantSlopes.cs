using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Smiles;
using MathNet.Numerics.LinearAlgebra;

namespace BatchValuation.Analytics.Engines.ShortRate;

/// <summary>
/// The derivatives of a model's fitted constants by the market, from the implicit function theorem: the fit's gradient
/// stays zero.
/// </summary>
internal static class ConstantSlopes
{
    public static List<(int Constant, double Step, Gradient Gradient)> Of(ShortRatePricer pricer, MarketRisk risk)
    {
        var (given, market, values) = (pricer.Settings, pricer.Quoted, pricer.ConstantValues);
        var moving = ConstantCalibration.Moving(given, values);
        if (moving.Count == 0)
            return [];
        var fit = new ConstantCalibration(given, market);

        // The derivatives of the fit's gradient: first by the constants, then by each pillar and each ATM vol.
        var hessian = Matrix<double>.Build.Dense(moving.Count, moving.Count, (i, j) =>
            (Slope(fit, Shifted(values, j, 1), i) - Slope(fit, Shifted(values, j, -1), i)) / (2 * moving[j].Step)
        );
        var byMarket = moving.ConvertAll(_ => new Gradient(market.Rates));
        AddCurve(market.Rates.DiscountCurve.Value, curve => market.Rates with { DiscountCurve = curve });
        if (given.Kind == ModelKind.HullWhite)
            AddCurve(market.Rates.ForwardCurve.Value, curve => market.Rates with { ForwardCurve = curve });

        for (var i = 0; i < moving.Count && given.UsesVolQuotes; i++)
        {
            var (up, down) = (
                fit.Objective(Shifted(values, i, 1)).VolErrors,
                fit.Objective(Shifted(values, i, -1)).VolErrors
            );
            var nodes = risk.Swaptions.Value.Cube.Nodes.Index().Where(node => node.Item.AtmNormalVol is not null);
            foreach (var (n, (node, _)) in nodes.Index())
            {
                risk.Swaptions.Value.AddNode(
                    node,
                    new SabrPoint(-1e8 / up.Length * (up[n] - down[n]) / (2 * moving[i].Step), 0, 0, 0),
                    byMarket[i]
                );
            }
        }

        var inverse = hessian.Inverse();
        return
        [
            .. moving.Select(
                (constant, i) =>
                {
                    var gradient = new Gradient(market.Rates);
                    for (var j = 0; j < moving.Count; j++)
                        gradient.Add(byMarket[j], -inverse[i, j]);
                    return (constant.Constant, constant.Step, gradient);
                }
            ),
        ];

        double[] Shifted(double[] at, int i, int steps) =>
            [
                .. at.Select(
                    (value, constant) => constant == moving[i].Constant ? value + (steps * moving[i].Step) : value
                ),
            ];

        double Slope(ConstantCalibration on, double[] at, int i) =>
            (on.Objective(Shifted(at, i, 1)).Value - on.Objective(Shifted(at, i, -1)).Value) / (2 * moving[i].Step);

        void AddCurve(DiscountCurve curve, Func<DiscountCurve, Rates> with)
        {
            const double Step = 1e-5;
            for (var pillar = 0; pillar < curve.PillarCount; pillar++)
            {
                var (up, down) = (On(curve.Bumped(pillar, Step)), On(curve.Bumped(pillar, -Step)));
                for (var i = 0; i < moving.Count; i++)
                    byMarket[i].ByPillar(curve)[pillar] += (Slope(up, values, i) - Slope(down, values, i)) / (2 * Step);
            }

            ConstantCalibration On(DiscountCurve moved) => new(given, market with { Rates = with(moved) });
        }
    }
}
