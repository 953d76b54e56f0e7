using BatchValuation.Analytics.Cubes;
using BatchValuation.Files;
using BatchValuation.Files.Import;
using BatchValuation.Testing;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Benchmarks;

/// <param name="Shift">Used wherever a formula needs one.</param>
internal sealed record RealMarket(string Name, string Folder, double Shift);

/// <summary>The published swaption quotes under tests/data.</summary>
internal static class RealMarkets
{
    public static RealMarket[] All { get; } =
    [
        new("EUR 2020", "swaptions/input", 0.03),
        new("EUR 2024", "eur-2024-02-21", 0.03),
        new("SEK 2013", "sek-2013-09-02", 0),
    ];

    public static MarketData Read(RealMarket market)
    {
        var rows = new InputReader(
            [Repository.Data(market.Folder)],
            new ImportOptions(ValuationSettings.OverDefaults())
        )
            .Read()
            .ToList();
        return MarketData.From(rows.OfType<SwaptionVol>().First().Date, rows);
    }

    public static SabrCube Calibrate(RealMarket market, string sabr)
    {
        var data = Read(market);
        var index = data.SwaptionVols[0].Index;
        return new DayMarkets(
            data,
            ValuationSettings.OverDefaults($$"""{ "Markets": { "{{index}}": { "Sabr": {{sabr}} } } }""")
        )[index]
            .Swaptions
            .Value;
    }
}
