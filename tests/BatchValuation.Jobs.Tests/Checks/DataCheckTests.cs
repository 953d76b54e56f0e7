using BatchValuation.Storage.Reports;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Warnings;

namespace BatchValuation.Jobs.Tests.Checks;

public class DataCheckTests : CheckTest
{
    private const string UsdBond = $"U,A,zero-bond,{Ledger.Usd},,1000000,,,2024-01-02,2027-06-11";

    [Theory]
    [InlineData(1.26, null)]
    [InlineData(0.8, "probably inverted")]
    [InlineData(1.5, "check it against its source")]
    public void FxRate_ThatJumps_WeighsWhatItDoesToTheConvertedBook(double rate, string? cause)
    {
        TwoCurrencies((Mon, "EURUSD", 1.25), (Tue, "EURUSD", rate));

        var found = Found(Tue, "fx-jump");
        Assert.Equal(cause is null ? 0 : 1, found.Count);
        Assert.All(found, warning =>
        {
            Assert.Equal((Severity.Check, "EUR"), (warning.Severity, warning.Currency));
            Assert.Equal(Math.Abs((1e6 / rate) - (1e6 / 1.25)), warning.Impact!.Value, 0.01);
            Assert.Contains(cause!, warning.Message);
        });
        Ledger.AssertReplays();
    }

    [Fact]
    public void FxRate_ThatIsInvertedTwice_IsBlamedOnTheRightDays()
    {
        TwoCurrencies((Mon, "EURUSD", 1.25), (Tue, "EURUSD", 0.8), (Wed, "EURUSD", 1.26), (Thu, "EURUSD", 0.79));

        Assert.Contains($"{Tue}, which was probably the wrong one", Found(Wed, "fx-jump").Single().Message);
        Assert.Contains("probably inverted", Found(Thu, "fx-jump").Single().Message);
    }

    [Fact]
    public void FxRate_ThatStandsStill_IsACheckFromItsThirdDay()
    {
        TwoCurrencies((Mon, "EURUSD", 1.25), (Tue, "EURUSD", 1.25), (Wed, "EURUSD", 1.25));

        Assert.Empty(Found(Tue, "fx-jump"));
        Assert.Contains("stuck", Found(Wed, "fx-jump").Single().Message);
    }

    [Fact]
    public void FxRate_ThatDisagreesWithItsCrosses_IsTheOneThatMoved()
    {
        TwoCurrencies(
            (Mon, "EURUSD", 1.25),
            (Mon, "EURGBP", 0.8),
            (Mon, "GBPUSD", 1.5625),
            (Tue, "EURUSD", 1.28),
            (Tue, "EURGBP", 0.801),
            (Tue, "GBPUSD", 1.561)
        );

        Assert.Empty(Found(Mon, "fx-jump"));
        var warning = Found(Tue, "fx-jump").Single();
        Assert.Equal(("EURUSD", Severity.Check), (warning.Subject, warning.Severity));
        Assert.Contains("disagrees with the 1.25036 from EURGBP and GBPUSD", warning.Message);
    }

    [Fact]
    public void FxRate_ThatNoTradeNeeds_IsANote()
    {
        TwoCurrencies((Mon, "EURUSD", 1.25), (Mon, "EURJPY", 160), (Tue, "EURUSD", 1.26), (Tue, "EURJPY", 16));

        Assert.Equal(("EURJPY", Severity.Note), Found(Tue, "fx-jump").Select(w => (w.Subject, w.Severity)).Single());
    }

    [Fact]
    public void History_HasEachCurrencysOwnTrades_AndTheConvertedTotal()
    {
        TwoCurrencies((Mon, "EURUSD", 1.25), (Tue, "EURUSD", 1.28));

        Assert.Contains(new BookKey("", "EUR", Converted: true), Ledger.Db.Database.Use(BookHistory.Books));
        Assert.Equal(1e6, Last(converted: false).Npv!.Value, Cent);
        Assert.Equal(1e6 + (1e6 / 1.28), Last(converted: true).Npv!.Value, Cent);
        Assert.Equal((1e6 / 1.28) - (1e6 / 1.25), Last(converted: true).Profit!.Value, Cent);

        BookPoint Last(bool converted) =>
            Ledger.Db.Database.Use(c => BookHistory.Of(c, new BookKey("", "EUR", converted), null, null))[^1];
    }

    [Fact]
    public void BusinessDay_WithQuotesButNoRun_IsACheckUntilItIsRun()
    {
        Ledger.Market($"2024-05-10 2024-05-11 {Mon} {Wed} {Thu}");
        Book(Bond);
        Ledger.Run($"2024-05-10 {Thu}");

        // Saturday is no business day, and Tuesday has no quotes.
        Assert.Equal(
            [(Mon, Severity.Check), (Wed, Severity.Check)],
            Found(Thu, "day-skipped").Select(warning => (warning.Subject, warning.Severity))
        );
        Ledger.AssertReplays();

        Ledger.Run($"{Mon} {Wed} {Thu}");
        Assert.Empty(Found(Thu, "day-skipped"));
    }

    private void TwoCurrencies(params (string Date, string Pair, double Rate)[] rates)
    {
        var dates = string.Join(' ', rates.Select(rate => rate.Date).Distinct());
        Ledger.Configure("""{ "ReportingCurrency": "EUR" }""");
        Ledger.Market(dates, vol: null);
        Ledger.Market(dates, vol: null, index: Ledger.Usd);
        Ledger.Add(rates.Select(rate => new FxRate(Ledger.Date(rate.Date), rate.Pair, rate.Rate)));
        Book($"{Bond}\n{UsdBond}");
        Ledger.Run(dates);
    }
}
