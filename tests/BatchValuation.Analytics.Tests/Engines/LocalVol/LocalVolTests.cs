using BatchValuation.Analytics.Caplets;
using BatchValuation.Analytics.Engines.LocalVol;

namespace BatchValuation.Analytics.Tests.Engines.LocalVol;

public class LocalVolTests
{
    private static readonly double[] Offsets = [-0.02, -0.01, -0.005, -0.0025, 0, 0.0025, 0.005, 0.01, 0.02];

    [Fact]
    public void Price_The2020Cube_ReturnsItsQuotesAndWarnsOfTheFiveArbitrages()
    {
        var market = ReferenceDay.EuroMarket(Repository.Data("multi-curve/input"));
        var pricer = new LocalVolEngine().Bind(market);
        var unsound = market
            .Swaptions.Value.Nodes.Select(node => node.Smile)
            .Where(smile => smile.NegativeButterflies().Count > 0)
            .ToList();

        foreach (var smile in market.Swaptions.Value.Nodes.Select(node => node.Smile))
        {
            var node = Swaption.Quoted(Euribor, market.Today, smile.Expiry, smile.Tenor);
            foreach (var quote in smile.Quotes)
            {
                var price = pricer.Price(node with { Swap = node.Swap with { FixedRate = quote.Strike } }, 0);
                Expect.Near(quote.Vol.Value, price.NormalVol!.Value, unsound.Contains(smile) ? 0.5e-4 : 0.05e-4, smile);
            }
        }

        Assert.Equal((5, 5), (unsound.Count, pricer.Notices.Count));
        Assert.All(unsound, smile =>
            Assert.Single(pricer.Notices, n =>
                n.Code == WarningCode.LocalVolArbitrage && n.Message.Contains($" {smile.Expiry}x{smile.Tenor} ")
            )
        );
        Assert.Equal(84 * 9, pricer.Parameters.Count(p => !p.Name.Contains("caplet")));
    }

    // Half the smiles are so noisy that most of them hold an arbitrage.
    [Fact]
    public void Fit_AnySmile_HasConvexPricesAndIsNoFurtherFromTheQuotesThanASoundSmile()
    {
        var random = new Random(3);
        for (var i = 0; i < 200; i++)
        {
            var (expiry, count, gap, middle) = (
                random.LogBetween(0.003, 30),
                random.Next(1, 14),
                random.Between(0.001, 0.006),
                random.Between(-0.015, 0.015)
            );
            var sabr = new SabrParameters(
                random.Between(0.001, 0.012),
                0,
                random.Between(-0.7, 0.7),
                random.Between(0.1, 0.7) / Math.Sqrt(Math.Max(expiry, 0.25))
            );
            double[] strikes =
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(j => middle + ((j - (count / 2) + random.Between(-0.3, 0.3)) * gap)),
            ];
            var sound = Array.ConvertAll(strikes, strike =>
                Sabr.Vol(SabrFormula.FreeBoundary, sabr, 0, strike, expiry)
            );
            var quotes = Array.ConvertAll(sound, vol => vol * (1 + (i % 2 * random.Between(-0.03, 0.03))));

            var fit = new LocalVolFit(0, expiry, strikes, quotes);

            Assert.True(
                fit.Misses.Sum(miss => miss * miss) <= quotes.Zip(sound, (a, b) => (a - b) * (a - b)).Sum() + 1e-20,
                $"smile {i}: {fit.Misses.Max()}"
            );
            for (var strike = -0.06; strike < 0.06; strike += 0.0007)
            {
                Assert.True(fit.Smile.Density(strike) >= 0, $"smile {i}");
                Assert.True(
                    Call(strike - 3e-4) + Call(strike + 3e-4) - (2 * Call(strike)) > -1e-15,
                    $"smile {i} at {strike}"
                );
            }

            double Call(double strike) => fit.Smile.Price(OptionType.Call, strike);
        }
    }

    [Fact]
    public void Density_Integrated_HasUnitMassAndTheForwardAsItsMean()
    {
        var smile = new LocalVolFit(
            0,
            2,
            Offsets,
            Array.ConvertAll(Offsets, k => 0.005 + (0.05 * k) + (2 * k * k))
        ).Smile;
        var strikes = Enumerable.Range(-20_000, 40_000).Select(i => (i + 0.5) * 1e-5).ToList();

        Expect.Near(1, 1e-5 * strikes.Sum(smile.Density), 1e-5);
        Expect.Near(0, 1e-5 * strikes.Sum(strike => strike * smile.Density(strike)), 1e-7);
    }

    [Theory]
    [InlineData(0.003)]
    [InlineData(1)]
    [InlineData(30)]
    public void Fit_FlatSmile_IsBachelier(double expiry)
    {
        var fit = new LocalVolFit(0, expiry, Offsets, Array.ConvertAll(Offsets, _ => 0.006));

        Assert.All(fit.LocalVols, vol => Expect.Relative(0.006, vol, 0.01));
        Assert.All([-0.03, -0.0004, 0.0012, 0.015], strike =>
            Expect.Near(0.006, fit.MovedTo(0.001).Vol(strike), 0.1e-4)
        );
    }

    // At a short expiry the implied vol is the mean local vol between forward and strike. For a parabola about zero
    // that goes with F^2 + F K + K^2, which is lowest at K = -F / 2.
    [Fact]
    public void Smile_ForwardRises_MovesTheOtherWay()
    {
        var fit = new LocalVolFit(0, 0.5, Offsets, Array.ConvertAll(Offsets, k => 0.006 + (4 * k * k)));
        var moved = fit.MovedTo(0.003);

        var lowest = Enumerable.Range(-100, 200).Select(i => i * 1e-4).MinBy(moved.Vol);

        Expect.Near(-0.0015, lowest, 0.0004);
    }

    [Fact]
    public void Price_CapAtAQuotedStrike_IsWorthItsFlatVol()
    {
        var market = ReferenceDay.EuroMarket(Repository.Data("multi-curve/input"));
        var cap = new CapFloor(
            FloatingOver([.. new CapletStripper(market.Rates).Caplets(Tenor.Parse("10Y")).Select(c => c.Period)]),
            OptionType.Call,
            0.005
        );

        Expect.Near(48.1e-4, new LocalVolEngine().Bind(market).Price(cap, 0).NormalVol!.Value, 1e-9);
    }
}
