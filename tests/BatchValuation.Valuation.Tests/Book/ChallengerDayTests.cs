using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Smiles;
using BatchValuation.Analytics.Volatility;
using BatchValuation.Valuation.Book;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Pnl;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Tests.Settings;
using BatchValuation.Valuation.Trades;
using static BatchValuation.Valuation.Tests.Day;

namespace BatchValuation.Valuation.Tests.Book;

public class ChallengerDayTests
{
    private const string FreeBoundary = """{ "Formula": "free-boundary", "Beta": 0.25 }""";

    private static readonly InputRow[] Small =
    [
        .. EurCurves,
        .. "1Y 2Y 5Y".Split().SelectMany(expiry => Smile(expiry, "2Y").Concat(Smile(expiry, "5Y"))),
    ];

    [Theory]
    [InlineData("""{ "Model": "local-vol", "Shift": 0.01 }""", "Engines.x.Shift: is not a setting")]
    [InlineData("""{ "Model": "lmm", "Factors": 0 }""", "Engines.x.Factors: 0 is not between")]
    [InlineData(
        """{ "Model": "lmm", "Factors": 1, "Decorrelation": 1 }""",
        "Engines.x.Decorrelation: is not a setting"
    )]
    [InlineData("""{ "Model": "lmm", "MeanReversion": 0.03 }""", "set Calibration to coterminal")]
    public void Read_BadEngine_IsRefusedByName(string engine, string fault) => AssertRefused(Engine(engine), fault);

    [Theory]
    [InlineData(""" "Shift": 0.03 """, "Sabr.Shift: free-boundary")]
    [InlineData(""" "Beta": 0.5 """, "Sabr.Beta: free-boundary needs a beta below 0.5")]
    [InlineData(""" "Beta": "backbone" """, "Sabr.Beta: backbone")]
    [InlineData(""" "Nodes": [{ "Expiry": "1Y", "Beta": 0.7 }] """, "Nodes[0].Beta: free-boundary")]
    public void Read_FreeBoundaryOutsideItsDomain_IsRefusedByName(string keys, string fault) =>
        AssertRefused(SmileSettingsTests.Sabr($$"""{ "Formula": "free-boundary", {{keys}} }"""), fault);

    [Fact]
    public void Results_FreeBoundaryOnThe2020Cube_FitsAll84Smiles()
    {
        var reference = Case.Reference("multi-curve");

        var results = (
            reference with
            {
                Data = reference.Data with { CapVols = [] },
                Settings = SmileSettingsTests.Sabr(FreeBoundary),
            }
        )
            .Day()
            .Markets.Results;

        Assert.Equal(
            84,
            results.Calibrations.Count(row =>
                row is { Status: FitStatus.Fitted, Formula: SabrFormula.FreeBoundary, Beta: 0.25 }
            )
        );
        Assert.Contains(results.Calibrations, row => row.Forward < 0);
        Assert.All(results.Fits.Where(fit => fit.Offset == 0), fit => Assert.Equal(fit.MarketVol, fit.ModelVol, 1e-12));
    }

