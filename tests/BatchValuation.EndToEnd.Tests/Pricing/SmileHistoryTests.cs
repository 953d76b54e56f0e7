namespace BatchValuation.EndToEnd.Tests.Pricing;

public class SmileHistoryTests
{
    private const string Header = "date,index,expiry,tenor,offset,vol_type,vol,forward\n";

    [Fact]
    public void Run_Backbone_ComesFromFrozenInputsAndNeverFromEarlierRuns()
    {
        using var desk = new Desk();
        desk.Configure(
            """{ "Markets": { "EUR-EURIBOR-6M": { "Sabr": { "Beta": "backbone", "Backbone": { "FewestDays": 3 } } } } }"""
        );
        desk.Import(
            Header + Smile(11, 0.02, 0.4) + Smile(12, 0.022, 0.4) + Smile(13, 0.025, 0.4) + Smile(14, 0.024, 0)
        );

        desk.Do("run", "--date", "2024-03-14");
        desk.Do("run", "--date", "2024-03-12");
        var first = Assert.Single(desk.Export("calibrations", "--date", "2024-03-14"));
        Assert.Equal(0.4, first.Number("beta"), 1e-9);
        Assert.Contains(desk.Export("warnings", "--date", "2024-03-12"), w => w["code"] == "no-backbone");

        // A correction of the history makes a new run, and leaves the old one as it was.
        desk.Import(Header + Smile(12, 0.022, 0.7) + Smile(13, 0.025, 0.7));
        desk.Do("run", "--date", "2024-03-14");
        Assert.Equal(0.7, Assert.Single(desk.Export("calibrations", "--date", "2024-03-14")).Number("beta"), 1e-9);
        desk.Do("replay", first["run_id"]);
    }

    [Fact]
    public void Run_UnchangedSurface_WarnsAndStaysUpToDateWhenThePreviousDayIsCorrected()
    {
        using var desk = new Desk();
        desk.Import(Header + Smile(8, 0.02, 0) + Smile(11, 0.021, 0));
        desk.Do("run", "--date", "2024-03-11");

        desk.Import(Header + Smile(8, 0.03, 1));
        desk.Do("run", "--date", "2024-03-11");

        var warning = Assert.Single(desk.Export("warnings", "--date", "2024-03-11"), w =>
            w["code"] == "surface-unchanged"
        );
        Assert.Contains("2024-03-08", warning["message"], StringComparison.Ordinal);
        desk.Do("replay", warning["run_id"]);
    }

    private static string Smile(int day, double forward, double beta) =>
        string.Concat(
            new[] { (-0.01, 1.05), (0, 1), (0.01, 1.1) }.Select(quote =>
                $"2024-03-{day:00},EUR-EURIBOR-6M,1Y,5Y,{quote.Item1},normal,{0.007 * quote.Item2 * Math.Pow(forward / 0.02, beta)},{forward}\n"
            )
        );
}
