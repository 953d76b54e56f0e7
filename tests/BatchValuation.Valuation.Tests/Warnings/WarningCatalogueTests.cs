using BatchValuation.Analytics;
using BatchValuation.Valuation.Warnings;

namespace BatchValuation.Valuation.Tests.Warnings;

public class WarningCatalogueTests
{
    [Fact]
    public void Catalogue_HasEveryCodeOnce() =>
        Assert.Equal(Enum.GetValues<WarningCode>(), WarningCatalogue.All.Select(kind => kind.Code).Order());

    [Fact]
    public void Docs_ListEveryCode_WithItsWeightAndItsRuleForCarryingOver()
    {
        var documented =
            from line in File.ReadLines(Repository.Path("docs/warnings.md"))
            where line.StartsWith("| `", StringComparison.Ordinal)
            let cells = line.Split('|', StringSplitOptions.TrimEntries)
            where cells.Length == 7
            from code in cells[1].Split(", ")
            select $"{code.Trim('`')}: {cells[3]}, {cells[4]}";

        Assert.Equal(
            WarningCatalogue
                .All.Select(kind => $"{kind.Code.Name()}: {kind.Weight.Name()}, {kind.CarryOver.Name()}")
                .Order(),
            documented.Order()
        );
    }
}
