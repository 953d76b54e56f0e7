using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Volatility;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Trades;
using static BatchValuation.Valuation.Tests.Day;

namespace BatchValuation.Valuation.Tests.Risk;

public class GreekTests
{
    [Fact]
    public void Buckets_AddUpToTheTotals_AndAParSwapHasItsForwardRiskInOne()
    {
        var reference = Case.Reference("multi-curve");
        var par = Swap("PAR") with
        {
            Start = new(2020, 1, 20),
            End = new(2030, 1, 20),
            Strike = 0.005863,
            Notional = 1e8,
        };

        var stored = (reference with { Trades = [.. reference.Trades, par] }).Stored();

        Assert.All(stored.Buckets, trade =>
        {
            Assert.Equal(
                stored.Prices[trade.Key].Dv01!.Value,
                trade.Value.Where(b => b.Of.Measure == RiskMeasure.Dv01).Sum(b => b.Amount),
                1e-8
            );
            Assert.Equal(
                stored.Prices[trade.Key].Vega!.Value,
                trade.Value.Where(b => b.Of.Measure == RiskMeasure.Vega).Sum(b => b.Amount),
                1e-8
            );
        });
        var (bucket, amount) = Assert.Single(stored.Buckets["PAR"]);
        Assert.Equal((Euribor, "10Y"), (bucket.Factor, bucket.Bucket));
        Assert.Equal(1e-4 * stored.Prices["PAR"].Annuity!.Value, amount, 1e-6);
    }

    [Fact]
    public void Greeks_BachelierAtAGivenVol_AreTheTextbookOnes()
    {
        var price = Value(
            [.. EurCurves, Swaption("T") with { Position = Position.Short, Engine = "b" }],
            """{ "Engines": { "b": { "Model": "bachelier", "Vol": 0.008 } } }"""
        )
            .Book.Of("T");

        // It expires in exactly one year.
        var (annuity, d) = (price.Annuity!.Value, (price.Forward!.Value - 0.025) / 0.008);
        var (density, chance) = (
            MathNet.Numerics.Distributions.Normal.PDF(0, 1, d),
            MathNet.Numerics.Distributions.Normal.CDF(0, 1, d)
        );
        Assert.Equal(-annuity * chance * 1e-4, price.Delta!.Value, 1e-8);
        Assert.Equal(-annuity * density / 0.008 * 1e-8, price.Gamma!.Value, 1e-10);
        Assert.Equal(-annuity * density * 1e-4, price.Vega!.Value, 1e-8);
        var tomorrow =
            annuity
            * Math.Exp(0.02 / 365)
            * Bachelier.Price(OptionType.Call, price.Forward.Value, 0.025, 364 / 365.0, 0.008);
        Assert.Equal(-tomorrow - price.Npv!.Value, price.Theta!.Value, 1e-7);
    }

