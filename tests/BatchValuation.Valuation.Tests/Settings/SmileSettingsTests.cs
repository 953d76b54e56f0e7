using BatchValuation.Analytics;
using BatchValuation.Analytics.Smiles;
using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;
using static BatchValuation.Valuation.Tests.Day;

namespace BatchValuation.Valuation.Tests.Settings;

public class SmileSettingsTests
{
    [Theory]
    [InlineData("""{ "Beta": "guess" }""", "Sabr.Beta: 'guess' is not a number, fit or backbone")]
    [InlineData("""{ "Nodes": [{ "Formula": "hagan" }] }""", "Nodes[0].Formula: is not a setting")]
    [InlineData("""{ "Nodes": [{ "FromTenor": "5Y", "ToTenor": "2Y" }] }""", "ToTenor: lies before FromTenor")]
    [InlineData("""{ "Backbone": { "Days": 5 } }""", "FewestDays: 10 days do not fit")]
    public void Read_BadValue_IsRefusedByName(string sabr, string fault) =>
        Assert.Contains(
            fault,
            Assert.Throws<RefusedException>(() => ValuationSettings.OverDefaults(Sabr(sabr))).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Results_RulesByNode_ApplyInOrderAndEachNodeIsPricedOnItsOwnFit()
    {
        var settings = ValuationSettings.OverDefaults(
            Sabr(
                """
                { "Formula": "hagan", "Beta": 0.2, "Shift": 0.01, "Nodes": [
                  { "FromExpiry": "2Y", "Beta": 0.7, "Method": "free" }, { "Expiry": "5Y", "ToTenor": "5Y", "Shift": 0.03, "Beta": 1 } ] }
                """
            )
        );
        var markets = new DayMarkets(
            MarketData.From(Today, [.. EurCurves, .. Smile("1Y", "5Y"), .. Smile("5Y", "5Y"), .. Smile("5Y", "10Y")]),
            settings
        );

        Assert.Equal(
            [(0.2, 0.01, SabrMethod.PinAtm), (1, 0.03, SabrMethod.Free), (0.7, 0.01, SabrMethod.Free)],
            markets.Results.Calibrations.Select(row => (row.Beta!.Value, row.Shift!.Value, row.Method!.Value))
        );
        var cube = markets[Euribor].Swaptions.Value;
        Assert.All(cube.Nodes, node =>
            Assert.Equal(
                node.VolAt(0.02)!.Value,
                cube.SabrVol(
                    new OptionPoint(node.Smile.ExpiryYears, node.Smile.Tenor.Years, node.Smile.Forward, 0.02)
                ).Value,
                1e-10
            )
        );
    }

    [Theory]
    [InlineData("{}", false, "good", null)]
    [InlineData("""{ "MaxRmseBp": 0.01 }""", false, "poor-fit", "poor-fit")]
    [InlineData("{}", true, "on-bound", "parameter-on-bound")]
    public void Results_FitBeyondTheLimitOrOnABound_IsFlagged(string sabr, bool frown, string quality, string? code)
    {
        var (results, _) = Value(
            [
                .. EurCurves,
                .. Smile("1Y", "5Y")
                    .Select(q =>
                        frown
                            ? q with
                            {
                                Vol = 0.007 + (0.05 * q.Offset!.Value) - (q.Offset.Value * q.Offset.Value),
                            }
                            : q
                    ),
            ],
            Sabr(sabr)
        );
        Assert.Equal(
            (quality, code),
            (results.Calibrations[0].Quality!.Value.Name(), results.Warnings.SingleOrDefault()?.Code.Name())
        );
    }

    [Theory]
    [InlineData("normal", VolType.Normal, 0.6, 30, 0.6, null)]
    [InlineData("hagan", VolType.ShiftedLognormal, 0.35, 30, 0.35, null)]
    [InlineData("normal", VolType.Normal, -0.4, 30, 0, "backbone-out-of-range")]
    [InlineData("normal", VolType.Normal, 0.6, 9, 0.25, "no-backbone")]
    internal void Results_Backbone_GivesTheBetaThatMadeTheHistory(
        string formula,
        VolType type,
        double made,
        int days,
        double beta,
        string? code
    )
    {
        // One day holds a typo, and the days beyond the window and after today follow another law.
        var history = Enumerable
            .Range(1, days)
            .Concat([-1, 120])
            .Select(back =>
            {
                var level = 0.035 + (0.004 * Math.Sin(back));
                var vol =
                    0.007
                    * Math.Pow(level / 0.035, made)
                    * (back is 5 or -1 or 120 ? 0.5 : 1)
                    / (type == VolType.Normal ? 1 : level);
                return Smile("1Y", "5Y").Single(q => q.Offset == 0) with
                {
                    Date = Today.AddDays(-back),
                    Forward = level - 0.01,
                    VolType = type,
                    Vol = vol,
                    Shift = 0.01,
                };
            });
        var settings = ValuationSettings.OverDefaults(
            Sabr(
                $$"""{ "Formula": "{{formula}}", "Beta": "backbone", "Shift": 0.01, "Backbone": { "FallbackBeta": 0.25 } }"""
            )
        );
        var markets = new DayMarkets(
            MarketData.From(Today, [.. EurCurves, .. Smile("1Y", "5Y"), .. history]),
            settings
        );

        MarketData[] shifted =
        [
            markets.Data,
            markets.RolledTo(Today.AddDays(40)),
            new ScenarioQuotes(new Scenario("up", [(0, 0.01)], null, 2, 0)).Apply(markets),
        ];
        Assert.All(shifted, data =>
            Assert.Equal(beta, new DayMarkets(data, settings).Results.Calibrations[0].Beta!.Value, 1e-10)
        );
        Assert.Equal(code, markets.Results.Warnings.SingleOrDefault()?.Code.Name());
    }

    [Theory]
    [InlineData("sabr", 0.001, true)]
    [InlineData("sabr", 0.025, false)]
    [InlineData("pde", 0.001, false)]
    public void Price_StrikeWhereTheDensityIsNegative_Warns(string engine, double strike, bool warns)
    {
        var smile = Smile("20Y", "5Y").Select(q => q with { Vol = 0.7 * q.Vol });
        var trade = Swaption("T") with
        {
            Expiry = new(2044, 3, 14),
            Start = new(2044, 3, 16),
            End = new(2049, 3, 16),
            Strike = strike,
            Engine = engine,
        };

        var (results, book) = Value([.. EurCurves, .. smile, trade], Sabr("""{ "Formula": "hagan", "Beta": 0.5 }"""));

        Assert.InRange(results.Calibrations[0].NegativeDensityBelow!.Value, 0.001, 0.025);
        Assert.Equal(
            (PriceStatus.Priced, warns),
            (book.Of("T").Status, book.Warnings.Any(w => w is { Code: WarningCode.NegativeDensity, Subject: "T" }))
        );
    }

    // Over a year the expansion is all but exact, so the three methods must agree.
    [Theory]
    [InlineData(TradeType.Swaption)]
    [InlineData(TradeType.Cap)]
    internal void Price_ShortExpiry_IsTheSameByEveryMethod(TradeType type)
    {
        var caps = Smile("1Y", "5Y")
            .Select(q => new CapVol(Today, Euribor, Tenor.Parse("2Y"), 0.025 + q.Offset, q.VolType, q.Vol));
        var trade =
            type == TradeType.Swaption
                ? Swaption("T")
                : Swap("T") with
                {
                    Type = type,
                    Direction = null,
                    Start = new(2024, 9, 18),
                    End = new(2025, 9, 18),
                };
        string[] engines = ["sabr", "pde", "mc"];

        var (_, book) = Value(
            [
                .. EurCurves,
                .. Smile("1Y", "5Y"),
                .. caps,
                .. engines.Select(e => trade with { TradeId = e, Engine = e, Strike = 0.027 }),
            ],
            Sabr("{}")
        );

        var (formula, mc) = (book.Of("sabr").Npv!.Value, book.Of("mc"));
        Assert.Equal(formula, book.Of("pde").Npv!.Value, 0.005 * formula);
        Assert.Equal(formula, mc.Npv!.Value, (3 * mc.StdError!.Value) + (0.005 * formula));
        Assert.InRange(mc.StdError.Value / formula, 1e-4, 1e-2);
        Assert.Equal((book.Of("pde").Dv01, book.Of("pde").Vega), (mc.Dv01, mc.Vega));
    }

    internal static string Sabr(string json) =>
        $$"""
            { "Markets": { "{{Euribor}}": { "Sabr": {{json}} } },
              "Engines": { "pde": { "Model": "sabr", "Method": "pde" }, "mc": { "Model": "sabr", "Method": "monte-carlo" } } }
            """;
}
