using BatchValuation.Analytics.Engines.ShortRate.Methods;
using BatchValuation.Analytics.Engines.ShortRate.Models;

namespace BatchValuation.Analytics.Tests.Support;

/// <summary>
/// A swaption of unit notional on exact year fractions. The defaults are the baseline of Stark (2022), Table 6.2.
/// </summary>
internal sealed record Stark(ModelKind Kind)
{
    public double MeanReversion { get; init; } = 0.1;

    public double LongTermMean { get; init; } = 0.08;

    public double Sigma { get; init; } = 0.01;

    public double InitialRate { get; init; } = 0.03;

    public double Expiry { get; init; } = 2;

    public int Years { get; init; } = 3;

    public int PerYear { get; init; } = 1;

    /// <summary>Null is at the money.</summary>
    public double? Strike { get; init; } = 0.02;

    public double NotionalStep { get; init; }

    /// <summary>1 for a payer, -1 for a receiver.</summary>
    public int Side { get; init; } = 1;

    public ShortRateModel Model() =>
        Kind switch
        {
            ModelKind.Vasicek => new Vasicek(MeanReversion, LongTermMean, Sigma, InitialRate),
            ModelKind.Cir => new CoxIngersollRoss(MeanReversion, LongTermMean, Sigma, InitialRate),
            _ => new HullWhite(MeanReversion, Sigma),
        };

    public double Discount(double time) =>
        Math.Exp(
            Model() is IEquilibriumModel own ? own.LogDiscount(time) : -time * (0.08 - (0.05 * Math.Exp(-0.18 * time)))
        );

    /// <summary>The exercise at the start of a period.</summary>
    public CashFlows Flows(int period = 0)
    {
        var times = Enumerable.Range(0, (Years * PerYear) + 1).Select(i => Expiry + ((double)i / PerYear)).ToArray();
        var discounts = Array.ConvertAll(times, Discount);
        var strike = Strike ?? (discounts[0] - discounts[^1]) * PerYear / discounts[1..].Sum();
        var values = new double[times.Length];
        for (var i = period; i + 1 < times.Length; i++)
        {
            var notional = Side * (1 + (i * NotionalStep));
            values[i] += notional * discounts[i];
            values[i + 1] -= notional * (1 + (strike / PerYear)) * discounts[i + 1];
        }

        return new CashFlows(times[period], times[period..], values[period..]);
    }

    public double Exact() => Jamshidian.European(Model(), Flows());

    /// <summary>Against Jamshidian, in basis points of notional.</summary>
    public double ErrorBp(IShortRateMethod method) => 1e4 * (method.Value(Model(), [Flows()], 1).Value - Exact());
}
