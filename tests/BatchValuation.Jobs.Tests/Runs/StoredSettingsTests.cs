using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Jobs.Tests.Runs;

public class StoredSettingsTests : LedgerTest
{
    [Theory]
    [InlineData("JPY-TONA", false)]
    [InlineData("CHF-SARON", false)]
    [InlineData("EUR-ESTR", false)]
    [InlineData("NOK-NIBOR-6M", true)]
    public void Fixing_OfTheRunsOwnDate_OutdatesItUnlessItIsOvernight(string index, bool outdates)
    {
        Ledger.Add(Ledger.Quotes(Ledger.Date(Mon), 0.01, null, index).Where(row => row is not Fixing));
        Ledger.Run(Mon);

        Ledger.Add([new Fixing(Ledger.Date(Mon), index, 0.01)]);

        Assert.Equal(outdates, Ledger.Official(Mon).Outdated);
    }

    [Fact]
    public void Run_StoresEveryIndexAndTheHolidays()
    {
        Ledger.Market(Mon);
        Ledger.Run(Mon);

        var indices = Ledger.Db.Values<string>("SELECT jsonb_object_keys(settings -> 'Indices') FROM report.runs");
        Assert.Equal(Ledger.Settings.Markets.Keys.Order(), indices.Order());
        Assert.Contains("JPY-TONA", indices);

        // The ECB's closing days of that year.
        Assert.Equal(
            ["01-01", "03-29", "04-01", "05-01", "12-25", "12-26"],
            Ledger.Db.Values<string>(
                """
                SELECT to_char(holiday, 'MM-DD') FROM report.holidays
                WHERE calendar = 'TARGET' AND extract(year FROM holiday) = 2024 ORDER BY 1
                """
            )
        );
    }

    [Fact]
    public void Run_WithAnotherVersionsHolidays_IsValuedOnThose()
    {
        Ledger.Market(Mon, 0.05);
        Book(Bond);
        Ledger.Db.Execute("INSERT INTO valuation.holiday_lists VALUES ('other', '{2027-06-11}')");
        Ledger.Run(Mon);
        Ledger.Db.Execute(
            """
            UPDATE valuation.requests SET done_at = NULL, enqueued_at = NULL, started_at = NULL, status = 'pending',
                settings = jsonb_set(settings::jsonb, '{BuiltIn,Holidays,TARGET}', '"other"')
            """
        );
        Wait.Until(() => Ledger.Official(Mon).RunId == 2, "the request is valued again");

        // The bond's Friday is closed there, so it pays on Monday.
        Assert.Equal(BondValue(Mon, 0.05) * Math.Exp(-0.05 * 3 / 365), Ledger.Npv(Mon), Cent);
        Ledger.AssertReplays();
    }

    [Fact]
    public void StoredSettings_KnowNoIndexThatTheyDidNotHave()
    {
        var stored = SettingsDocument.Parse(Ledger.Settings.Json, "test");
        stored["Indices"]!.AsObject().Remove("JPY-TONA");
        stored["Markets"]!.AsObject().Remove("JPY-TONA");

        var settings = ValuationSettings.FromStored(stored.ToJsonString());

        Assert.Null(settings.CurrencyOf("JPY-TONA"));
        Assert.Equal(
            (true, false),
            (settings.Market(Ledger.Eur).IsMentioned, settings.Market("CHF-SARON").IsMentioned)
        );
    }

    [Fact]
    public void Settings_ThatNameUnknownHolidays_AreRefused() =>
        Assert.Contains(
            "BuiltIn.Holidays.TARGET: names holidays that this version does not have",
            Assert
                .Throws<RefusedException>(() =>
                    ValuationSettings.OverDefaults("""{ "BuiltIn": { "Holidays": { "TARGET": "other" } } }""")
                )
                .Message
        );
}
