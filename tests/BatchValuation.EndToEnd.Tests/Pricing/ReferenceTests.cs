namespace BatchValuation.EndToEnd.Tests.Pricing;

public sealed class ReferenceTests : IDisposable
{
    private readonly Desk _desk = new();

    public void Dispose() => _desk.Dispose();

    [Theory]
    [InlineData("swaptions", 180)]
    [InlineData("multi-curve", 150)]
    [InlineData("short-rate", 48)]
    [InlineData("legs", 61, "2024-11-07")]
    [InlineData("curves", 52, "2024-11-07")]
    public void Run_ReferenceBook_HasEveryPriceWithinTolerance(string reference, int count, string date = "2020-01-16")
    {
        _desk.Load(reference);

        _desk.Do("run", "--date", date);

        var prices = _desk.Export("prices", "--date", date).ToDictionary(row => (row["trade_id"], row["engine"]));
        var expected = Csv.Read(Repository.Data($"{reference}/expected-prices.csv"));
        Assert.Equal((count, count), (expected.Count, prices.Count));
        Assert.All(expected, row =>
            Assert.Equal(
                row.Number("npv"),
                prices[(row["trade_id"], row["engine"])].Number("npv"),
                row.Number("tolerance")
            )
        );
        Assert.All(_desk.Export("curves", "--date", date), row => Assert.InRange(row.Number("error"), -1e-12, 1e-12));
    }

    [Fact]
    public void Run_ReferenceCube_FitsEverySmileAsWellAsSciPy()
    {
        _desk.Load("swaptions");

        _desk.Do("run", "--date", "2020-01-16");

        var fits = _desk.Export("calibrations").ToDictionary(row => (row["expiry"], row["tenor"]));
        var expected = Csv.Read(Repository.Data("swaptions/expected-calibrations.csv"));
        Assert.Equal((84, 84, 756), (expected.Count, fits.Count, _desk.Export("fits").Count));
        Assert.All(expected, row =>
            Assert.InRange(fits[(row["expiry"], row["tenor"])].Number("rmse_bp"), 0, row.Number("rmse_bp") + 1e-6)
        );
    }

    [Fact]
    public void Run_SwedishQuotesWithoutCurveOrBook_GiveTranAndWeigardhsParameters()
    {
        _desk.Configure(
            """{ "Markets": { "SEK-STIBOR-3M": { "Sabr": { "Formula": "hagan", "Beta": 0.5, "Method": "pin-atm" } } } }"""
        );
        _desk.Do("import", Repository.Data("sek-2013-09-02"));

        _desk.Do("run", "--date", "2013-09-02");

        var fits = _desk
            .Export("calibrations", "--date", "2013-09-02")
            .ToDictionary(row => (row["expiry"], row["tenor"]));
        var published = Csv.Read(Repository.Data("published-sabr-fits.csv"))
            .FindAll(row => row["source"].StartsWith("Tran", StringComparison.Ordinal));
        Assert.Equal(3, published.Count);
        Assert.All(published, row =>
            Assert.All(["alpha", "rho", "nu"], parameter =>
                Assert.Equal(row.Number(parameter), fits[(row["expiry"], row["tenor"])].Number(parameter), 1e-3)
            )
        );
    }

    [Fact]
    public void Run_SeveralCurrencies_TotalsEachOnItsOwn()
    {
        _desk.Load("multi-curve");
        var expected = Csv.Read(Repository.Data("multi-curve/expected-prices.csv"))
            .Zip(Csv.Read(Repository.Data("multi-curve/input/trades.csv")));

        _desk.Do("run", "--date", "2020-01-16");

        var totals = _desk.Export("totals");
        Assert.Equal(4, totals.Count);
        Assert.All(totals, total =>
        {
            var trades = expected
                .Where(e => e.Second["book"] == total["book"] && e.Second["index"][..3] == total["currency"])
                .Select(e => e.First)
                .ToList();
            Assert.Equal(trades.Sum(t => t.Number("npv")), total.Number("npv"), trades.Sum(t => t.Number("tolerance")));
        });
    }
}
