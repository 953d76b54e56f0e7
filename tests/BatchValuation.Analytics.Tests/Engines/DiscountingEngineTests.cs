namespace BatchValuation.Analytics.Tests.Engines;

// Figures with many digits are from QuantLib 1.29, on the market of Given.Sloped and a notional of a million.
public class DiscountingEngineTests
{
    [Theory]
    [InlineData("2024-09-23", "2025-03-24", 1953.098121691039)]
    [InlineData("2024-03-20", "2024-09-20", 909.812260040321)]
    public void Price_Fra_MatchesQuantLib(string start, string end, double npv)
    {
        AssertNpv(npv, Fra.On(Terms(Euribor, start, end), Direction.Payer, 0.02), Sloped(Euribor));
        AssertNpv(-npv, Fra.On(Terms(Euribor, start, end), Direction.Receiver, 0.02), Sloped(Euribor));
    }

    // From today, seasoned from a month end, from a holiday to 29 February, and on a period's last day.
    [Theory]
    [InlineData("GBP-SONIA", "2024-03-19", "2029-03-19", 20222.23974730671)]
    [InlineData("GBP-SONIA", "2023-08-31", "2027-08-31", 11521.947767821242)]
    [InlineData("GBP-SONIA", "2024-12-25", "2028-02-29", 14924.397919237716)]
    [InlineData("GBP-SONIA", "2023-03-19", "2026-03-19", 5463.321219977413)]
    [InlineData("EUR-ESTR", "2024-03-19", "2029-03-19", 18668.193413122368)]
    [InlineData("EUR-ESTR", "2023-08-31", "2027-08-31", 10412.774736554988)]
    [InlineData("EUR-ESTR", "2024-12-25", "2028-02-29", 13933.245273935056)]
    [InlineData("EUR-ESTR", "2023-03-19", "2026-03-19", 2609.392112617861)]
    public void Price_OvernightSwap_MatchesQuantLib(string index, string start, string end, double npv) =>
        AssertNpv(
            npv,
            new Swap(Terms(IndexNamed(index), start, end), Direction.Payer, 0.025, 0.001),
            Sloped(IndexNamed(index))
        );

    [Theory]
    [InlineData(-150000, 6491.4159842269655, 870782.6419971506, 872632.8058429353)]
    [InlineData(100000, 16799.813749754685, 1133092.1021900277, 1140707.6836037727)]
    public void Price_SteppedNotional_MatchesQuantLib(double step, double swap, double fixedBond, double floatingBond)
    {
        var terms = Terms(Euribor, "2022-11-15", "2027-11-15", step);
        AssertNpv(swap, new Swap(terms, Direction.Payer, 0.025, 0.001), Sloped(Euribor));
        AssertNpv(fixedBond, FixedBond(terms, 0.03), Sloped(Euribor));
        AssertNpv(floatingBond, FloatingBond(terms, 0.004), Sloped(Euribor));
    }

    [Fact]
    public void Price_BulletBonds_MatchQuantLib()
    {
        AssertNpv(1028168.3181128768, FixedBond(Terms(Euribor, "2022-11-15", "2027-11-15"), 0.03), Sloped(Euribor));
        AssertNpv(854774.4075304769, Bond.Zero(Terms(Euribor, "2022-11-15", "2030-03-31")), Sloped(Euribor));
    }

    [Fact]
    public void Price_SwapAtItsForward_IsWorthNothing()
    {
        var swap = new Swap(Terms(Euribor, "2022-11-15", "2027-11-15"), Direction.Receiver, 0.01, 0.002);
        AssertNpv(
            0,
            swap with
            {
                FixedRate = DiscountingEngine.Price(swap, Sloped(Euribor)).Forward!.Value,
            },
            Sloped(Euribor)
        );
    }

    [Fact]
    public void Refusal_AnOption_IsRefused()
    {
        var terms = Terms(Euribor, "2025-03-21", "2028-03-21");
        Assert.NotNull(new DiscountingEngine().Refusal(new CapFloor(terms, OptionType.Call, 0.02)));
        Assert.Null(new DiscountingEngine().Refusal(Bond.Zero(terms)));
    }

    [Fact]
    public void On_FraOnAnOvernightRate_Fails() =>
        Expect.Failure(() => Fra.On(Terms(Sofr, "2025-03-21", "2025-06-21"), Direction.Payer, 0.02), "USD-SOFR");

    private static void AssertNpv(double expected, Product product, Rates rates) =>
        Expect.Near(expected, DiscountingEngine.Price(product, rates).Npv, 1e-7);
}
