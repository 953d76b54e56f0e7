using BatchValuation.Analytics.Engines.ShortRate.Methods;
using BatchValuation.Analytics.Engines.ShortRate.Models;

namespace BatchValuation.Analytics.Tests.Engines.ShortRate.Methods;

[Trait("Uses", "Vectors")]
public class JamshidianTests
{
    [Fact]
    public void European_ReferenceSwaptions_MatchAndAreNotNegative()
    {
        var rows = Csv.Read(Repository.Data("short-rate-swaptions.csv"));
        Assert.Equal(192, rows.Count);
        Assert.All(rows, row =>
        {
            var npv = new Stark(Enum.Parse<ModelKind>(row["model"], true))
            {
                MeanReversion = row.Number("mean_reversion"),
                LongTermMean = row.Number("long_term_mean"),
                Sigma = row.Number("sigma"),
                InitialRate = row.Number("initial_rate"),
                Expiry = row.Number("expiry_years"),
                Years = (int)row.Number("annual_periods"),
                Strike = row.Number("strike"),
                NotionalStep = row.Number("notional_step"),
                Side = row["direction"] == "payer" ? 1 : -1,
            }.Exact();
            Expect.Near(row.Number("npv"), npv, 1e-9, row);
            Assert.True(npv >= 0);
        });
    }

    // Ho-Lee by the midpoint rule, written out here. Random signs give none, one or several boundaries.
    [Fact]
    public void European_FlowsOfAnySign_MatchesQuadrature()
    {
        var (random, severalBoundaries) = (new Random(11), 0);
        for (var trial = 0; trial < 60; trial++)
        {
            double[] times = [4, 9, 14, 19],
                values = [1, -3, 3, -1];
            values = Array.ConvertAll(values, value =>
                (trial % 2 == 0 ? value : random.Between(-1, 1)) + random.Between(-0.01, 0.01)
            );
            var (expected, crossings, last) = (0.0, 0, 0.0);
            for (var z = -9.0; z < 9; z += 0.001)
            {
                var payoff = times
                    .Zip(values, (t, value) => value * Math.Exp(-0.04 * (t - 4) * (z + (0.02 * (t - 4)))))
                    .Sum();
                (expected, crossings, last) = (
                    expected + (0.001 * Normal.Density(z) * Math.Max(payoff, 0)),
                    crossings + (payoff * last < 0 ? 1 : 0),
                    payoff
                );
            }

            severalBoundaries += crossings > 1 ? 1 : 0;
            Expect.Near(
                expected,
                Jamshidian.European(new HullWhite(0, 0.02), new CashFlows(4, times, values)),
                1e-7,
                trial
            );
        }

        Assert.InRange(severalBoundaries, 5, 55);
    }

    [Theory]
    [InlineData(1e-10)]
    [InlineData(1e-7)]
    public void European_CirWithAlmostNoVolatility_IsIntrinsic(double sigma)
    {
        var payer = new Stark(ModelKind.Cir) { Sigma = sigma };
        Expect.Near(payer.Flows().PresentValue, payer.Exact(), 1e-15);
        Assert.Equal(0, (payer with { Side = -1 }).Exact());
    }
}
