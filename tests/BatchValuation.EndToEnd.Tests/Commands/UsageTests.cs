using BatchValuation.Host.Commands;

namespace BatchValuation.EndToEnd.Tests.Commands;

[Trait("Speed", "Quick")]
public class UsageTests
{
    [Theory]
    [InlineData("rnu --date 2024-03-15", "'rnu' is not a command of 'batchval'; did you mean 'run'?")]
    [InlineData("db migrat", "did you mean 'migrate'?")]
    [InlineData("run --dat 2024-03-15", "did you mean '--date'?")]
    [InlineData("backfill --form 2024-03-15 --to 2024-03-18", "did you mean '--from'?")]
    [InlineData("import --dryrun x.csv", "did you mean '--dry-run'?")]
    [InlineData("sign-off yesterday", "'yesterday' is neither a run's number nor a date")]
    [InlineData("cancel x", "'x' is not a whole number")]
    [InlineData("imports undo x", "'x' is not a whole number")]
    [InlineData("export prices --run x", "--run: 'x' is not a whole number")]
    [InlineData("generate --from today --to today --out x --level x", "--level: 'x' is not a number")]
    public void Mistake_GetsOneLine_WithoutATypesName(string line, string expected)
    {
        var error = Assert.Single(UsageErrors.Of(Verbs.Root().Parse(line)));

        Assert.Contains(expected, error);
        Assert.DoesNotContain("System.", error);
    }

    [Theory]
    [InlineData("run today")]
    [InlineData("run --date today")]
    [InlineData("diff 2024-03-14 7")]
    [InlineData("sign-off 3 --comment --fine")]
    [InlineData("import -- --odd-name.csv")]
    [InlineData("run --help")]
    public void SoundLine_GetsNone(string line) => Assert.Empty(UsageErrors.Of(Verbs.Root().Parse(line)));
}
