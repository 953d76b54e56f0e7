using BatchValuation.Analytics.Engines.ShortRate.Methods;

namespace BatchValuation.Analytics.Tests.Engines.ShortRate;

public class ShortRateEngineTests
{
    private static readonly Rates Rates = Sloped(Euribor);
    private static readonly Swap Payer = new(Terms(Euribor, "2026-03-23", "2031-03-23"), Direction.Payer, 0.03);

    // QuantLib's Jamshidian engine on each period, whose root is good to 1e-8. Its cap engine expires caplets after
    // their fixing.
    [Theory]
    [InlineData(OptionType.Call, 0.02, 49033.6407)]
    [InlineData(OptionType.Put, 0.02, 16828.0211)]
    [InlineData(OptionType.Call, 0.035, 15753.7213)]
    [InlineData(OptionType.Put, 0.035, 52920.6260)]
    public void Price_HullWhiteCap_MatchesQuantLib(OptionType type, double strike, double expected)
    {
        var cap = new CapFloor(Terms(Euribor, "2025-03-21", "2030-03-21"), type, strike);
        var rates = Rates with { ForwardCurve = Rates.DiscountCurve };
        Expect.Near(expected, PriceOn(rates, cap).Npv, 0.001);
    }

    // A caplet is a swaption on one period, which the grid prices by other means.
    [Theory]
    [InlineData("HullWhite")]
    [InlineData("Vasicek")]
    [InlineData("Cir")]
    public void Price_SeasonedCap_IsItsFixedCapletPlusOnePeriodSwaptions(string kind)
    {
        var cap = new CapFloor(Terms(Euribor, "2023-06-21", "2026-06-21", -1e5), OptionType.Call, 0.02);
        var pricer = Pricer(Fixed(Enum.Parse<ModelKind>(kind)), WithoutVols(Rates));
        var expected = cap
            .Leg.Periods.Where(p => p.Payment > Today)
            .Select(p => PayerOver([p], 0.02))
            .Sum(swap =>
                pricer
                    .Price(swap.Fixed.Periods[0].Fixing < Today ? swap : OptionOn(swap, ExerciseStyle.European), 0)
                    .Npv
            );
        Expect.Near(expected, pricer.Price(cap, 0).Npv, 0.2);
    }

    // Without mean reversion the rate's variance time is that of the quoting convention, in a running period too.
    [Theory]
    [InlineData("2024-01-22")]
    [InlineData("2025-01-22")]
    public void Price_CompoundedCapUnderHoLee_IsShiftedBlack(string start)
    {
        var (rates, cap) = (Sloped(Sofr), new CapFloor(Terms(Sofr, start, "2027-01-22"), OptionType.Put, 0.024));
        var expected = cap.Leg.Periods.Sum(p =>
            rates.Annuity(p)
            * Black.Price(
                OptionType.Put,
                rates.Rate(p),
                0.024,
                CapFloor.VarianceTime(Sofr, p, Today),
                0.01 * p.Start.YearsTo(p.End),
                1 / p.Accrual
            )
        );
        Expect.Relative(
            expected,
            PriceOn(rates, cap, parameters: FixedHullWhite with { MeanReversion = 0 }).Npv,
            1e-11
        );
        Expect.Failure(() => PriceOn(rates, cap, parameters: Fixed(ModelKind.Cir)), "CIR", "compounded", "USD-SOFR");
    }

    [Theory]
    [InlineData("EUR-EURIBOR-6M", "HullWhite")]
    [InlineData("USD-SOFR", "HullWhite")]
    [InlineData("USD-SOFR", "Cir")]
    [InlineData("GBP-SONIA", "Vasicek")]
    public void Price_PayerLessReceiver_IsTheSwap(string index, string kind)
    {
        var swap = new Swap(Terms(IndexNamed(index), "2026-05-14", "2034-03-23", 4e4), Direction.Payer, 0.035, 0.001);
        var pricer = Pricer(
            Fixed(Enum.Parse<ModelKind>(kind)),
            WithoutVols(Sloped(IndexNamed(index))),
            new Jamshidian()
        );
        Expect.Near(
            pricer.Price(swap, 0).Npv,
            Option(swap) - Option(swap with { Direction = Direction.Receiver }),
            1e-6
        );

        double Option(Swap on) => pricer.Price(OptionOn(on, ExerciseStyle.European), 0).Npv;
    }

    // Under Ho-Lee a coupon that grows from s to e and is paid at p moves like a bond that matures at s + p - e.
    [Fact]
    public void Price_PaymentLag_MatchesQuadrature()
    {
        var (rates, swap) = (Sloped(Sofr), new Swap(Terms(Sofr, "2029-03-22", "2034-03-22"), Direction.Payer, 0.033));
        var option = OptionOn(swap, ExerciseStyle.European);
        var expiry = option.Exercises[0].Date;
        var flows = swap
            .Floating.Periods.SelectMany(p =>
                new[]
                {
                    (
                        Length: expiry.YearsTo(p.Start) + p.End.YearsTo(p.Payment),
                        Value: rates.Annuity(p) * (rates.Rate(p) + (1 / p.Accrual))
                    ),
                    (Length: expiry.YearsTo(p.Payment), Value: -rates.Annuity(p) * (0.033 + (1 / p.Accrual))),
                }
            )
            .ToArray();
        var deviation = 0.01 * Math.Sqrt(Today.YearsTo(expiry));
        var expected = MathNet.Numerics.Integration.NewtonCotesTrapeziumRule.IntegrateComposite(
            z =>
                Normal.Density(z)
                * Math.Max(
                    flows.Sum(f => f.Value * Math.Exp(-f.Length * deviation * (z + (f.Length * deviation / 2)))),
                    0
                ),
            -8,
            8,
            16000
        );
        Expect.Near(
            expected,
            PriceOn(rates, option, new Jamshidian(), FixedHullWhite with { MeanReversion = 0 }).Npv,
            5
        );
    }

