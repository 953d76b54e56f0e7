using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Book;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Tests.Book;

public class ShortRateDayTests
{
    private const string Index = "EUR-EURIBOR-6M";

    private static readonly DateOnly Date = new(2020, 1, 16);

    private static readonly Trade Bermudan = new(
        "B",
        "RATES",
        TradeType.Swaption,
        Index,
        1e6,
        new(2022, 1, 20),
        new(2030, 1, 20)
    )
    {
        Direction = Direction.Receiver,
        Strike = 0.006,
        Expiry = new(2022, 1, 18),
        Exercise = ExerciseStyle.Bermudan,
    };

    [Fact]
    public void Price_ReferenceBook_IsWithinToleranceWithoutWarnings()
    {
        var results = Day(File.ReadAllText(Repository.Data("short-rate/config.json")), withVols: false)
            .Price(ReferenceTrades());
        var expected = Csv.Read(Repository.Data("short-rate/expected-prices.csv"));
        Assert.Equal(48, results.Prices.Count);
        Assert.All(expected.Zip(results.Prices), pair =>
        {
            var (row, price) = pair;
            Assert.Equal((row["trade_id"], row["engine"], null), (price.TradeId, price.Engine, price.Message));
            Assert.Equal(row.Number("npv"), price.Npv!.Value, row.Number("tolerance"));

            // Far enough inside the tolerance that another seed would pass too.
            Assert.Equal(
                row["engine"].EndsWith("monte-carlo", StringComparison.Ordinal),
                price.StdError < row.Number("tolerance") / 4
            );
        });
    }

    [Fact]
    public void Price_Simulation_DependsOnNeitherThreadsNorNeighbours()
    {
        const string Settings =
            """{ "Engines": { "hw": { "Model": "hull-white", "Method": "monte-carlo", "MeanReversion": 0.03, "Paths": 1000 } } }""";
        var trades = Enumerable.Range(0, 40).Select(i => Bermudan with { TradeId = $"B{i}" }).ToList();
        var prices = Day(Settings).Price(trades).Prices;
        Assert.Equal(
            prices,
            Day(Settings).Price([.. Enumerable.Reverse(trades)], threads: 4).Prices.AsEnumerable().Reverse()
        );
        Assert.Equal(40, prices.DistinctBy(price => price.Npv).Count());
    }

    [Fact]
    public void Price_DefaultSettings_CalibrateABermudanAndStoreItsParameters()
    {
        var results = Day().Price([Bermudan, Bermudan with { TradeId = "S", Position = Position.Short }]);
        var (bought, sold) = (results.Prices[0], results.Prices[1]);
        Assert.Equal(("hw", PriceStatus.Priced), (bought.Engine, bought.Status));
        Assert.True(bought.SwitchValue > 0 && bought.DearestEuropean > 0);
        Assert.Equal(
            (-bought.Npv, -bought.DearestEuropean, -bought.SwitchValue),
            (sold.Npv, sold.DearestEuropean, sold.SwitchValue)
        );
        Assert.Equal(
            8,
            results.Parameters.Count(p => p is { TradeId: "B", Parameter: "sigma", Until: not null, RmseBp: < 0.01 })
        );
        Assert.Contains(Assert.Single(results.Engines).Parameters, p =>
            p is { Parameter: "mean_reversion", Value: 0.03, RmseBp: null }
        );
        Assert.Empty(results.Warnings);
    }

    [Theory]
    [InlineData("european")]
    [InlineData("bermudan")]
    public void Price_CancellableSwap_IsTheSwapPlusTheOppositeSwaption(string exercise)
    {
        var option = Bermudan with { Exercise = EnumNames.Parse<ExerciseStyle>(exercise) };
        var cancellable = option with
        {
            Type = TradeType.CancellableSwap,
            Direction = Direction.Payer,
            Start = new(2020, 1, 20),
        };
        var swap = cancellable with { Type = TradeType.Swap, Expiry = null, Exercise = default };
        var prices = Day().Price([cancellable, swap, option]).Prices;
        Assert.Equal(prices[1].Npv!.Value + prices[2].Npv!.Value, prices[0].Npv!.Value, 1.0);
    }

    [Fact]
    public void Price_ConstantVolatility_FitsNothingPerTrade()
    {
        var results = Day("""{ "Engines": { "hw": { "Model": "hull-white", "Volatility": "constant" } } }""")
            .Price([Bermudan]);
        Assert.Empty(results.Parameters);
        Assert.Equal(
            ["mean_reversion", "sigma"],
            Assert.Single(results.Engines).Parameters.Where(p => p.RmseBp > 0).Select(p => p.Parameter)
        );
    }

