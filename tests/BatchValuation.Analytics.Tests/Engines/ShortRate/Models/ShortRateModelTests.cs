using BatchValuation.Analytics.Engines.ShortRate.Methods;
using BatchValuation.Analytics.Engines.ShortRate.Models;

namespace BatchValuation.Analytics.Tests.Engines.ShortRate.Models;

public class ShortRateModelTests
{
    // exp(-r t + sigma^2 t^3 / 6)
    [Theory]
    [InlineData(1e-8)]
    [InlineData(0)]
    public void LogDiscount_VasicekWithoutMeanReversion_HasItsLimit(double meanReversion) =>
        Expect.Near(0.61672422, Math.Exp(new Vasicek(meanReversion, 0.03, 0.01, 0.05).LogDiscount(10)), 1e-8);

    // The rate follows its mean.
    [Theory]
    [InlineData(1e-10)]
    [InlineData(0)]
    public void LogDiscount_CirWithoutVolatility_HasItsLimit(double sigma) =>
        Expect.Near(0.68826875, Math.Exp(new CoxIngersollRoss(0.1, 0.05, sigma, 0.03).LogDiscount(10)), 1e-8);

    // Black's formula on the bond, with the textbook's variance. Without mean reversion it is Ho and Lee's.
    [Theory]
    [InlineData(0.1)]
    [InlineData(0)]
    [InlineData(-0.05)]
    public void BondOption_HullWhite_IsBlack(double a)
    {
        var vol = 0.01 * (a == 0 ? 3 : (1 - Math.Exp(-3 * a)) / a * Math.Sqrt((1 - Math.Exp(-4 * a)) / (4 * a)));
        foreach (var type in Enum.GetValues<OptionType>())
        {
            Expect.Relative(
                Black.Price(type, 0.85, 0.83, 2, vol, 0),
                Jamshidian.BondOption(new HullWhite(a, 0.01), type, 2, 5, 0.83, 0.85),
                1e-12
            );
        }
    }

    // The formula of Cox, Ingersoll and Ross in 50-digit arithmetic (mpmath). The second fails the Feller condition.
    [Theory]
    [InlineData(0.05, 0.0130491129421987)]
    [InlineData(0.3, 0.0604934574605015)]
    public void BondOption_Cir_MatchesThePublishedFormula(double sigma, double expected)
    {
        var cir = new Stark(ModelKind.Cir) { Sigma = sigma };
        Expect.Near(
            expected,
            Jamshidian.BondOption(cir.Model(), OptionType.Call, 2, 5, 0.87 * cir.Discount(2), cir.Discount(5)),
            1e-13
        );
    }

    [Fact]
    public void GrowthVariance_PiecewiseVolatility_MatchesQuadrature()
    {
        double[] ends = [0, 1, 2, 2.5, 4],
            sigmas = [0.01, 0.004, 0.004, 0.02];
        var expected = sigmas
            .Select(
                (sigma, i) =>
                    MathNet.Numerics.Integrate.GaussLegendre(
                        u =>
                            Math.Pow(sigma * (Math.Exp(-0.2 * Math.Max(2 - u, 0)) - Math.Exp(-0.2 * (4 - u))) / 0.2, 2),
                        ends[i],
                        ends[i + 1],
                        16
                    )
            )
            .Sum();
        Expect.Relative(expected, new HullWhite(0.2, [1, 2.5], [0.01, 0.004, 0.02]).GrowthVariance(2, 4), 1e-12);
    }
}
