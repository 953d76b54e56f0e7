using BatchValuation.Analytics.Smiles;
using BatchValuation.Analytics.Volatility;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Tests.Settings;

public class SettingsTests
{
    [Theory]
    [InlineData("""{ "Markts": {} }""", "Markts: is not a setting")]
    [InlineData(
        """{ "Markets": { "EUR-EURIBOR-6M": { "Sabr": { "Bta": 1 } } } }""",
        "Markets.EUR-EURIBOR-6M.Sabr.Bta: is not a setting"
    )]
    [InlineData(
        """{ "Markets": { "EUR-EURIBOR-6M": { "Sabr": { "Beta": 1.5 } } } }""",
        "Sabr.Beta: 1.5 is not between 0 and 1"
    )]
    [InlineData("""{ "Markets": { "EUR-EURIBOR-6M": { "Sabr": { "Shift": 3 } } } }""", "1% is 0.01")]
    [InlineData(
        """{ "Markets": { "EUR-EURIBOR-6M": { "Sabr": { "Formula": "haagan" } } } }""",
        "'haagan' is not one of normal, hagan, obloj"
    )]
    [InlineData("""{ "Markets": { "EUR-LIBOR": {} } }""", "Markets.EUR-LIBOR: is not a setting")]
    [InlineData("""{ "Engines": { "x": { "Model": "heston" } } }""", "Engines.x.Model: 'heston' is not one of")]
    [InlineData("""{ "Engines": { "x": { "Model": "bachelier" } } }""", "Engines.x.Vol: is required")]
    [InlineData(
        """{ "Engines": { "x": { "Model": "bachelier", "Vol": 47.1 } } }""",
        "Engines.x.Vol: 47.1 is not between"
    )]
    [InlineData(
        """{ "Engines": { "x": { "Model": "bachelier", "Vol": "atm", "Shift": 0.01 } } }""",
        "Engines.x.Shift: is not a setting"
    )]
    [InlineData("""{ "Routing": { "swaption": ["sabre"] } }""", "Routing.swaption[0]: 'sabre' is not one of")]
    [InlineData("""{ "Routing": { "swaption": "sabr" } }""", "Routing.swaption: must be a list")]
    [InlineData("""{ "Routing": { "swaption": ["sabr", "sabr"] } }""", "names an engine twice")]
    [InlineData("""{ "Routing": { "swoption": [] } }""", "Routing.swoption: is not a setting")]
    [InlineData("""{ "Calendars": { "Londn": { "Holidays": [] } } }""", "Calendars.Londn.Base: is required")]
    [InlineData(
        """{ "Calendars": { "London": { "Holidays": ["1/2/2030"] } } }""",
        "Holidays[0]: '1/2/2030' is not a date"
    )]
    [InlineData("""{ "Indices": { "X": { "Currency": "USD" } } }""", "Markets.X.DiscountCurve: is required")]
    [InlineData("""{ "Routing": {}, "routing": {} }""", "twice")]
    [InlineData("""{ "Routing": """, "not valid JSON")]
    public void OverDefaults_BadSetting_IsRefusedByName(string json, string expected) =>
        Assert.Contains(expected, Assert.Throws<RefusedException>(() => ValuationSettings.OverDefaults(json)).Message);

    [Fact]
    public void OverDefaults_SectionsMerge_ButListsAndEnginesReplace()
    {
        var settings = ValuationSettings.OverDefaults(
            """
            { "Markets": { "EUR-EURIBOR-6M": { "Sabr": { "Method": "free" } } },
              "Engines": { "atm": { "Model": "sabr" } }, "Routing": { "swaption": ["atm"] } }
            """
        );

        var market = settings.Market(Day.Euribor);
        Assert.Equal(
            ("EUR-ESTR", SabrFormula.Normal, SabrMethod.Free),
            (market.DiscountCurve, market.Sabr.Formula, market.Sabr.Method)
        );
        Assert.Equal(["atm"], settings.Routing.EnginesFor(Day.Swaption("T")).Select(e => e.Name));
    }

    [Fact]
    public void Json_SameSettingsSpeltOtherwise_IsTheSame()
    {
        var one = ValuationSettings.OverDefaults(
            """{ "Engines": { "b": { "Model": "black", "Vol": 0.20, "Shift": 1e-2 } } }"""
        );
        var other = ValuationSettings.OverDefaults(
            """{ /* note */ "Engines": { "b": { "Shift": 0.01, "Vol": 0.2, "Model": "black", } } }"""
        );

        Assert.Equal(one.Json, other.Json);
        Assert.Equal(one.Json, ValuationSettings.FromStored(one.Json).Json);
        Assert.NotEqual(one.Json, ValuationSettings.OverDefaults().Json);
    }

    [Fact]
    public void Indices_AddedWithOwnHoliday_ShiftsThePayment()
    {
        const string Settings = """
            { "Calendars": { "Zurich": { "Base": "weekends", "Holidays": ["2030-03-18", "2030-03-19"] } },
              "Indices": { "CHF-SARON": { "Currency": "CHF", "Calendar": "Zurich", "Kind": "overnight", "SpotLag": 0, "PaymentLag": 0,
                "FloatingTenor": "1Y", "FloatingDayCount": "Act/360", "FixedTenor": "1Y", "FixedDayCount": "Act/360" } },
              "Markets": { "CHF-SARON": { "DiscountCurve": "CHF", "ForwardCurve": "CHF" } } }
            """;
        var bond = new Trade("Z", "B", TradeType.ZeroBond, "CHF-SARON", 1e6, new(2024, 3, 18), new(2030, 3, 18));

        var price = Day.Value([.. Day.Flat("CHF", 0.01), bond], Settings).Book.Of("Z");

        Assert.Equal("CHF", price.Currency);
        Assert.Equal(
            1e6 * Math.Exp(-0.01 * (new DateOnly(2030, 3, 20).DayNumber - Day.Today.DayNumber) / 365),
            price.Npv!.Value,
            1e-6
        );
    }

    [Fact]
    public void Calendars_HolidayAddedToABuiltInOne_ReachesItsIndices()
    {
        var index = ValuationSettings
            .OverDefaults("""{ "Calendars": { "London": { "Holidays": ["2024-03-14"] } } }""")
            .Market("GBP-SONIA")
            .Index;

        Assert.False(index.Calendar.IsBusinessDay(new(2024, 3, 14)));
        Assert.False(index.Calendar.IsBusinessDay(new(2024, 3, 29)));
        Assert.Equal(new DateOnly(2024, 3, 13), index.Spot(new(2024, 3, 13)));
    }
}