    [Theory]
    [InlineData(
        """{ "Model": "black", "Vol": 0.2, "Shift": 0.03 }""",
        "swaption",
        "engine 'x' cannot price a Bermudan swaption"
    )]
    [InlineData("""{ "Model": "sabr" }""", "cancellable-swap", "engine 'x' cannot price a cancellable swap")]
    [InlineData("""{ "Model": "discounting" }""", "cancellable-swap", "engine 'x' cannot price a cancellable swap")]
    [InlineData(
        """{ "Model": "hull-white", "Method": "jamshidian" }""",
        "swaption",
        "engine 'x' cannot price a Bermudan swaption"
    )]
    [InlineData("""{ "Model": "cir" }""", "swaption", "CIR cannot be fitted to EUR-ESTR")]
    public void Price_UnsuitableEngine_FailsByName(string engine, string type, string cause)
    {
        var trade = Bermudan with { Type = EnumNames.Parse<TradeType>(type), Engine = "x" };
        var price = Assert.Single(Day($$"""{ "Engines": { "x": {{engine}} } }""").Price([trade]).Prices);
        Assert.Equal((PriceStatus.Failed, null), (price.Status, price.Npv));
        Assert.StartsWith(cause, price.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(""" "Model": "hull-white", "LongTermMean": 0.03 """, "LongTermMean")]
    [InlineData(""" "Model": "hull-white", "Sigma": 0.58 """, "Sigma")]
    [InlineData(""" "Model": "hull-white", "Sigma": 0.01, "Volatility": "piecewise" """, "Volatility")]
    [InlineData(""" "Model": "hull-white", "Method": "tree", "Paths": 5000 """, "Paths")]
    [InlineData(""" "Model": "hull-white", "Method": "lattice", "Paths": 5000 """, "Method")]
    [InlineData(""" "Model": "vasicek", "Method": "monte-carlo", "Scheme": "heun" """, "Scheme")]
    [InlineData(""" "Model": "vasicek", "MeanReversion": -0.1 """, "MeanReversion")]
    [InlineData(""" "Model": "cir", "InitialRate": -0.005 """, "InitialRate")]
    public void Settings_BadKey_IsRefusedByName(string keys, string key) =>
        Assert.Contains(
            $"Engines.x.{key}:",
            Assert
                .Throws<RefusedException>(() =>
                    ValuationSettings.OverDefaults($$"""{ "Engines": { "x": { {{keys}} } } }""")
                )
                .Message,
            StringComparison.Ordinal
        );

    private static DayValuation Day(string settings = "{}", bool withVols = true)
    {
        var curves = Rows("short-rate/input/curves.csv")
            .Select(row => new CurveQuote(
                Date,
                row["curve"],
                CurveInstrumentType.Zero,
                CurveTerm.Parse(row["tenor"]),
                row.Number("rate_pct") / 100
            ));
        var fixings = Rows("short-rate/input/fixings.csv")
            .Select(row => new Fixing(row.Date("date"), row["index"], row.Number("rate_pct") / 100));
        var vols = Rows("swaptions/input/swaption-vols.csv")
            .Where(_ => withVols)
            .Select(row => new SwaptionVol(
                Date,
                Index,
                Tenor.Parse(row["expiry"]),
                Tenor.Parse(row["tenor"]),
                row.Number("offset_bp") / 1e4,
                null,
                VolType.Normal,
                row.Number("vol_bp") / 1e4
            ));
        return new DayValuation(
            MarketData.From(Date, [.. curves, .. fixings, .. vols]),
            ValuationSettings.OverDefaults(settings)
        );
    }

    private static List<Trade> ReferenceTrades() =>
        Rows("short-rate/input/trades.csv")
            .ConvertAll(row => new Trade(
                row["trade_id"],
                row["book"],
                TradeType.Swaption,
                row["index"],
                row.Number("notional"),
                row.Date("start"),
                row.Date("end")
            )
            {
                Position = EnumNames.Parse<Position>(row["position"]),
                Direction = EnumNames.Parse<Direction>(row["direction"]),
                Strike = row.Number("strike_pct") / 100,
                Expiry = row.Date("expiry"),
                Exercise = EnumNames.Parse<ExerciseStyle>(row["exercise"]),
                NotionalStep = row["notional_step"].Length == 0 ? 0 : row.Number("notional_step"),
                Engine = row["engine"],
            });

    private static List<CsvRow> Rows(string path) => Csv.Read(Repository.Data(path));
}
