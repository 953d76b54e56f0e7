using BatchValuation.Analytics.Bootstrapping;

namespace BatchValuation.Analytics.Tests.Bootstrapping;

public class BootstrapTests
{
    private const string TermQuotes = "deposit 6M 0.03, fra 3x9 0.031, swap 2Y 0.032, swap 10Y 0.029";

    // From QuantLib 1.29's PiecewiseLogLinearDiscount. Its swaps use today's fixing and its deposits do not, as here.
    [Theory]
    [InlineData(false, 0.9384900751054499, 0.7518390700941018)]
    [InlineData(true, 0.9389798784886494, 0.752231459241218)]
    public void Build_DepositFraAndSwaps_MatchQuantLib(bool hasFixed, double twoYears, double tenYears)
    {
        var fixings = hasFixed ? new Fixings([(Today, 0.031)]) : Fixings.None;
        var curve = Build(
            new ParConvention(Euribor, CurveHandle.Of(Sloped(Euribor).DiscountCurve.Value), fixings),
            TermQuotes
        ).Curve;
        (string Pillar, double Discount)[] expected =
        [
            ("2024-09-23", 0.9845737326259975),
            ("2024-12-23", 0.9766975537830479),
            ("2026-03-23", twoYears),
            ("2034-03-21", tenYears),
        ];
        Assert.Equal(expected.Select(e => Day(e.Pillar)), Enumerable.Range(0, curve.PillarCount).Select(curve.Pillar));
        Assert.All(expected, e => Expect.Near(e.Discount, curve.Discount(Day(e.Pillar)), 1e-11));
    }

    [Theory]
    [InlineData(
        "EUR-EURIBOR-6M",
        "deposit 1D, deposit 1W, deposit 6M, fra 3x9, fra 6Mx12M, swap 18M, swap 2Y, swap 10Y, swap 30Y"
    )]
    [InlineData("EUR-ESTR", "ois 1W, ois 1M, ois 1Y, ois 18M, ois 5Y, ois 30Y")]
    [InlineData("USD-SOFR", "deposit 1D, ois 2W, ois 6M, ois 2Y, ois 30Y")]
    [InlineData("GBP-SONIA", "ois 1D, ois 1W, ois 3M, ois 1Y, ois 30Y")]
    public void Build_AnyDayAndLevel_RepricesEveryQuote(string name, string instruments)
    {
        var (index, random) = (IndexNamed(name), new Random(9));
        for (var today = Day("2024-01-25"); today < Day("2024-06-05"); today = index.Calendar.Advance(today, 1))
        {
            var level = random.Between(-0.01, 0.08);
            var quotes = string.Join(
                ", ",
                instruments.Split(", ").Select(instrument => $"{instrument} {level + random.Between(0, 0.001)}")
            );
            var built = Build(new ParConvention(index, null, Fixings.None), quotes, today);
            Assert.All(built.Instruments, quote => Expect.Near(quote.Quote, quote.Implied(built.Curve), 1e-12, today));
        }
    }

    [Fact]
    public void Build_ZeroAndDiscountQuotes_AreTakenAsTheyStand()
    {
        var curve = Build(null!, "zero 1Y -0.005, discount 2026-03-21 1.002").Curve;
        Expect.Relative(Math.Exp(0.005), curve.Discount(Day("2025-03-19")), 1e-15);
        Expect.Relative(1.002, curve.Discount(Day("2026-03-21")), 1e-15);
    }

    [Fact]
    public void Build_SpotLagZero_StartsToday() =>
        Expect.Relative(
            1 / 1.05,
            Build(new ParConvention(Sonia, null, Fixings.None), "ois 1Y 0.05").Curve.Discount(Day("2025-03-19")),
            1e-14
        );

    [Theory]
    [InlineData("fra 6x12 0.03, swap 1Y 0.03", "6Mx12M fra and 1Y swap quotes share the pillar 2025-03-21")]
    [InlineData("swap 10Y 0.03, swap 11Y 0.5", "11Y swap quote of 0.5 cannot be met")]
    [InlineData("deposit 6M -3", "6M deposit quote of -3 cannot be met")]
    [InlineData("discount 1Y 0", "1Y discount quote of 0 cannot be met")]
    [InlineData("discount 1Y 0.99, discount 2Y -0.5, swap 5Y 0.03", "2Y discount quote of -0.5 cannot be met")]
    [InlineData("zero 2024-03-19 0.03", "does not end after 2024-03-19")]
    [InlineData("swap 2024-03-20 0.03", "does not end after spot, 2024-03-21")]
    [InlineData("fra 6M 0.03", "an FRA needs one")]
    [InlineData("swap 6x12 0.03", "is for an FRA")]
    public void Build_BadQuotes_FailByName(string quotes, string message) =>
        Expect.Failure(() => Build(new ParConvention(Euribor, null, Fixings.None), quotes), message);

    private static BootstrappedCurve Build(ParConvention convention, string quotes, DateOnly? today = null) =>
        Bootstrap.Build(
            "test",
            today ?? Today,
            quotes
                .Split(", ")
                .Select(quote => quote.Split(' '))
                .Select(words =>
                    CurveInstruments.Create(
                        Enum.Parse<CurveInstrumentType>(words[0], true),
                        CurveTerm.Parse(words[1]),
                        double.Parse(words[2]),
                        today ?? Today,
                        () => convention
                    )
                )
        );
}