    [Theory]
    [InlineData(SabrFormula.Normal, 0)]
    [InlineData(SabrFormula.Normal, 0.7)]
    [InlineData(SabrFormula.Hagan, 0.5)]
    [InlineData(SabrFormula.Obloj, 1)]
    public void Greeks_UnderSabr_FollowTheirDefinitions(SabrFormula formula, double beta)
    {
        const double Shift = 0.01,
            Strike = 0.031,
            H = 1e-5;
        var settings =
            $$"""{ "Markets": { "{{Euribor}}": { "Sabr": { "Formula": "{{formula}}", "Beta": {{beta}}, "Shift": {{Shift}} } } } }""";
        var (markets, book) = Value(
            [.. EurCurves, .. Smile("1Y", "5Y"), Swaption("T") with { Strike = Strike }],
            settings
        );
        var (price, node) = (book.Of("T"), markets.Calibrations.Single());
        var (f, alpha, rho, nu) = (node.Forward!.Value, node.Alpha!.Value, node.Rho!.Value, node.Nu!.Value);
        var (backbone, dAlpha) = (Math.Pow(f + Shift, beta), 1e-4 * alpha);
        var atmMove = Atm(alpha + dAlpha, rho, nu) - Atm(alpha - dAlpha, rho, nu);

        Near((V(f + H, alpha) - V(f - H, alpha)) / (2 * H) * 1e-4, price.Delta);
        Near((V(f + H, alpha) - (2 * V(f, alpha)) + V(f - H, alpha)) / (H * H) * 1e-8, price.Gamma);
        Near(
            (V(f + H, alpha + (H * rho * nu / backbone)) - V(f - H, alpha - (H * rho * nu / backbone)))
                / (2 * H)
                * 1e-4,
            price.BartlettDelta
        );
        Near((V(f, alpha + dAlpha) - V(f, alpha - dAlpha)) / atmMove * 1e-4, price.Vega);
        Near(
            (
                V(f + (dAlpha * rho * backbone / nu), alpha + dAlpha)
                - V(f - (dAlpha * rho * backbone / nu), alpha - dAlpha)
            )
                / atmMove
                * 1e-4,
            price.BartlettVega
        );
        Near((AtSameAtm(rho + 1e-4, nu) - AtSameAtm(rho - 1e-4, nu)) / 2, price.RhoRisk);
        Near((AtSameAtm(rho, nu + 1e-4) - AtSameAtm(rho, nu - 1e-4)) / 2, price.NuRisk);

        double Option(double forward, double strike, double a, double r, double n)
        {
            var vol = Sabr.Vol(formula, new(a, beta, r, n, Shift), forward, strike, 1);
            return formula == SabrFormula.Normal
                ? Bachelier.Price(OptionType.Call, forward, strike, 1, vol)
                : Black.Price(OptionType.Call, forward, strike, 1, vol, Shift);
        }

        double V(double forward, double a) => price.Annuity!.Value * Option(forward, Strike, a, rho, nu);

        double Atm(double a, double r, double n) => Option(f, f, a, r, n) * Math.Sqrt(Math.Tau);

        double AtSameAtm(double r, double n) =>
            price.Annuity!.Value
            * Option(
                f,
                Strike,
                MathNet.Numerics.RootFinding.Bisection.FindRoot(
                    a => Atm(a, r, n) - Atm(alpha, rho, nu),
                    alpha / 2,
                    2 * alpha,
                    1e-16
                ),
                r,
                n
            );

        static void Near(double expected, double? actual) =>
            Assert.Equal(expected, actual!.Value, 1e-4 * Math.Abs(expected));
    }

    // docs/risk.md quotes these figures.
    [Fact]
    public void BartlettDelta_NearTheMoneyOnThe2020Cube_DependsFarLessOnBetaThanHagans()
    {
        var reference = Case.Reference("swaptions");
        var trades = new[] { 1, 2, 5, 10 }
            .SelectMany(expiry =>
                new[] { 2, 5, 10 }.Select(tenor =>
                    Swaption($"{expiry}x{tenor}") with
                    {
                        Expiry = new DateOnly(2020 + expiry, 1, 16),
                        Start = new DateOnly(2020 + expiry, 1, 20),
                        End = new DateOnly(2020 + expiry + tenor, 1, 20),
                    }
                )
            )
            .ToList();
        var forwards = (reference with { Trades = trades }).Prices();
        var book = reference with { Trades = trades.ConvertAll(t => t with { Strike = forwards[t.TradeId].Forward }) };

        var (low, high) = (WithBeta(0), WithBeta(1));

        var (hagan, bartlett) = (MeanChange(p => p.Delta), MeanChange(p => p.BartlettDelta));
        Assert.True(bartlett < hagan / 5, $"Hagan {hagan}, Bartlett {bartlett}");

        Dictionary<string, PriceRow> WithBeta(int beta) =>
            (
                book with
                {
                    Settings =
                        $$"""{ "Markets": { "{{Euribor}}": { "Sabr": { "Beta": {{beta}}, "Shift": 0.03 } } } }""",
                }
            ).Prices();

        double MeanChange(Func<PriceRow, double?> delta) =>
            low.Values.Average(p => Math.Abs((delta(high[p.TradeId]) - delta(p))!.Value) / (1e-4 * p.Annuity!.Value));
    }

