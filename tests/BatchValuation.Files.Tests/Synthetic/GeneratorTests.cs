using BatchValuation.Files.Synthetic;
using BatchValuation.Files.Writing;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Tests.Synthetic;

public sealed class GeneratorTests : ImportTest
{
    [Theory]
    [InlineData("EUR-EURIBOR-6M", 1)]
    [InlineData("USD-SOFR", 2)]
    public void Read_WhatTheGeneratorWrote_GivesItsRowsBack(string index, ulong seed)
    {
        var generator = new Generator(NoFlags.Settings.Market(index), new(2024, 3, 25), new(2024, 4, 5), seed)
        {
            Trades = 60,
            Bermudans = 3,
        };
        InputWriter.Write(generator.Rows(), Folder.Root, "synthetic");

        Assert.Equal(generator.Rows().ToHashSet(), ReadFiles(NoFlags, Folder.Root).ToHashSet());
    }

    [Fact]
    public void Generator_SameDate_HasTheSameQuotesInAnyRange_AndOthersForAnotherSeed()
    {
        var date = new DateOnly(2024, 4, 2);
        var generator = new Generator(NoFlags.Settings.Market("GBP-SONIA"), date, date, 5);

        Assert.Equal(Quotes(generator), Quotes(generator with { From = date.AddDays(-9) }));
        Assert.NotEqual(Quotes(generator), Quotes(generator with { Seed = 6 }));

        List<SwaptionVol> Quotes(Generator g) => [.. g.Rows().OfType<SwaptionVol>().Where(q => q.Date == date)];
    }
}
