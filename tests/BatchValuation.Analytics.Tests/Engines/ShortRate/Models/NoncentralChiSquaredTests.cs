using BatchValuation.Analytics.Engines.ShortRate.Models;
using ChiSquared = MathNet.Numerics.Distributions.ChiSquared;
using Poisson = MathNet.Numerics.Distributions.Poisson;

namespace BatchValuation.Analytics.Tests.Engines.ShortRate.Models;

public class NoncentralChiSquaredTests
{
    // The Poisson mixture in 50-digit arithmetic (mpmath).
    [Theory]
    [InlineData(0.3, 2, 0.001, false, 0.126127784872812)]
    [InlineData(0.3, 2, 90, true, 1.7279454875512e-16)]
    [InlineData(0, 5, 1, false, 0.18929003742928)]
    [InlineData(0, 5, 9, true, 0.16809892353195)]
    [InlineData(0, 1, 3, true, 0.121825497229364)]
    [InlineData(12.8, 20, 30, false, 0.425533640451905)]
    [InlineData(12.8, 20, 0.5, false, 4.63026278961981e-12)]
    [InlineData(320, 39, 700, true, 3.76007579665692e-22)]
    [InlineData(320, 41, 361, false, 0.510337425236997)]
    [InlineData(320, 41, 150, false, 1.40040017561246e-22)]
    [InlineData(320, 500, 830, true, 0.416132269431833)]
    [InlineData(320, 500, 1500, true, 1.15861045418983e-28)]
    [InlineData(1, 210, 30, false, 9.92004543351947e-20)]
    [InlineData(5000, 0, 4500, false, 1.16798873503244e-7)]
    public void Tail_NearAndFar_KeepsItsDigits(
        double freedom,
        double noncentrality,
        double x,
        bool above,
        double expected
    )
    {
        Expect.Relative(expected, NoncentralChiSquared.Tail(freedom, noncentrality, x, above), 1e-11);
        Expect.Near(1 - expected, NoncentralChiSquared.Tail(freedom, noncentrality, x, !above), 1e-12);
    }

    // Against the mixture summed term by term with MathNet, on both sides of the switch between the two methods.
    [Fact]
    public void Tail_RandomParameters_MatchesThePoissonMixture()
    {
        var random = new Random(4);
        for (var trial = 0; trial < 400; trial++)
        {
            var (freedom, noncentrality) = (
                trial % 5 == 0 ? 0 : random.LogBetween(0.01, 800),
                random.LogBetween(0.01, 800)
            );
            var x =
                (freedom + noncentrality)
                * Math.Exp(random.Between(-3, 3) / Math.Sqrt(1 + (freedom / 2) + (noncentrality / 4)));
            var expected = Enumerable
                .Range(0, 700)
                .Sum(j =>
                    Poisson.PMF(noncentrality / 2, j) * (freedom + j == 0 ? 1 : ChiSquared.CDF(freedom + (2 * j), x))
                );
            Expect.Near(
                expected,
                NoncentralChiSquared.Tail(freedom, noncentrality, x, above: false),
                1e-11,
                (freedom, noncentrality, x)
            );
        }
    }

    [Fact]
    public void Tail_HugeParameters_IsNormal() =>
        Expect.Near(
            Normal.Cdf(1.5),
            NoncentralChiSquared.Tail(1e16, 2e16, 3e16 + (1.5 * Math.Sqrt(1e17)), above: false),
            1e-7
        );
}
