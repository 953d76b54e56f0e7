using BatchValuation.Analytics.Smiles;

namespace BatchValuation.Analytics.Tests.Smiles;

[Trait("Uses", "Vectors")]
public class SabrFitterTests
{
    private static readonly double[] Offsets = [-0.02, -0.01, -0.005, -0.0025, 0, 0.0025, 0.005, 0.01, 0.02];

    [Fact]
    public void Fit_SeededNoisySmiles_ReachMathNetsBest() =>
        Assert.All(Enumerable.Range(0, 1000), seed =>
            Assert.InRange(RandomSmiles.ShortfallBp(seed), double.NegativeInfinity, 0.01)
        );

    // A saddle at a flat smile, and a valley in which nu runs off without end.
    [Fact]
    public void Fit_TreacherousSmiles_EndOnSoundParameters()
    {
        Assert.InRange(RandomSmiles.ShortfallBp(57667), double.NegativeInfinity, 0.01);
        var (smile, settings, made) = RandomSmiles.Draw(28254);
        Assert.InRange(SmileFit.Of(smile, settings).Parameters!.Value.Nu, 0.5 * made.Nu, 2 * made.Nu);
    }

    [Theory]
    [InlineData(SabrFormula.Normal, 0.3, 1e-6)]
    [InlineData(SabrFormula.Hagan, 0.62, 1e-6)]
    [InlineData(SabrFormula.Obloj, 1, 1e-6)]
    [InlineData(SabrFormula.Pde, 0.4, 1e-4)]
    public void Fit_BetaOfAnExactSmile_IsRecovered(SabrFormula formula, double beta, double tolerance) =>
        Assert.All(Enum.GetValues<SabrMethod>(), method =>
        {
            var made = new SabrParameters(0.006 / Math.Pow(0.04, beta), beta, -0.25, 0.4, 0.02);
            var settings = new SabrSettings(formula, method, 0, 0.02) { BetaSource = BetaSource.Fit };
            var found = SmileFit.Of(Exact(settings, made), settings).Parameters!.Value;
            Expect.Near(beta, found.Beta, tolerance);
            Expect.Near(made.Rho, found.Rho, tolerance);
            Expect.Near(made.Nu, found.Nu, tolerance);
        });

    [Fact]
    public void Fit_QuoteOfZeroWeight_HasNoSay()
    {
        var made = new SabrParameters(0.006, 0, -0.3, 0.4);
        var smile = Exact(NormalSabr, made);
        smile.Quotes[1] = smile.Quotes[1] with { Vol = Vol.Normal(0.008), Weight = 0 };

        var fit = SmileFit.Of(smile, NormalSabr);

        Expect.Near(made.Rho, fit.Parameters!.Value.Rho, 1e-9);
        Assert.Equal([smile.Quotes[1].Strike], fit.Quotes.Where(q => !q.Counts).Select(q => q.Strike));
        var unweighted = smile with { Quotes = Array.ConvertAll(smile.Quotes, quote => quote with { Weight = 1 }) };
        Assert.Equal(
            SmileFit.Of(unweighted, NormalSabr).Parameters,
            SmileFit.Of(smile, NormalSabr with { Weights = QuoteWeights.Equal }).Parameters
        );
    }

    [Fact]
    public void Fit_VegaWeights_MinimiseTheVegaWeightedError()
    {
        double[] vols = [49.19, 41.95, 35.87, 33.74, 33.6, 35.92, 39.99, 49.89, 70.37];
        var smile = Smile.From(
            default,
            default,
            1,
            0,
            Offsets.Zip(vols, (offset, vol) => new SmileQuote(offset, Vol.Normal(vol / 1e4)))
        );
        var vegas = Array.ConvertAll(smile.Quotes, q =>
            Bachelier.Price(OptionType.Call, 0, q.Strike, 1, q.Vol.Value + 1e-8)
            - Bachelier.Price(OptionType.Call, 0, q.Strike, 1, q.Vol.Value - 1e-8)
        );
        var expected = LeastSquares
            .Fit(
                p =>
                    [
                        .. smile.Quotes.Select(
                            (q, i) =>
                                1e8
                                * Math.Sqrt(vegas[i])
                                * (
                                    Sabr.Vol(SabrFormula.Normal, new(p[0] / 100, 0, p[1], p[2]), 0, q.Strike, 1)
                                    - q.Vol.Value
                                )
                        ),
                    ],
                [
                    [0.3, 0, 0.5],
                ],
                [0.1, -0.9, 0.1],
                [1, 0.9, 2]
            )
            .Parameters;

        var found = SmileFit
            .Of(smile, NormalSabr with { Method = SabrMethod.Free, Weights = QuoteWeights.Vega })
            .Parameters!.Value;

        Expect.Near(expected[1], found.Rho, 1e-4);
        Expect.Near(expected[2], found.Nu, 1e-4);
    }

    private static Smile Exact(SabrSettings settings, SabrParameters made) =>
        Smile.From(
            default,
            default,
            5,
            0.02,
            Offsets.Select(offset => new SmileQuote(
                0.02 + offset,
                new Vol(settings.Basis, Sabr.Vol(settings.Formula, made, 0.02, 0.02 + offset, 5))
            ))
        );
}
