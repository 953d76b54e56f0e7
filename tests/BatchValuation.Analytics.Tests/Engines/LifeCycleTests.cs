using BatchValuation.Analytics.Engines.Vanilla;

namespace BatchValuation.Analytics.Tests.Engines;

/// <summary>
/// Each product on the day before, of and after an event, against values worked by hand on Given.Flat.
/// </summary>
public class LifeCycleTests
{
    // Fixes on Tuesday 11 June and 11 December; pays on 13 December and on 13 June 2025, after 183 and 182 days.
    private static readonly LegTerms Year = Terms(Euribor, "2024-06-13", "2025-06-13");
    private static readonly Fixings Fixed = new([(Day("2024-06-11"), 0.04), (Day("2024-12-11"), 0.05)]);

    [Theory]
    [InlineData("2024-06-10", true, false, false)]
    [InlineData("2024-06-11", false, false, false)]
    [InlineData("2024-06-11", true, true, false)]
    [InlineData("2024-06-12", true, true, false)]
    [InlineData("2024-12-12", true, true, true)]
    [InlineData("2024-12-13", true, true, true)]
    [InlineData("2024-12-14", true, true, true)]
    [InlineData("2025-06-12", true, true, true)]
    public void Price_TermRateProducts_AroundFixingsAndPayments(
        string date,
        bool published,
        bool firstKnown,
        bool secondKnown
    )
    {
        var today = Day(date);
        var rates = Flat(Euribor, today, published ? Fixed : Fixings.None);
        var (first, second) = (firstKnown ? 0.04 : Forecast(183), secondKnown ? 0.05 : Forecast(182));
        var (middle, end) = (Paid(today, "2024-12-13"), Paid(today, "2025-06-13"));
        var (firstAnnuity, secondAnnuity) = (middle * 183 / 360, end * 182 / 360);
        var floating = (first * firstAnnuity) + (second * secondAnnuity);

        AssertNpv(floating - (0.03 * end), new Swap(Year, Direction.Payer, 0.03), rates);
        AssertNpv(floating + end, FloatingBond(Year, 0), rates);
        Assert.All(new[] { OptionType.Call, OptionType.Put }, type =>
            AssertNpv(
                (firstAnnuity * Option(type, first, today, "2024-06-11"))
                    + (secondAnnuity * Option(type, second, today, "2024-12-11")),
                new CapFloor(Year, type, 0.03),
                rates
            )
        );
    }

    [Theory]
    [InlineData("2024-06-10", true, false)]
    [InlineData("2024-06-11", false, false)]
    [InlineData("2024-06-11", true, true)]
    [InlineData("2024-06-12", true, true)]
    public void Price_Fra_AroundItsFixing(string date, bool published, bool known)
    {
        var rate = known ? 0.04 : Forecast(183);
        AssertNpv(
            Paid(Day(date), "2024-06-13") * (rate - 0.03) / ((360.0 / 183) + rate),
            Fra.On(Terms(Euribor, "2024-06-13", "2024-12-13"), Direction.Payer, 0.03),
            Flat(Euribor, Day(date), published ? Fixed : Fixings.None)
        );
    }

    [Theory]
    [InlineData("2024-06-12")]
    [InlineData("2024-06-13")]
    [InlineData("2024-06-14")]
    [InlineData("2025-06-12")]
    public void Price_Bonds_AroundACouponAndRedemption(string date)
    {
        var (terms, rates) = (Terms(Euribor, "2023-06-13", "2025-06-13"), Flat(Euribor, Day(date)));
        var (first, last) = (Paid(Day(date), "2024-06-13"), Paid(Day(date), "2025-06-13"));
        AssertNpv((0.43 * first) + (0.618 * last), FixedBond(terms with { NotionalStep = -4e5 }, 0.03), rates);
        AssertNpv(last, Bond.Zero(terms), rates);
    }

