namespace BatchValuation.EndToEnd.Tests.Commands;

public sealed class BackfillTests : IDisposable
{
    private static readonly string[] Range = ["--from", "2024-03-25", "--to", "2024-04-05"];

    private readonly Desk _desk = new();

    public void Dispose() => _desk.Dispose();

    [Fact]
    public void Backfill_PassesOverHolidaysAndUpToDateDays_AndReportsDaysWithoutData()
    {
        _desk.Generate("2024-03-25", "2024-04-03", trades: 60);
        _desk.Do("run", "--date", "2024-03-25");

        var summary = _desk.Do(["backfill", .. Range]).Output;

        Assert.Contains("8 business days", summary);
        Assert.Contains("1 up to date\n  5 valued\n  2 with no market data: 2024-04-04, 2024-04-05", summary);
        var sizes = _desk.Export("prices", Range).CountBy(row => row["date"]).ToList();
        var trades = Csv.Read(
            Directory.GetFiles(_desk.Folder.Root, "trades.csv", SearchOption.AllDirectories).Single()
        );
        Assert.True(sizes.DistinctBy(day => day.Value).Count() > 1);
        Assert.All(sizes, day =>
            Assert.Equal(
                trades.Count(t =>
                    t.Date("trade_date") <= DateOnly.Parse(day.Key)
                    && (t["terminated_on"] == "" || t.Date("terminated_on") > DateOnly.Parse(day.Key))
                ),
                day.Value
            )
        );
    }

    [Fact]
    public void Backfill_CalibrateOnly_MakesLabelledRunsThatDisplaceNothing()
    {
        _desk.Generate("2024-03-25", "2024-03-26", trades: 5);
        _desk.Do("run", "--date", "2024-03-25");
        _desk.Configure(
            """{ "Markets": { "EUR-EURIBOR-6M": { "Sabr": { "Formula": "obloj", "Beta": 0.5, "Shift": 0.03 } } } }"""
        );

        _desk.Do(["backfill", .. Range, "--calibrate-only", "--label", "obloj"]);

        Assert.All(_desk.Export("calibrations", "--date", "2024-03-25"), row =>
            Assert.Equal(("1", "normal"), (row["run_id"], row["formula"]))
        );
        Assert.Equal(
            ["obloj"],
            _desk.Export("calibrations", [.. Range, "--label", "obloj"]).Select(row => row["formula"]).Distinct()
        );
        Assert.Contains("calibrate-only run stands in", _desk.Do("export", "fits", "--date", "2024-03-26").Errors);
        _desk.Try("export", "prices", "--date", "2024-03-26").Expect(2);
        Assert.Contains("what-if", _desk.Try("sign-off", "2").Expect(2).Errors);
    }

    [Fact]
    public void Backfill_Killed_ResumesWithTheSameCommand_EvenWithForce()
    {
        _desk.Generate("2024-03-25", "2024-04-05", trades: 20);
        using (Gate.OnDate(_desk.Db, new DateOnly(2024, 3, 28)))
        {
            var first = _desk.Start(["backfill", .. Range, "--force"]);
            Wait.Until(
                () => _desk.Db.Scalar<long>("SELECT count(*) FROM report.runs WHERE official") == 3,
                "three days are done"
            );
            Wait.Until(() => first.Errors.Contains("3 of 8 days done, about"), "progress is shown");
            first.Kill();
        }

        Assert.Contains("Backfill 1 resumed", _desk.Do(["backfill", .. Range, "--force"]).Errors);

        Assert.Equal([1, 1, 1, 1, 1, 1, 1, 1], _desk.Db.Values<long>("SELECT count(*) FROM report.runs GROUP BY date"));
    }

    [Fact]
    public void Cancel_AQueuedBackfill_EndsIt()
    {
        _desk.Generate("2024-03-25", "2024-04-05", trades: 5);
        _desk.Do(["backfill", .. Range, "--no-wait"]);

        Assert.Contains("2024-04-05", _desk.Do("cancel").Output);
        Assert.Contains("8 days not valued", _desk.Do("cancel", "1").Output);
        Assert.Contains("No backfill 1", _desk.Try("cancel", "1").Expect(2).Errors);
    }
}
