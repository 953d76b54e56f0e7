namespace BatchValuation.EndToEnd.Tests.Commands;

public sealed class RunTests : IDisposable
{
    private const string Correction = "date,curve,instrument,tenor,rate_pct\n2020-01-16,EUR-EURIBOR-6M,zero,120M,0.7";
    private static readonly string[] Run = ["run", "--date", "2020-01-16"];

    private readonly Desk _desk = new();

    public void Dispose() => _desk.Dispose();

    [Fact]
    public void Run_Again_IsUpToDate_UntilACorrectionOrForce_AndOldRunsStay()
    {
        _desk.Load("swaptions");
        _desk.Do(Run);
        var first = _desk.Do("export", "prices", "--run", "1").Output;

        _desk.Load("swaptions");
        Assert.Contains("Run 1 for 2020-01-16 is up to date", _desk.Do(Run).Output);
        _desk.Import(Correction);
        Assert.Contains("Run 2 for 2020-01-16 finished", _desk.Do(Run).Output);
        Assert.Contains("Run 3 for 2020-01-16 finished", _desk.Do([.. Run, "--force"]).Output);

        Assert.Equal(first, _desk.Do("export", "prices", "--run", "1").Output);
        Assert.All(_desk.Export("prices"), row => Assert.Equal("3", row["run_id"]));
        Assert.Equal(
            ["3", "2", "1"],
            Csv.Parse(_desk.Do("runs", "--format", "csv").Output).Select(row => row["run_id"])
        );
        Assert.Equal(
            26 + 756 + 141 + 180,
            _desk.Db.Scalar<long>("SELECT count(*) FROM report.run_inputs WHERE run_id = 1")
        );
    }

    [Fact]
    public void ReplayAndDiff_AfterCorrections_ExplainBothRuns()
    {
        _desk.Load("swaptions");
        _desk.Do(Run);
        _desk.Import(Correction);
        _desk.Import(
            "trade_id,book,type,index,notional,start,end\nNEW,B,zero-bond,EUR-EURIBOR-6M,1e9,2020-01-20,2030-01-20"
        );
        _desk.Configure(File.ReadAllText(_desk.Config!).Replace("0.15", "0.16"));
        _desk.Do(Run);

        Assert.Contains("identical", _desk.Do("replay", "1").Output);
        var diff = _desk.Do("diff", "1", "2").Output;
        Assert.Matches(@"Engines\.black\.Vol +0\.15 +0\.16", diff);
        Assert.Matches(@"EUR-EURIBOR-6M zero 10Y +rate +0\.005863 +0\.007", diff);
        Assert.Matches(@"NEW +- +present", diff);
        Assert.Matches(@"Largest price moves\n.*\n.*\n +NEW ", diff);

        _desk.Db.Execute("UPDATE valuation.prices SET npv = npv * (1 + 4e-16) WHERE run_id = 1 AND trade_id = 'T0007'");
        Assert.Matches("differs in 1 value(.|\n)*T0007 \\S+ +npv", _desk.Try("replay", "1").Expect(1).Output);
    }

    [Fact]
    public void SignOff_KeepsTheRunOfficial_AndPruneSparesIt()
    {
        _desk.Load("swaptions");
        _desk.Do(Run);
        _desk.Do("sign-off", "1", "--comment", "checked");
        _desk.Do([.. Run, "--force"]);

        Assert.Contains("Run 1 stays the official one", _desk.Do([.. Run, "--force"]).Output);
        Assert.Equal("1", _desk.Export("curves")[0]["run_id"]);
        Assert.Contains("--replace", _desk.Try("sign-off", "3").Expect(2).Errors);
        _desk.Do("sign-off", "3", "--replace");
        Assert.Equal("3", _desk.Export("curves")[0]["run_id"]);

        Assert.Contains("0 runs removed", _desk.Do("prune").Output);
        _desk.Do("prune", "--older-than", "0");
        Assert.Equal(
            [1, 3],
            _desk.Db.Values<long>(
                "SELECT DISTINCT run_id FROM valuation.prices UNION SELECT id FROM valuation.runs ORDER BY 1"
            )
        );
    }

    [Fact]
    public void Run_RowsFromPlainSql_AreValuedLikeImportedOnes()
    {
        _desk.Db.Execute(
            """
            INSERT INTO market.curve_quotes (date, curve, instrument, tenor, discount_factor)
                VALUES ('2020-01-16', 'GBP-SONIA', 'discount', '2025-01-16', 0.9);
            INSERT INTO market.trades (trade_id, book, type, index, notional, start, "end")
                VALUES ('x''; --', 'B', 'zero-bond', 'GBP-SONIA', 100, '2020-01-16', '2025-01-16');
            """
        );

        _desk.Do(Run);

        var price = Assert.Single(_desk.Export("prices"));
        Assert.Equal(("x'; --", "GBP"), (price["trade_id"], price["currency"]));
        Assert.Equal(90, price.Number("npv"), 1e-12);
    }

    [Fact]
    public void Run_OneTradeLacksItsCurve_ExitsWith3_AndStoresTheCause()
    {
        _desk.Load("swaptions");
        _desk.Import("trade_id,book,type,index,notional,start,end\nZ,B,zero-bond,USD-SOFR,1e6,2020-01-20,2030-01-20");

        Assert.Contains("Z: curve USD-SOFR has no quotes for 2020-01-16", _desk.Try(Run).Expect(3).Output);

        var failed = Assert.Single(_desk.Export("prices"), row => row["status"] == "failed");
        Assert.Equal(("Z", ""), (failed["trade_id"], failed["npv"]));
        _desk.Try(Run).Expect(3);
    }

    [Fact]
    public void Run_DateWithoutMarketData_FailsClearly()
    {
        _desk.Load("swaptions");

        Assert.Contains(
            "there is no market data for 2020-01-17",
            _desk.Try("run", "--date", "2020-01-17").Expect(1).Errors
        );
        Assert.Contains(
            "no finished run for 2020-01-17",
            _desk.Try("export", "prices", "--date", "2020-01-17").Expect(2).Errors
        );
    }
}