    [Fact]
    public void Risk_AtZeroVolOnTheExpiryDateAndFarOut_IsFinite()
    {
        const string Settings = """
            { "Engines": { "zero": { "Model": "bachelier", "Vol": 0 }, "black": { "Model": "black", "Vol": 0 },
              "still": { "Model": "hull-white", "MeanReversion": 0.03, "Sigma": 0 } } }
            """;
        var expiring = Swaption("") with { Expiry = Today, Start = new(2024, 3, 18), End = new(2029, 3, 18) };
        Trade[] shapes =
        [
            Swaption(""),
            expiring,
            expiring with
            {
                Expiry = Today.AddDays(1),
                Start = new(2024, 3, 19),
            },
        ];
        var trades =
            from engine in new[] { "zero", "black", "sabr", "atm", "quoted", "hw", "still" }
            from shape in shapes.Index()
            from strike in new[] { 0.0001, 0.025, 0.3 }
            from direction in new[] { Direction.Payer, Direction.Receiver }
            select shape.Item with
            {
                TradeId = $"{engine} {shape.Index} {strike} {direction}",
                Engine = engine,
                Strike = strike,
                Direction = direction,
                Exercise = engine is "hw" or "still" ? ExerciseStyle.Bermudan : ExerciseStyle.European,
            };

        var book = Value([.. EurCurves, .. Smile("1Y", "5Y"), .. trades], Settings).Book;

        Assert.Equal(126, book.Prices.Count);
        Assert.All(book.Prices, p =>
            Assert.True(
                p.Delta + p.Gamma + p.Vega + p.Theta + p.Dv01 is > -1e4 and < 1e4,
                $"{p} {book.Warnings.Find(w => w.Subject == p.TradeId)}"
            )
        );
        Assert.Equal(
            1e-4 * book.Of("zero 0 0.0001 Payer").Annuity!.Value,
            book.Of("zero 0 0.0001 Payer").Delta!.Value,
            1e-9
        );
    }

    [Fact]
    public void Dv01_OfABermudan_IsSmoothAsTheCurveMoves()
    {
        var bermudan = Swaption("B") with { Exercise = ExerciseStyle.Bermudan, End = new(2035, 3, 18), Notional = 1e8 };

        var dv01 = Enumerable
            .Range(-30, 61)
            .Select(bp =>
                Value([
                    .. Flat("EUR-ESTR", 0.02 + (bp / 1e4)),
                    .. Flat(Euribor, 0.025 + (bp / 1e4)),
                    .. Smile("1Y", "5Y"),
                    .. Smile("10Y", "5Y"),
                    bermudan,
                ])
                    .Book.Of("B")
                    .Dv01!.Value
            )
            .ToList();

        // A step changes it by some 200; a jump or a kink would show in how that change changes.
        var steps = dv01.Zip(dv01.Skip(1), (a, b) => b - a).ToList();
        Assert.All(steps.Zip(steps.Skip(1)), pair => Assert.InRange(pair.Second / pair.First, 0.98, 1.02));
    }

    [Fact]
    public void Theta_OnTheEveOfACoupon_IsCarryAndNotTheCoupon()
    {
        var bond = new Trade("B", "B", TradeType.FixedBond, Euribor, 1e6, new(2023, 3, 15), new(2030, 3, 15))
        {
            Strike = 0.05,
        };

        var price = Value([.. EurCurves, bond]).Book.Of("B");

        Assert.Equal(price.Npv!.Value * (Math.Exp(0.02 / 365) - 1), price.Theta!.Value, 1e-7);
    }

    [Fact]
    public void Dv01_OfAQuotedDiscountFactor_IsThatOfItsZeroRate()
    {
        var bond = new Trade("Z", "B", TradeType.ZeroBond, "GBP-SONIA", 1e6, Today, new(2025, 3, 14));

        var price = Value([
            Quote("GBP-SONIA", CurveInstrumentType.Discount, "1Y", 0) with
            {
                Rate = null,
                DiscountFactor = 0.95,
            },
            bond,
        ])
            .Book.Of("Z");

        Assert.Equal(-95, price.Dv01!.Value, 1e-9);
    }
}