    [Fact]
    public void Price_Bond_IsOnTheMarketsCurveOrTheModelsOwn()
    {
        var bond = Bond.Zero(Terms(Euribor, "2024-03-19", "2034-03-17"));
        Assert.Equal(
            1e6 * Rates.Discount(Day("2034-03-17")),
            PriceOn(Rates, bond, parameters: new(ModelKind.HullWhite)).Npv
        );
        Expect.Near(
            616724.22,
            PriceOn(Rates, bond, parameters: new(ModelKind.Vasicek, 1e-8, 0.01, 0.03, 0.05)).Npv,
            0.01
        );
        Expect.Near(688268.75, PriceOn(Rates, bond, parameters: new(ModelKind.Cir, 0.1, 1e-10, 0.05, 0.03)).Npv, 0.01);
    }

    [Theory]
    [InlineData("EUR-EURIBOR-6M")]
    [InlineData("EUR-ESTR")]
    public void Price_SeasonedCancellableSwap_IsTheSwapPlusTheOppositeOption(string index)
    {
        var rates = Sloped(IndexNamed(index));
        var swap = new Swap(Terms(rates.Index, "2022-06-21", "2032-06-21", -5e4), Direction.Payer, 0.03, 0.001);
        var price = PriceOn(rates, CancellableSwap.Of(Swaption.On(swap, Day("2023-06-19"), ExerciseStyle.Bermudan)));
        var rest = Terms(rates.Index, "2024-06-21", "2032-06-21", -5e4) with { Notional = 9e5 };
        var option = PriceOn(rates, OptionOn(new Swap(rest, Direction.Receiver, 0.03, 0.001)));
        Expect.Relative(DiscountingEngine.Price(swap, rates).Npv + option.Npv, price.Npv, 1e-12);
        Assert.Equal(option.SwitchValue, price.SwitchValue);
    }

    [Fact]
    public void Price_CancellationLapsed_IsTheSwap()
    {
        var swap = new Swap(Terms(Euribor, "2022-06-21", "2032-06-21"), Direction.Receiver, 0.03);
        var product = CancellableSwap.Of(Swaption.On(swap, Day("2023-06-19")));
        Assert.False(product.HasExpired(Today));
        Assert.Equal(
            DiscountingEngine.Price(swap, Rates).Npv,
            PriceOn(Rates, product, parameters: new(ModelKind.HullWhite)).Npv
        );
    }

    [Fact]
    public void Price_NotionalRunsOut_IsTheShorterTrade()
    {
        var (padded, bare) = (Option("2033-03-21"), Option("2030-03-21"));
        Expect.Relative(PriceOn(Rates, bare).Npv, PriceOn(Rates, padded).Npv, 1e-12);

        static Swaption Option(string end)
        {
            var swap = new Swap(Terms(Euribor, "2025-03-21", end), Direction.Payer, 0.03);
            Leg CutLeg(Leg leg) => leg with { Periods = Array.ConvertAll(leg.Periods, Cut) };
            return OptionOn(swap with { Fixed = CutLeg(swap.Fixed), Floating = CutLeg(swap.Floating) });
        }

        static Period Cut(Period period) => period.Start < Day("2030-03-21") ? period : period with { Notional = 0 };
    }

    [Fact]
    public void Price_European_ReportsTheVolThatGivesItsPrice()
    {
        var option = OptionOn(Payer with { Spread = 0.002 }, ExerciseStyle.European) with
        {
            Settlement = Settlement.CashPrice,
        };
        var price = PriceOn(Rates, option, new Jamshidian());
        var vanilla = PriceAt(Vol.Normal(price.NormalVol!.Value), option, Rates);
        Expect.Relative(vanilla.Npv, price.Npv, 1e-10);
        Expect.Relative(vanilla.Forward!.Value, price.Forward!.Value, 1e-12);
        Expect.Relative(vanilla.Annuity!.Value, price.Annuity!.Value, 1e-12);
    }

    [Fact]
    public void Price_TooFewSteps_SaysSo()
    {
        var (option, vasicek) = (
            OptionOn(Payer, ExerciseStyle.European),
            Fixed(ModelKind.Vasicek) with
            {
                Sigma = 0.03,
            }
        );
        Assert.Equal(
            WarningCode.MethodInaccurate,
            Assert.Single(PriceOn(Rates, option, new Tree(1), vasicek).Notices).Code
        );
        Assert.Empty(PriceOn(Rates, option, new Tree(), vasicek).Notices);
    }

    [Fact]
    public void Refusal_WhatAMethodCannotPrice_NamesTheReason()
    {
        var (jamshidian, pde) = (
            new ShortRateEngine(FixedHullWhite, new Jamshidian()),
            new ShortRateEngine(FixedHullWhite, new Pde())
        );
        Assert.Contains("one exercise date", jamshidian.Refusal(OptionOn(Payer)), StringComparison.Ordinal);
        Assert.Contains(
            "one exercise date",
            jamshidian.Refusal(CancellableSwap.Of(OptionOn(Payer))),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "cash-par-yield",
            pde.Refusal(OptionOn(Payer) with { Settlement = Settlement.CashParYield }),
            StringComparison.Ordinal
        );
        Assert.Null(jamshidian.Refusal(CancellableSwap.Of(OptionOn(Payer, ExerciseStyle.European))));
    }
}
