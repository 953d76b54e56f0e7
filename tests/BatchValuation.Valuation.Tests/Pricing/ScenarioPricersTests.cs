using BatchValuation.Analytics;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Files.Synthetic;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Pricing;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Tests.Pricing;

[Trait("Uses", "Vectors")]
public class ScenarioPricersTests
{
    // Eleven scenarios fill one vector and part of the next. The sixth cannot be built.
    [Theory]
    [InlineData("EUR-EURIBOR-6M", "{}")]
    [InlineData("USD-SOFR", "{}")]
    [InlineData(
        "EUR-EURIBOR-6M",
        """{ "Markets": { "EUR-EURIBOR-6M": { "Sabr": { "Beta": 0.5, "Shift": 0.03 } } } }"""
    )]
    [InlineData("USD-SOFR", """{ "Routing": { "swaption": ["quoted"], "cap": ["atm"], "swap": ["sabr"] } }""")]
    public void Lanes_GiveWhatEachScenarioGivesOnItsOwn(string index, string json)
    {
        var (settings, date) = (ValuationSettings.OverDefaults(json), new DateOnly(2024, 3, 19));
        var products = Enum.GetValues<SyntheticProduct>()
            .Where(product => product != SyntheticProduct.Fra || index != "USD-SOFR");
        List<InputRow> rows =
        [
            .. new Generator(settings.Market(index), date, date, 5) { Trades = 80, Products = [.. products] }.Rows(),
        ];
        var data = MarketData.From(date, rows);
        var today = new Pricers(new DayMarkets(data, settings));
        var scenarios = Enumerable
            .Range(-5, 11)
            .Select(size =>
                size == 0
                    ? Outcome.Failed<Pricers>("broken")
                    : new Pricers(new DayMarkets(data.Shifted(size, date), settings))
            )
            .ToArray();
        var (lanes, values) = (new ScenarioPricers(today, scenarios), new double[scenarios.Length]);

        foreach (var (i, booked) in rows.OfType<Trade>().Index())
        {
            var trade = Varied(booked, i);
            var holding = new Holding(trade, today.Resolve(trade))
            {
                Payments = [new("premium", settings.Market(index).Index.Currency, date.AddDays(i), 1e4)],
            };
            Assert.Equal((5, "broken"), lanes.Value(holding, values));
            Assert.All(scenarios.Index(), scenario =>
                Assert.Equal(
                    scenario.Item.OrNull?.Npv(holding) ?? double.NaN,
                    values[scenario.Index],
                    1e-12 * trade.Notional
                )
            );
        }

        static Trade Varied(Trade trade, int i) =>
            (trade.Type, trade.Exercise, i % 3) switch
            {
                (TradeType.Swaption, ExerciseStyle.European, 0) => trade with { Direction = Direction.Straddle },
                (TradeType.Swaption or TradeType.Swap, _, 1) => trade with { Spread = 0.002 },
                _ => trade,
            };
    }
}
