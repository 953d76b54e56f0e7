using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Xml.Linq;

namespace BatchValuation.EndToEnd.Tests.Architecture;

[Trait("Speed", "Quick")]
public class ArchitectureTests
{
    [Theory]
    [InlineData("Analytics")]
    [InlineData("Valuation", "Analytics")]
    [InlineData("Files", "Valuation")]
    [InlineData("Storage", "Valuation")]
    [InlineData("Jobs", "Storage")]
    [InlineData("Host", "Files", "Jobs", "Migrations")]
    public void References_PointOnlyTowardsAnalytics(string layer, params string[] allowed) =>
        Assert.Equal(
            allowed,
            XDocument
                .Load(Repository.Path($"src/BatchValuation.{layer}/BatchValuation.{layer}.csproj"))
                .Descendants("ProjectReference")
                .Select(reference => reference.Attribute("Include")!.Value.Split('.')[^2])
                .Order()
        );

    [Theory]
    [InlineData("Analytics")]
    [InlineData("Valuation")]
    public void PureLayers_KnowNoFileClockDatabaseOrLogger(string layer)
    {
        using var image = Image(layer);
        var metadata = image.GetMetadataReader();
        var types = TypesUsed(metadata);

        // System.Random is the base of MathNet's seeded generators, but its own numbers would not repeat.
        Assert.DoesNotContain(metadata.MemberReferences.Select(metadata.GetMemberReference), member =>
            member.Parent.Kind == HandleKind.TypeReference
            && metadata.GetString(metadata.GetTypeReference((TypeReferenceHandle)member.Parent).Name) == "Random"
            && metadata.GetString(member.Name) is ".ctor" or "get_Shared"
        );
        Assert.Contains("System.DateOnly", types);
        Assert.All(types, type =>
            Assert.DoesNotMatch(
                @"^(System\.(IO\.(File|Directory|Path)|DateTime|TimeProvider|Console|Diagnostics\.Stopwatch|Data\.|Net\.)|Npgsql|Microsoft\.Ex|Hangfire|Quartz|QLNet)",
                type
            )
        );
    }

    [Fact]
    public void Storage_PricesNothing()
    {
        using var image = Image("Storage");
        var types = TypesUsed(image.GetMetadataReader());

        Assert.Contains("BatchValuation.Valuation.Results.PriceRow", types);
        Assert.All(types, type =>
            Assert.DoesNotMatch(
                @"^BatchValuation\.(Valuation\.(Pricing\.|Book\.DayValuation)|Analytics\.Engines\.)",
                type
            )
        );
    }

    [Fact]
    public void PublicTypes_AreOnlyThoseMeantToStay() =>
        Assert.Equal(
            [
                "Bachelier",
                "Black",
                "BusinessCalendar",
                "Calendars",
                "OptionType",
                "Sabr",
                "SabrFormula",
                "SabrParameters",
                "Tenor",
                "ValuationException",
            ],
            "Analytics Valuation Files Storage Migrations Jobs"
                .Split(' ')
                .Select(layer => $"BatchValuation.{layer}")
                .Append("batchval")
                .SelectMany(name => Assembly.Load(name).GetExportedTypes())
                .Select(type => type.Name)
                .Where(name => name != "Program")
                .Order()
        );

    private static PEReader Image(string layer) =>
        new(File.OpenRead(Assembly.Load($"BatchValuation.{layer}").Location));

    private static List<string> TypesUsed(MetadataReader metadata) =>
        [
            .. metadata
                .TypeReferences.Select(metadata.GetTypeReference)
                .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}"),
        ];
}
