using System.Reflection;
using System.Text.RegularExpressions;
using ArchUnitNET.Loader;

namespace BatchValuation.EndToEnd.Tests.Architecture;

[Trait("Speed", "Quick")]
public partial class FolderTests
{
    // A folder may use those before it. A dot is the project's own.
    [Theory]
    [InlineData(
        "Analytics",
        ". Time Numerics Paths Volatility/Options Volatility/Sabr Curves Risk Legs Instruments Bootstrapping "
            + "Smiles Cubes Caplets Engines Engines/Vanilla Engines/SabrSimulation Engines/LocalVol "
            + "Engines/ShortRate/Models Engines/ShortRate/Methods Engines/ShortRate Engines/Lmm Engines/Scenarios"
    )]
    [InlineData("Valuation", ". Inputs Trades Settings LifeCycle Results Markets Var Pricing Risk Pnl Book")]
    [InlineData(
        "Files",
        ". Writing Synthetic Parsing Reading Layouts Grids Formats Formats/Ore Formats/Strata Formats/Fpml Import"
    )]
    [InlineData("Storage", "Access . Server Inputs Imports Runs Loading Reports Schema")]
    [InlineData("Jobs", ". Runs Settings Work Scheduling")]
    [InlineData(
        "Host",
        "Terminal Settings Sessions Imports Web/Http Web/Access Web/Views Web/Actions Web/Api Web Diagnosis Commands"
    )]
    public void Folders_DependInOneDirection(string project, string order)
    {
        var folders = order.Split(' ').ToList();
        var folderOf = DeclaredTypes(Repository.Path($"src/BatchValuation.{project}"));
        var assembly = Assembly.Load(project == "Host" ? "batchval" : $"BatchValuation.{project}");

        var uses = (
            from type in new ArchLoader().LoadAssembly(assembly).Build().Types
            from dependency in type.Dependencies
            where !dependency.Target.IsGenericParameter
            let user = Outermost(type.FullName)
            let used = Outermost(dependency.Target.FullName)
            where folderOf.ContainsKey(user) && folderOf.ContainsKey(used)
            select (User: user, Used: used)
        )
            .Distinct()
            .ToList();

        Assert.Equal(folders.Order(), folderOf.Values.Distinct().Order());
        Assert.Contains(uses, use => folderOf[use.User] != folderOf[use.Used]);
        Assert.All(uses, use => Assert.True(Rank(use.Used) <= Rank(use.User), $"{use.User} uses {use.Used}"));

        int Rank(string type) => folders.IndexOf(folderOf[type]);
    }

    // From the source, since the released formulas share one namespace across two folders.
    private static Dictionary<string, string> DeclaredTypes(string project) =>
        (
            from file in Directory.EnumerateFiles(project, "*.cs", SearchOption.AllDirectories)
            let folder = Path.GetRelativePath(project, Path.GetDirectoryName(file)!).Replace('\\', '/')
            where folder.Split('/')[0] is not ("obj" or "bin")
            let text = File.ReadAllText(file)
            from declaration in Declaration().Matches(text)
            select ($"{Namespace().Match(text).Groups[1]}.{declaration.Groups[1]}", folder)
        )
            .Distinct()
            .ToDictionary();

    private static string Outermost(string name) => name.Split('+', '`', '[', '&')[0];

    [GeneratedRegex(
        @"^(?:internal|public) (?:[a-z]+ )*(?:class|record|struct|enum|interface) ([A-Z]\w*)",
        RegexOptions.Multiline
    )]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^namespace (.*);", RegexOptions.Multiline)]
    private static partial Regex Namespace();
}