    [Fact]
    public void Price_FreeBoundaryCube_IsSimulatedAsSuchAndRefusedByThePde()
    {
        var settings = $$"""
            { "Markets": { "{{Euribor}}": { "Sabr": {{FreeBoundary}} } }, "Routing": { "swaption": ["paths", "sabr", "pde"] },
              "Engines": { "paths": { "Model": "sabr", "Method": "monte-carlo", "Paths": 16384 }, "pde": { "Model": "sabr", "Method": "pde" } } }
            """;
        var trade = Swaption("T") with { Strike = 0.001 };

        var prices = Value(
            [
                .. Flat("EUR-ESTR", -0.004),
                .. Flat(Euribor, -0.002),
                .. Smile("1Y", "5Y"),
                trade,
                trade with
                {
                    TradeId = "U",
                    Engine = "sabr",
                },
            ],
            settings
        ).Book.Prices;

        Assert.Equal(prices[1].Npv!.Value, prices[0].Npv!.Value, 3 * prices[0].StdError!.Value);
        Assert.Equal(prices[3].Vega!.Value, prices[0].Vega);
        Assert.Contains("the pde method has no free boundary", prices[2].Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("local-vol", "multi-curve", null)]
    [InlineData("lmm", "multi-curve", null)]
    [InlineData("lmm", "swaptions", "lmm-no-caplets")]
    public void Price_ReferenceBookWithNoOtherKey_PricesEveryOptionAndStoresTheModel(
        string model,
        string name,
        string? warning
    )
    {
        var reference = Case.Reference(name);
        var settings = reference.Settings.Replace(
            "\"Engines\": {",
            $$""" "Risk": { "Sensitivities": false }, "Engines": { "x": { "Model": "{{model}}" },""",
            StringComparison.Ordinal
        );
        var options = reference.Trades.FindAll(t =>
            t is { Index: Euribor, Type: TradeType.Swaption or TradeType.Cap or TradeType.Floor }
        );
        var day = (reference with { Settings = settings }).Day();

        Assert.Empty(day.Price(options).Engines);
        var book = day.Price(options.ConvertAll(t => t with { Engine = "x" }));

        Assert.All(book.Prices, price => Assert.True(price.Status != PriceStatus.Failed, price.Message));
        Assert.NotEmpty(Assert.Single(book.Engines).Parameters);
        Assert.Equal(
            warning,
            book.Engines[0].Warnings.Select(w => w.Code.Name()).SingleOrDefault(code => code != "local-vol-arbitrage")
        );
        Assert.True(model != "lmm" || book.Engines[0].Parameters.Single(p => p.Parameter == "decay").RmseBp < 3);
    }

    [Theory]
    [InlineData(
        """{ "Model": "local-vol" }""",
        TradeType.CancellableSwap,
        Settlement.Physical,
        "a local vol is fitted to one rate"
    )]
    [InlineData(
        """{ "Model": "lmm", "Method": "monte-carlo" }""",
        TradeType.Swaption,
        Settlement.CashParYield,
        "cash-par-yield payoff"
    )]
    [InlineData("""{ "Model": "lmm" }""", TradeType.Cap, Settlement.Physical, "has no cap vols")]
    internal void Price_ProductThatTheModelCannotPrice_FailsByName(
        string engine,
        TradeType type,
        Settlement settlement,
        string cause
    )
    {
        var trade = Swaption("T") with { Engine = "x", Type = type, Settlement = settlement };
        trade = type == TradeType.Cap ? trade with { Direction = null, Expiry = null } : trade;

        Assert.Contains(cause, Value([.. Small, trade], Engine(engine)).Book.Of("T").Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""{ "Model": "local-vol" }""", false)]
    [InlineData("""{ "Model": "lmm", "Paths": 16384 }""", true)]
    public void Price_AsPrimary_HasThetaExplainAndScenariosWhateverTheThreads(string engine, bool withBermudans)
    {
        var settings = ValuationSettings.OverDefaults(Engine(engine, """, "Scenarios": { "up": { "VolBp": 10 } }"""));
        var trades = Enumerable
            .Range(0, 18)
            .Select(i =>
                Swaption($"T{i}") with
                {
                    Engine = "x",
                    Exercise = withBermudans && i == 17 ? ExerciseStyle.Bermudan : default,
                }
            )
            .ToList();
        var yesterday = new DayValuation(MarketData.From(Today, Small), settings);
        var data = yesterday.Markets.RolledTo(Today.AddDays(1));
        data = data with { SwaptionVols = [.. data.SwaptionVols.Select(q => q with { Vol = q.Vol + 1e-4 })] };

        var before = yesterday.Price(trades);
        var (one, two) = (Next(1), Next(2));

        Assert.Equal(one.Prices, two.Prices);
        Assert.DoesNotContain(one.Warnings, w => w.Code.Name().EndsWith("-failed", StringComparison.Ordinal));
        foreach (var (price, pnl, scenario) in before.Prices.Zip(one.Pnl, before.Scenarios))
        {
            Assert.Equal(price.Theta!.Value, pnl.Time!.Value, 1e-6);
            Assert.Equal(price.Vega!.Value, pnl.Vol!.Value, 0.1 * price.Vega.Value);
            Assert.Equal(10 * price.Vega.Value, scenario.Change!.Value, price.Vega.Value);
        }

        BookResults Next(int threads)
        {
            var previous = new EarlierRun(1, yesterday.Pricers);
            return new DayValuation(data, settings, previous).PriceSince(previous, trades, threads);
        }
    }

    [Fact]
    public void Price_BermudanOnItsExerciseDates_IsWorthTheBetterOfExercisingAndWaiting()
    {
        var deep = Swaption("deep") with
        {
            Engine = "x",
            Exercise = ExerciseStyle.Bermudan,
            Expiry = Today,
            Start = new(2024, 3, 18),
            Strike = -0.01,
        };
        Trade[] trades =
        [
            deep,
            deep with
            {
                TradeId = "far",
                Strike = 0.035,
            },
            deep with
            {
                TradeId = "last",
                Exercise = ExerciseStyle.European,
            },
            Swap("swap") with
            {
                Start = deep.Start,
                Strike = deep.Strike,
            },
            deep with
            {
                TradeId = "cancellable",
                Type = TradeType.CancellableSwap,
                Direction = Direction.Receiver,
            },
        ];

        var book = Value([.. Small, .. trades], Engine("""{ "Model": "lmm", "Paths": 2048 }""")).Book;

        Assert.All(["deep", "last"], id => Assert.Equal(book.Of("swap").Npv!.Value, book.Of(id).Npv!.Value, 1e-6));
        Assert.All(["deep", "last"], id => Assert.Equal(book.Of("swap").Dv01!.Value, book.Of(id).Dv01!.Value, 1e-6));
        Assert.Equal(0, book.Of("cancellable").Npv!.Value, 1e-6);
        Assert.True(book.Of("far") is { SwitchValue: > 0, Vega: > 0, Delta: > 0, Gamma: > 0 });
    }

    internal static string Engine(string engine, string more = "") =>
        $$"""{ "Engines": { "x": {{engine}} }{{more}} }""";

    private static void AssertRefused(string settings, string fault) =>
        Assert.Contains(
            fault,
            Assert.Throws<RefusedException>(() => ValuationSettings.OverDefaults(settings)).Message,
            StringComparison.Ordinal
        );
}
