using System.Reflection;
using ArchUnitNET.Loader;

namespace BatchValuation.EndToEnd.Tests.Architecture;

[Trait("Speed", "Quick")]
public class FolderTests
{
    // A folder may use those before it. A dot is the project's own.
    [Theory]
    [InlineData(
        "Analytics",
        ". Time Numerics Paths Volatility/Options Volatility/Sabr Curves Risk Legs Instruments Bootstrapping "
            + "Smiles Cubes Caplets Engines Engines/Vanilla Engines/SabrSimulation Engines/LocalVol "
            + "Engines/ShortRate/Models Engines/ShortRate/Methods Engines/ShortRate Engines/Lmm Engines/Scenarios"
    )]
    [InlineData(
        "Valuation",
        ". Warnings Inputs Trades Settings LifeCycle Results Markets Var Pricing Risk Pnl Checks Book"
    )]
    [InlineData(
        "Files",
        ". Writing Synthetic Parsing Reading Layouts Grids Formats Formats/Ore Formats/Strata Formats/Fpml Import"
    )]
    [InlineData("Storage", "Access . Server Inputs Imports Runs Reports Schema")]
    [InlineData("Jobs", ". Loading Runs Settings Work Scheduling")]
    [InlineData(
        "Host",
        "Terminal Settings Sessions Imports Web/Http Web/Access Web/Views Web/Actions Web/Api Web Diagnosis Commands ."
    )]
    public void Folders_DependInOneDirection(string project, string order)
    {
        var folders = order.Split(' ').ToList();
        var files = SourceFile.In(Repository.Path($"src/BatchValuation.{project}"));
        var assembly = Assembly.Load(project == "Host" ? "batchval" : $"BatchValuation.{project}");

        // From the source, since the released formulas share one namespace across two folders.
        var folderOf = files
            .SelectMany(file => file.Types, (file, type) => (type, file.Folder))
            .Distinct()
            .ToDictionary();
        Assert.Equal(folders.Order(), files.Select(file => file.Folder).Distinct().Order());

        // The compiler copies a constant into its user, and drops comments, so some uses show only in the source.
        List<Use> compiled = [.. CompiledUses(assembly, folderOf)];
        List<Use> written = [.. UsingDirectives(files, folderOf, folders), .. ConstantUses(files, assembly, folderOf)];

        Assert.Contains(compiled, use => use.From != use.To);
        Assert.Contains(written, use => use.From != use.To);
        Assert.All(compiled.Concat(written).Distinct(), use => Assert.True(Rank(use.To) <= Rank(use.From), use.Text));

        int Rank(string folder) => folders.IndexOf(folder);
    }

    private static IEnumerable<Use> CompiledUses(Assembly assembly, Dictionary<string, string> folderOf) =>
        from type in new ArchLoader().LoadAssembly(assembly).Build().Types
        from dependency in type.Dependencies
        where !dependency.Target.IsGenericParameter
        let user = Outermost(type.FullName)
        let used = Outermost(dependency.Target.FullName)
        where folderOf.ContainsKey(user) && folderOf.ContainsKey(used)
        select new Use(folderOf[user], folderOf[used], $"{user} uses {used}");

    // A namespace that spans several folders counts as the lowest of them.
    private static IEnumerable<Use> UsingDirectives(
        List<SourceFile> files,
        Dictionary<string, string> folderOf,
        List<string> order
    )
    {
        var foldersOf = files.ToLookup(file => file.Namespace, file => file.Folder);
        return from file in files
            from name in file.Usings
            let folder = folderOf.GetValueOrDefault(name) ?? foldersOf[name].MinBy(order.IndexOf)
            where folder is not null
            select new Use(file.Folder, folder, $"{file.Name} has a using for {name}");
    }

    // These need no using directive where their namespace is the file's own, or encloses it.
    private static IEnumerable<Use> ConstantUses(
        List<SourceFile> files,
        Assembly assembly,
        Dictionary<string, string> folderOf
    )
    {
        var constants = (
            from type in assembly.GetTypes()
            where folderOf.ContainsKey(Outermost(type.FullName!))
            from field in type.GetFields(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic)
            where field.IsLiteral && !field.IsPrivate
            select (Name: $"{type.Name}.{field.Name}", Folder: folderOf[Outermost(type.FullName!)])
        ).ToLookup(constant => constant.Name, constant => constant.Folder);

        return from file in files
            from name in file.MemberAccesses
            from folder in constants[name]
            select new Use(file.Folder, folder, $"{file.Name} uses {name}");
    }

    private static string Outermost(string name) => name.Split('+', '`', '[', '&')[0];

    private sealed record Use(string From, string To, string Text);
}
