using System.Diagnostics;
using System.Text.RegularExpressions;

namespace BatchValuation.EndToEnd.Tests.Commands;

public partial class WalkThroughTests
{
    [Fact]
    public async Task WalkThrough_AsItIsWritten_EndsSignedOffAndScheduled()
    {
        using var desk = new Desk(migrated: false);
        var blocks = ShellBlock()
            .Matches(await File.ReadAllTextAsync(Repository.Path("docs/walk-through.md")))
            .Select(block => block.Groups[1].Value)
            .ToList();
        var program = Path.Combine(AppContext.BaseDirectory, "batchval.dll");
        var script = desk.Folder.Write(
            "steps.sh",
            $$"""
            batchval() { dotnet '{{program}}' "$@"; }
            exec >steps.log 2>&1
            {{string.Concat(blocks.SkipLast(1))}}
            """
        );

        using var shell = Process.Start(
            new ProcessStartInfo("/bin/sh", ["-e", script])
            {
                WorkingDirectory = desk.Folder.Root,
                Environment = { ["ConnectionStrings__Valuation"] = desk.Db.ConnectionString },
            }
        )!;
        await shell.WaitForExitAsync();

        var log = await File.ReadAllTextAsync(desk.Folder.Path("steps.log"));
        Assert.True(shell.ExitCode == 0, log);
        Assert.Contains("1 × mark-gap", log);
        Assert.DoesNotContain("its checklist is open", log);

        // The last block is the service, which does not end by itself.
        var serve = blocks[^1]
            .Trim()
            .Split(' ')[1..]
            .Select(word => word.StartsWith("desk/", StringComparison.Ordinal) ? desk.Folder.Path(word) : word);
        using var http = new HttpClient();
        var overview = await http.GetStringAsync(desk.Start([.. serve, "--urls", Desk.AnyPort]).Ready());
        Assert.Contains("15 March 2024: finished, signed off", overview);
        Assert.Contains("Next: eur-close", overview);
    }

    [Fact]
    public void Init_OverwritesNothing()
    {
        using var folder = new TempFolder();
        var own = folder.Write("trades.csv", "mine");
        var init = InProcess.Run("init", folder.Root);

        Assert.Contains("exists already", init.Expect(2).Errors);
        Assert.Equal([own], Directory.GetFiles(folder.Root));
        Assert.Equal("mine", File.ReadAllText(own).Trim());
    }

    [GeneratedRegex(@"^```sh\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex ShellBlock();
}
