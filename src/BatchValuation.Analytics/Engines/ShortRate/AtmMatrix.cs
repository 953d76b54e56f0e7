using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Engines.ShortRate.Methods;
using BatchValuation.Analytics.Engines.ShortRate.Models;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Smiles;

namespace BatchValuation.Analytics.Engines.ShortRate;

/// <summary>The cube's ATM swaptions, resolved once and priced under model after model.</summary>
internal sealed class AtmMatrix(SabrCube cube, Rates rates)
{
    private readonly Node[] _nodes =
    [
        .. cube.Nodes.Where(node => node.AtmNormalVol is not null).Select(node => Resolve(node, rates)),
    ];

    public int Count => _nodes.Length;

    public double MeanVol => _nodes.Average(node => node.Vol);

    /// <summary>Model less market normal vol. A model with its own curve is struck at its own forward.</summary>
    public double[] Errors(ShortRateModel model) => Array.ConvertAll(_nodes, node =>
        {
            var discounts = model is IEquilibriumModel own
                ? Array.ConvertAll(node.Times, t => Math.Exp(own.LogDiscount(t)))
                : node.Discounts;
            var (floating, annuity) = (0.0, 0.0);
            for (var j = 0; j < discounts.Length; j++)
            {
                (floating, annuity) = (
                    floating + (node.Floating[j] * discounts[j]),
                    annuity + (node.Accruals[j] * discounts[j])
                );
            }
            double[] values =
            [
                .. discounts.Select(
                    (discount, j) => discount * (node.Floating[j] - (floating / annuity * node.Accruals[j]))
                ),
            ];
            var price = Jamshidian.European(model, new CashFlows(node.Expiry, node.Times, values));
            return (price / annuity * Math.Sqrt(Math.Tau / node.Expiry)) - node.Vol;
        });

    private static Node Resolve(SmileFit fit, Rates rates)
    {
        var swaption = Swaption.Quoted(rates.Index, rates.Today, fit.Smile.Expiry, fit.Smile.Tenor);
        var floating = Coterminal.Of(swaption, rates)[0].Flows;
        var struck = Coterminal.Of(swaption with { Swap = swaption.Swap with { FixedRate = 1 } }, rates)[0].Flows;

        // On one curve, floating coupons cancel each other between the fixed dates.
        var kept = Enumerable
            .Range(0, floating.Times.Length)
            .Where(j => Math.Abs(floating.Values[j]) + Math.Abs(struck.Values[j]) > 1e-14)
            .ToArray();
        var discounts = Array.ConvertAll(kept, j => Math.Exp(rates.DiscountCurve.Value.LogDiscount(floating.Times[j])));
        return new Node(
            floating.Expiry,
            fit.AtmNormalVol!.Value,
            Array.ConvertAll(kept, j => floating.Times[j]),
            discounts,
            [.. kept.Select((j, i) => floating.Values[j] / discounts[i])],
            [.. kept.Select((j, i) => (floating.Values[j] - struck.Values[j]) / discounts[i])]
        );
    }

    // Both legs as undiscounted amounts.
    private sealed record Node(
        double Expiry,
        double Vol,
        double[] Times,
        double[] Discounts,
        double[] Floating,
        double[] Accruals
    );
}
