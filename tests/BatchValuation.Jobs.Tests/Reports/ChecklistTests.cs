using BatchValuation.Storage.Access;
using BatchValuation.Storage.Reports;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Warnings;

namespace BatchValuation.Jobs.Tests.Reports;

public class ChecklistTests : LedgerTest
{
    // It pays two years after the curves end.
    private const string LongBond = $"T,A,zero-bond,{Ledger.Eur},,1000000,,,2024-01-02,2036-06-11";

    [Fact]
    public void OrdinaryDay_PassesEveryCheck_AndItsSplitAddsUp()
    {
        const double Price = 963_000;
        Market($"2024-04-29 2024-04-30 {Mon}", rate: 0.01);
        Market(Tue, rate: 0.012, vol: 0.0101);
        Book($"{Bond},2024-01-02,,\nN{Bond[1..]},{Tue},{Price},{Tue}", ",trade_date,premium,premium_date");
        Ledger.Events($"{Tue},T,fee,,250,");
        Ledger.Run($"2024-04-29 2024-04-30 {Mon} {Tue}");

        var lines = Report(Tue).Splits.Single().Lines.ToDictionary(line => line.Name);
        var (rates, gained) = (BondValue(Tue, 0.012) - BondValue(Tue, 0.01), BondValue(Tue, 0.012) - Price + 250);
        Assert.Equal(rates, lines["Rates"].Day!.Value, Cent);
        Assert.Equal(BondValue(Tue, 0.012) - Price, lines["New trades"].Day!.Value, Cent);
        Assert.Equal(250, lines["Other events"].Day!.Value, Cent);
        Assert.Equal(BondValue(Tue, 0.01) - BondValue(Mon, 0.01), lines["Time"].Day!.Value, Cent);
        Assert.Equal(BondValue(Tue, 0.01) - BondValue("2024-04-30", 0.01), lines["Time"].MonthToDate!.Value, Cent);
        Assert.Equal(
            BondValue(Tue, 0.012) - BondValue("2024-04-29", 0.01) + gained,
            lines["P&L"].YearToDate!.Value,
            Cent
        );
        Assert.Equal(
            lines["P&L"].YearToDate!.Value,
            lines.Values.Where(line => !line.IsTotal).Sum(line => line.YearToDate!.Value),
            Cent
        );
        Assert.Empty(Open(Tue));
    }

    [Fact]
    public void MissingQuotes_OpenTheDataCheck_OrTheCarriedOne()
    {
        Market($"{Mon} {Tue}");
        Market(Mon, index: Ledger.Usd);
        Book($"{Bond}\nU,A,zero-bond,{Ledger.Usd},,1000000,,,2024-01-02,2027-06-11");
        Ledger.Run($"{Mon} {Tue}");
        Assert.Equal([CheckKind.Data, CheckKind.Valued], Open(Tue).Except([CheckKind.Controls]));
        Assert.Contains($"curve USD-SOFR has no quotes for {Tue}", Report(Tue).Checks[0].Findings);

        Ledger.Configure("""{ "Markets": { "USD-SOFR": { "CarryDays": 1 } } }""");
        Ledger.Run(Tue);
        Assert.Contains(CheckKind.Carried, Open(Tue));
        Assert.DoesNotContain(CheckKind.Valued, Open(Tue));
    }

    [Fact]
    public void RunOfSomeMarkets_SaysWhoseTradesItLacks()
    {
        Market(Mon);
        Book(
            $"{Bond}\nU,A,zero-bond,{Ledger.Usd},,1000000,,,2024-01-02,2027-06-11\nG,A,zero-bond,GBP-SONIA,,1000000,,,2022-01-04,2023-06-12"
        );
        Ledger.Run(Ledger.Date(Mon), markets: [Ledger.Eur]);

        Assert.Equal([CheckKind.Data], Open(Mon));
        Assert.Equal(["it does not cover the trades on USD-SOFR"], Report(Mon).Checks[0].Findings);
    }

    [Fact]
    public void CorrectedEarlierDay_OpensTheOutdatedCheckOfLaterOnes()
    {
        Days(Mon, Tue, Wed);
        Book(Bond);
        Ledger.Run($"{Mon} {Tue} {Wed}");
        Market(Mon, rate: 0.001);

        Assert.Equal([CheckKind.UpToDate], Open(Wed));
    }

    [Fact]
    public void UnconfirmedExercise_NeedsItsEvent_AndNoAcknowledgementWillDo()
    {
        Days(Wed, Thu);
        Book(Expiring);
        Ledger.Run($"{Wed} {Thu}");
        Acknowledge(Thu, "exercise-unconfirmed");
        Assert.Contains(CheckKind.Exercises, Open(Thu));
        Assert.Equal(
            "ran out unexercised",
            Ledger
                .Db.Database.Use(c => Activity.Changes(c, Ledger.Official(Thu).RunId, new PageRequest(1, 9)))
                .Items.Single()
                .Message
        );

        Ledger.Events($"{Wed},T,exercise,,,");
        Ledger.Run($"{Wed} {Thu}");
        Assert.DoesNotContain(CheckKind.Exercises, Open(Thu));
    }

