namespace BatchValuation.EndToEnd.Tests.Commands;

public class RefusalTests
{
    private const string Password = "hunter2-secret";

    [Fact]
    public void Import_OneBadFileAmongGoodOnes_StoresNothing()
    {
        using var desk = new Desk();
        var bad = desk.Folder.Write(
            "z.csv",
            "date,index,expiry,tenor,offset_bp,vol_type,vol\n2020-01-16,EUR-EURIBOR-6M,1Y,5Y,0,normal,47.1"
        );

        var refusal = desk.Try("import", Repository.Data("swaptions/input"), bad).Expect(2);

        Assert.Contains("z.csv, line 2, column vol: 47.1", refusal.Errors);
        Assert.Empty(refusal.Output);
        Assert.Equal(0, desk.Db.Scalar<long>("SELECT count(*) FROM market.trades"));
    }

    [Theory]
    [InlineData("runs")]
    [InlineData("run", "--date", "2020-01-16")]
    [InlineData("db", "migrate")]
    [InlineData("worker")]
    public void AnyCommand_DatabaseDown_GivesOneLineWithoutThePassword(params string[] command)
    {
        using var process = new Batchval(
            command,
            (
                "ConnectionStrings__Valuation",
                $"Host=127.0.0.1;Port={WebhookListener.FreePort()};Username=u;Password={Password}"
            )
        );

        Assert.Matches(@"^Cannot connect to the database at 127\.0\.0\.1:\d+/u: .*\n$", process.Expect(1).Errors);
        Assert.DoesNotContain(Password, process.Errors);
    }

    [Theory]
    [InlineData("--date", "run")]
    [InlineData("'16/01/2020' is not a date", "run", "--date", "16/01/2020")]
    [InlineData("'prizes' is not one of", "export", "prizes", "--date", "2020-01-16")]
    [InlineData("Say which results", "export", "prices")]
    [InlineData("does not exist", "import", "no-such-file.csv")]
    [InlineData("cannot be read", "runs", "--config", "no-such-file.json")]
    [InlineData("connection string was refused", "runs", "--db", $"Password={Password};Nonsense=1")]
    [InlineData("Password=***", "runs", $"Host=localhost;Password={Password}")]
    [InlineData("0.0.0.0", "serve", "--urls", "http://0.0.0.0:5080")]
    public void AnyCommand_BadUsage_ExitsWith2(string expected, params string[] command)
    {
        var refusal = InProcess.Run(command).Expect(2);

        Assert.Contains(expected, refusal.Errors);
        Assert.DoesNotContain(Password, refusal.Errors + refusal.Output);
    }

    [Fact]
    public void Config_TheExample_IsAccepted()
    {
        using var desk = new Desk { Config = Repository.Path("config/example.json") };

        Assert.Contains("nothing stored", desk.Do("import", Repository.Path("samples"), "--dry-run").Output);
    }
}
