using System.CommandLine;
using System.Net;
using System.Net.Http.Json;
using System.Reflection;
using System.Text.Json.Nodes;
using BatchValuation.Analytics.Time;
using BatchValuation.Host.Commands;
using BatchValuation.Host.Web.Actions;
using BatchValuation.Jobs.Runs;
using BatchValuation.Storage.Reports;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation.Results;
using Microsoft.AspNetCore.Razor.Hosting;

namespace BatchValuation.EndToEnd.Tests.Releases;

/// <summary>
/// All that users can come to rely on, a line each, is kept in tests/data. A line of a release may never go. What is
/// added goes into surface.txt, which BATCHVAL_WRITE_SURFACE=1 rewrites, and which the next release takes over.
/// </summary>
public class SurfaceTests
{
    [Fact]
    public async Task Surface_HoldsAllThatWasReleased_AndWhatIsNewIsListed()
    {
        using var desk = new Desk();
        desk.Configure("""{ "Schedules": {} }""");
        using var http = new HttpClient { BaseAddress = new Uri(desk.Start("serve", "--urls", Desk.AnyPort).Ready()) };

        List<string> surface =
        [
            .. Commands(Verbs.Root(), "batchval"),
            .. ExportColumns(desk),
            .. DatabaseColumns(desk),
            .. await Routes(http),
            .. PublicMembers(),
        ];
        surface = [.. surface.Distinct().Order(StringComparer.Ordinal)];

        var released = Release
            .Commits.Cast<string>()
            .SelectMany(commit => File.ReadLines(new Release(commit).Path("surface.txt")))
            .ToList();
        var added = Repository.Data("surface.txt");
        if (Environment.GetEnvironmentVariable("BATCHVAL_WRITE_SURFACE") == "1")
            await File.WriteAllLinesAsync(added, surface.Except(released));
        Assert.NotEmpty(released);
        Assert.Empty(released.Except(surface));
        Assert.Equal(File.ReadLines(added), surface.Except(released));
    }

    private static IEnumerable<string> Commands(Command command, string path) =>
        [
            $"command {path}",
            .. command.Arguments.Select((argument, i) => $"command {path}: argument {i + 1} {argument.Name}"),
            .. command.Options.SelectMany(option =>
                Choices(option).Select(choice => $"command {path}: {option.Name} {choice}".TrimEnd())
            ),
            .. command.Subcommands.SelectMany(child => Commands(child, $"{path} {child.Name}")),
        ];

    private static string[] Choices(Option option) =>
        option.HelpName?.Split('|') is { Length: > 1 } choices ? choices : [""];

    // With their positions, since a script may read a CSV by those.
    private static IEnumerable<string> ExportColumns(Desk desk)
    {
        desk.Import("date,curve,instrument,tenor,rate\n2020-01-16,GBP-SONIA,zero,1Y,0.01");
        desk.Do("run", "--date", "2020-01-16");
        using var connection = desk.Db.Database.Open();
        List<Table> tables =
        [
            .. RunTables.Names.Select(name => RunTables.Read(connection, name, [connection.PublishedRun(1)])),
            RunList.Read(connection, null, null, 1),
        ];
        return tables.SelectMany(table =>
            table.Columns.Select((column, i) => $"export {table.Name}: {i + 1:00} {column}")
        );
    }

    private static IEnumerable<string> DatabaseColumns(Desk desk) =>
        desk
            .Db.Values<string>(
                """
                SELECT format('database %s.%s: %s %s', table_schema, table_name, column_name, udt_name)
                FROM information_schema.columns WHERE table_schema IN ('market', 'report')
                """
            )
            .OfType<string>();

    private static async Task<List<string>> Routes(HttpClient http)
    {
        var api = (await http.GetFromJsonAsync<JsonNode>("/api/openapi.json"))!;
        List<string> lines = [.. ImportFlag.All.Select(flag => $"route POST /api/imports: {flag.Name}")];
        foreach (var (path, methods) in api["paths"]!.AsObject())
        {
            foreach (var (method, operation) in methods!.AsObject())
            {
                var route = $"route {method.ToUpperInvariant()} {path}";
                lines.Add(route);
                lines.AddRange(
                    (operation!["parameters"]?.AsArray() ?? []).Select(parameter => $"{route}: {parameter!["name"]}")
                );
            }
        }

        foreach (var (name, schema) in api["components"]!["schemas"]!.AsObject())
        {
            lines.AddRange(
                (schema!["properties"]?.AsObject() ?? []).Select(property => $"json {name}: {property.Key}")
            );
        }

        var pages = Assembly
            .Load("batchval")
            .GetTypes()
            .SelectMany(type => type.GetCustomAttributes<RazorCompiledItemMetadataAttribute>());
        lines.AddRange(pages.Where(item => item.Key == "RouteTemplate").Select(item => $"page {item.Value}"));

        foreach (var path in (string[])["/health", "/metrics", "/hangfire", "/openapi/v1.json"])
        {
            if ((await http.GetAsync(path)).StatusCode != HttpStatusCode.NotFound)
                lines.Add($"route GET {path}");
        }

        return lines;
    }

    private static IEnumerable<string> PublicMembers() =>
        from type in typeof(Tenor).Assembly.GetExportedTypes()
        from member in type.GetMembers(
            BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly
        )
        let parameters = (member as MethodBase)?.GetParameters().Select(parameter => parameter.Name) ?? []
        select $"member {type.FullName}: {member} {string.Join(", ", parameters)}".TrimEnd();
}