    // One period from Monday 10 to Wednesday 12 June, paid on the 14th. Its fixings are 2.10% and 2.11%.
    [Theory]
    [InlineData("2024-06-07", 0, 3 + (2 / 3.0))]
    [InlineData("2024-06-10", 0, 2 / 3.0)]
    [InlineData("2024-06-11", 1, 1 / 12.0)]
    [InlineData("2024-06-12", 2, 0)]
    [InlineData("2024-06-13", 2, 0)]
    public void Price_CompoundedProducts_ThroughTheirPeriod(string date, int known, double varianceDays)
    {
        var (terms, rates) = (Terms(Sofr, "2024-06-10", "2024-06-12"), Flat(Sofr, Day(date)));
        var growth =
            (known > 0 ? 1 + (0.021 / 360) : Math.Exp(0.03 / 365))
            * (known > 1 ? 1 + (0.0211 / 360) : Math.Exp(0.03 / 365));
        var (rate, paid) = ((growth - 1) * 180, Paid(Day(date), "2024-06-14"));

        AssertNpv(paid * (rate - 0.025) / 180, new Swap(terms, Direction.Payer, 0.025), rates);
        AssertNpv(paid * growth, FloatingBond(terms, 0), rates);
        AssertNpv(
            paid * Bachelier.Price(OptionType.Put, rate, 0.025, varianceDays / 365, 0.008) / 180,
            new CapFloor(terms, OptionType.Put, 0.025),
            rates
        );
    }

    [Theory]
    [InlineData("2024-06-10")]
    [InlineData("2024-06-11")]
    public void Price_Swaption_BeforeAndOnItsExpiry(string date)
    {
        var (today, rates) = (Day(date), Flat(Euribor, Day(date), Fixings.None));
        var annuity = Paid(today, "2025-06-13");
        var forward =
            ((Paid(today, "2024-12-13") * Forecast(183) * 183 / 360) + (annuity * Forecast(182) * 182 / 360)) / annuity;
        Assert.All(new[] { Direction.Payer, Direction.Receiver }, direction =>
        {
            var swaption = Swaption.On(new Swap(Year, direction, 0.03), Day("2024-06-11"));
            var option = Option((OptionType)direction, forward, today, "2024-06-11");
            AssertNpv(annuity * option, swaption, rates);
            AssertNpv(
                Paid(today, "2024-06-13") / (1 + forward) * option,
                swaption with
                {
                    Settlement = Settlement.CashParYield,
                },
                rates
            );
        });
    }

    [Fact]
    public void Price_SwaptionOnItsExpiry_NeedsNoVol()
    {
        var (swap, market) = (
            new Swap(Year, Direction.Payer, 0.03),
            WithoutVols(Flat(Euribor, Day("2024-06-11"), Fixed))
        );
        Expect.Relative(
            DiscountingEngine.Price(swap, market.Rates).Npv,
            PriceBy(new VolSource.SabrSmile(), Swaption.On(swap, market.Today), market).Npv,
            1e-13
        );
    }

    [Fact]
    public void HasExpired_OnTheLastPaymentOrAfterTheExpiry()
    {
        var (swap, sofr) = (new Swap(Year, Direction.Payer, 0.03), Year with { Index = Sofr });
        (Product Product, string From)[] cases =
        [
            (swap, "2025-06-13"),
            (Bond.Zero(Year), "2025-06-13"),
            (FixedBond(Year, 0.03), "2025-06-13"),
            (FloatingBond(Year, 0), "2025-06-13"),
            (new CapFloor(Year, OptionType.Call, 0.03), "2025-06-13"),
            (Fra.On(Year, Direction.Payer, 0.03), "2024-06-13"),
            (new Swap(sofr, Direction.Payer, 0.03), "2025-06-17"),
            (new CapFloor(sofr, OptionType.Put, 0.03), "2025-06-17"),
            (Swaption.On(swap, Day("2024-06-11")), "2024-06-12"),
        ];
        Assert.All(cases, c =>
            Assert.Equal(
                [false, true, true],
                Enumerable.Range(-1, 3).Select(i => c.Product.HasExpired(Day(c.From).AddDays(i)))
            )
        );
    }

    private static double Forecast(int days) => (Math.Exp(0.03 * days / 365) - 1) * 360 / days;

    // What the notional, paid on a date, is worth.
    private static double Paid(DateOnly today, string date) =>
        Day(date) > today ? 1e6 * Math.Exp(-0.02 * today.YearsTo(Day(date))) : 0;

    private static double Option(OptionType type, double forward, DateOnly today, string expiry) =>
        Bachelier.Price(type, forward, 0.03, Math.Max(today.YearsTo(Day(expiry)), 0), 0.008);

    private static void AssertNpv(double expected, Product product, Rates rates) =>
        Expect.Near(expected, PriceAt(Vol.Normal(0.008), product, rates).Npv, 1e-8);
}