    [Fact]
    public void Acknowledgement_HoldsWhileTheWarningRecurs_AndCanBeUndone()
    {
        Days(Mon, Tue, Wed);
        Ledger.Configure("""{ "Controls": { "Materiality": 0 } }""");
        Book(LongBond);
        Ledger.Run($"{Mon} {Tue}");
        Assert.Equal([CheckKind.Controls], Open(Tue));

        Acknowledge(Mon, "curve-extrapolated");
        Ledger.Run(Wed);
        Ledger.Run(Ledger.Date(Wed), force: true);
        Assert.All([Mon, Tue, Wed], date => Assert.Empty(Open(date)));
        Assert.Equal(
            ("test", "agreed"),
            Ledger.Table("warnings", Wed).Select(row => (row["acknowledged_by"], row["acknowledgement"])).Single()
        );
        Ledger.AssertReplays();

        Ledger.Db.Database.Transact(c =>
            c.WithdrawAcknowledgement(new WarningChoice(Ledger.Official(Tue).RunId, "curve-extrapolated", "T"), "test")
        );
        Ledger.Run(Ledger.Date(Tue), force: true);
        Ledger.Run(Wed);
        Assert.Equal([0, 1, 1], new[] { Mon, Tue, Wed }.Select(date => Open(date).Count));
    }

    [Fact]
    public void Acknowledgement_CoversNeitherAnotherTrade_NorTheNextDaysMove()
    {
        Days(Mon, Tue, Wed);
        Ledger.Configure("""{ "Controls": { "PriceMoveBp": 1, "Materiality": 0 } }""");
        Book(LongBond);
        Ledger.Run($"{Mon} {Tue}");
        Acknowledge(Tue, "curve-extrapolated");
        Acknowledge(Tue, "price-move");
        Book($"N{LongBond[1..]},{Wed}", ",trade_date");
        Ledger.Run(Wed);

        Assert.Equal(
            [("curve-extrapolated", "N"), ("deal-pnl", "N"), ("price-move", "T")],
            Ledger
                .Table("warnings", Wed)
                .Where(row => row["acknowledged_by"] == "")
                .Select(row => (row["code"], row["subject"]))
        );
        Assert.Contains(
            "did you mean 'price-move'",
            Assert.Throws<RefusedException>(() => Acknowledge(Wed, "price-moved")).Message
        );
        Assert.Throws<RefusedException>(() => Acknowledge(Wed, "price-move", comment: " "));
    }

    // At the money, the gap to an engine with a vol of its own is in proportion to the difference of the vols.
    [Fact]
    public void Acknowledgement_OfAGap_EndsWhenItHasDoubled_HoweverSlowly()
    {
        Ledger.Configure(
            """
            {
              "Engines": { "own": { "Model": "bachelier", "Vol": 0.009 } },
              "Routing": { "swaption": ["atm", "own"] },
              "Controls": { "ChallengerBp": 1, "ChallengerShare": 0.01 }
            }
            """
        );
        Market(Mon, vol: 0.0100);
        Market(Tue, vol: 0.0106);
        Market(Wed, vol: 0.0112);
        Book($"T,A,swaption,{Ledger.Eur},payer,1000000,0,2025-05-13,2025-05-15,2030-05-15");
        Ledger.Run(Mon);
        Acknowledge(Mon, "challenger-gap");
        Ledger.Run($"{Tue} {Wed}");

        Assert.Equal(
            ["test", "test", ""],
            new[] { Mon, Tue, Wed }.Select(date =>
                Ledger.Table("warnings", date).Single(row => row["code"] == "challenger-gap")["acknowledged_by"]
            )
        );
    }

    // Quotes that move a little each day, as unchanged ones would warn.
    private void Days(params string[] dates)
    {
        foreach (var (i, date) in dates.Index())
            Market(date, rate: 1e-4 * i, vol: 0.01 + (1e-5 * i));
    }

    // With a smile, as the fit of a flat one rests on a bound, and warns.
    private void Market(string dates, double rate = 0, double vol = 0.01, string index = Ledger.Eur) =>
        Ledger.Add(
            dates
                .Split(' ')
                .SelectMany(date => Ledger.Quotes(Ledger.Date(date), rate, vol, index))
                .Select(row => row is SwaptionVol { Offset: not 0 } wing ? wing with { Vol = 1.01 * wing.Vol } : row)
        );

    private int Acknowledge(string date, string code, string comment = "agreed") =>
        Ledger.Db.Database.Transact(c =>
            c.Acknowledge(new WarningChoice(Ledger.Official(date).RunId, code, null), comment, "test")
        );

    private List<CheckKind> Open(string date) =>
        [.. Report(date).Checks.Where(check => !check.Passed).Select(check => check.Kind)];
}
