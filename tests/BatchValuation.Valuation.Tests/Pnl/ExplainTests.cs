using BatchValuation.Analytics.Instruments;
using BatchValuation.Files.Synthetic;
using BatchValuation.Valuation.Book;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Pnl;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;
using static BatchValuation.Valuation.Tests.Day;

namespace BatchValuation.Valuation.Tests.Pnl;

public class ExplainTests
{
    private static readonly DateOnly Tomorrow = Today.AddDays(1);

    // Flat zero curves look the same whether they are held or rolled along their forwards.
    private static readonly List<InputRow> Market =
    [
        .. EurCurves,
        .. new Generator(ValuationSettings.OverDefaults().Market(Euribor), Today, Today, 1)
            .Rows()
            .Where(row => row is not CurveQuote),
    ];

    private static readonly Trade[] Book =
    [
        Swaption("swaption") with
        {
            Strike = 0.03,
        },
        Swaption("bermudan") with
        {
            Exercise = ExerciseStyle.Bermudan,
        },
        Swap("swap"),
        Swap("cap") with
        {
            Type = TradeType.Cap,
            Direction = null,
            Position = Position.Short,
        },
    ];

    [Fact]
    public void Explain_OnlyCurvesMove_HasNoVolOrSmile_AndRatesMatchTheDv01()
    {
        var (before, pnl, _) = Explain(row => row is CurveQuote q ? q with { Rate = q.Rate + 1e-4 } : row);

        Assert.All(pnl.Values, row =>
        {
            Assert.Equal((0, 0, 0, 0), (row.Vol, row.Smile, row.Cash, row.TradeChanges));
            Assert.Equal(before[row.TradeId].Theta!.Value, row.Time!.Value, 1e-8);
            Assert.Equal(before[row.TradeId].Dv01!.Value, row.Rates!.Value, 0.02 * Math.Abs(row.Rates.Value));
        });
    }

    [Fact]
    public void Explain_OnlyVolLevelsMove_HasNoRatesOrSmile()
    {
        var (before, pnl, _) = Explain(row =>
            row switch
            {
                SwaptionVol q => q with { Vol = q.Vol + 1e-4 },
                CapVol q => q with { Vol = q.Vol + 1e-4 },
                _ => row,
            }
        );

        Assert.All(pnl.Values, row =>
        {
            Assert.Equal(0, row.Rates!.Value, 1e-4);
            Assert.Equal(0, row.Smile!.Value, 1e-4);
            Assert.Equal(before[row.TradeId].Vega!.Value, row.Vol!.Value, 0.03 * Math.Abs(row.Vol.Value));
        });
    }

    [Fact]
    public void Explain_OnlyWingsMove_IsAllSmile()
    {
        var row = Explain(row => row is SwaptionVol { Offset: > 0 } q ? q with { Vol = q.Vol + 2e-4 } : row).Pnl[
            "swaption"
        ];

        Assert.Equal(0, row.Vol!.Value, 1e-4);
        Assert.InRange(row.Smile!.Value, 50, 500);
    }

    [Fact]
    public void Explain_CouponDay_ShowsCashAndNoLoss()
    {
        var bond = new Trade("bond", "B", TradeType.FixedBond, Euribor, 1e6, new(2023, 3, 15), new(2030, 3, 15))
        {
            Strike = 0.05,
        };

        var row = Explain(row => row, before: [bond], after: [bond]).Pnl["bond"];

        Assert.Equal(-50_000, row.Cash!.Value, 1e-8);
        Assert.InRange(row.Time!.Value, 60, 70);
        Assert.Equal(row.Time.Value, row.Profit!.Value, 1e-6);
        Assert.Equal(row.Time.Value - 50_000, row.Total!.Value, 1e-6);
    }

    [Fact]
    public void Explain_NewAmendedEndedAndExpired_AreTradeChangesOrCash()
    {
        var expiring = Swaption("physical") with { Expiry = Today, Start = new(2024, 3, 18), Strike = 0.01 };
        Trade[] kept = [expiring, expiring with { TradeId = "cash", Settlement = Settlement.CashPrice }];

        var (before, pnl, after) = Explain(
            row => row,
            [Swap("amended"), Swap("ended"), .. kept],
            [Swap("amended") with { Notional = 3e6 }, Swap("new"), .. kept]
        );

        Assert.Equal((after.Of("new").Npv, after.Of("new").Npv), (pnl["new"].Total, pnl["new"].TradeChanges));
        Assert.Equal((-before["ended"].Npv, -before["ended"].Npv), (pnl["ended"].Total, pnl["ended"].TradeChanges));
        Assert.Equal(after.Of("amended").Npv!.Value * 2 / 3, pnl["amended"].TradeChanges!.Value, 1e-8);
        Assert.Equal((-before["physical"].Npv, -before["cash"].Npv), (pnl["physical"].TradeChanges, pnl["cash"].Cash));
        Assert.All(pnl.Values, row => Assert.Equal(0, row.Unexplained!.Value, 1e-8));
    }

    [Fact]
    public void Explain_SettingsChanged_IsUnexplainedAndWarned()
    {
        var (_, pnl, after) = Explain(row => row, settings: """{ "Routing": { "swaption": ["atm"] } }""");

        var sameDay = Value([.. Market, Book[0], Book[0] with { TradeId = "atm", Engine = "atm" }]).Book;
        Assert.Equal(
            sameDay.Of("atm").Npv!.Value - sameDay.Of("swaption").Npv!.Value,
            pnl["swaption"].Unexplained!.Value,
            1e-8
        );
        Assert.Equal("swaption", Assert.Single(after.Warnings, w => w.Code.Name() == "unexplained-pnl").Subject);
    }

    [Fact]
    public void Explain_PriceThatFailed_HasNoTotal()
    {
        var row = Explain(row => row is CurveQuote { Curve: Euribor } q ? q with { Curve = "OTHER" } : row).Pnl["swap"];

        Assert.Equal((null, "it has no price today"), (row.Total, row.Message));
    }

    [Fact]
    public void Controls_WarnOnlyBeyondTheirThresholds()
    {
        const string Routing = """ "Routing": { "swaption": ["sabr", "atm"] } """;
        string[] codes = ["challenger-gap", "parameter-move", "price-move"];

        Assert.Equal(
            codes,
            Codes(
                $$"""{ {{Routing}}, "Controls": { "ChallengerBp": 0.01, "ChallengerShare": 0.001, "PriceMoveBp": 10, "AlphaMoveShare": 0.05 } }"""
            )
        );
        Assert.Empty(Codes($$"""{ {{Routing}}, "Controls": { "ChallengerShare": 0.5 } }"""));

        static IEnumerable<string> Codes(string settings)
        {
            var previous = new EarlierRun(
                1,
                new DayValuation(MarketData.From(Today, Market), ValuationSettings.OverDefaults(settings)).Pricers
            );
            var moved = Market.ConvertAll(row =>
                Redate(
                    row switch
                    {
                        SwaptionVol q => q with { Vol = 1.1 * q.Vol },
                        CurveQuote q => q with { Rate = q.Rate + 0.001 },
                        _ => row,
                    }
                )
            );
            var day = new DayValuation(
                MarketData.From(Tomorrow, moved),
                ValuationSettings.OverDefaults(settings),
                previous
            );
            return day.MarketResults(hasBook: true)
                .Warnings.Concat(day.PriceSince(previous, Book).Warnings)
                .Select(w => w.Code.Name())
                .Intersect(["challenger-gap", "parameter-move", "price-move", "unexplained-pnl"])
                .Order();
        }
    }

    [Fact]
    public void Scenarios_EqualFullRunsOnShockedQuotes()
    {
        const string Settings = """
            { "Scenarios": { "up": { "RatesBp": 100 }, "twist": { "RatesBp": { "2Y": -25, "20Y": 50 }, "Curves": ["EUR-EURIBOR-6M"] },
              "vol-up": { "VolBp": 10 }, "vol-down": { "VolScale": 0.8 }, "too-far": { "VolBp": -400 } } }
            """;
        (string Name, Func<InputRow, InputRow> Shock)[] expected =
        [
            ("up", row => row is CurveQuote q ? q with { Rate = q.Rate + 0.01 } : row),
            ("twist", row =>
                row is CurveQuote { Curve: Euribor } q
                    ? q with
                    {
                        Rate = q.Rate + (q.Tenor.Length.Years < 2 ? -0.0025 : 0.005),
                    }
                    : row
            ),
            ("vol-up", row => row switch
                {
                    SwaptionVol q => q with { Vol = q.Vol + 0.001 },
                    CapVol q => q with { Vol = q.Vol + 0.001 },
                    _ => row,
                }),
            ("vol-down", row => row switch
                {
                    SwaptionVol q => q with { Vol = q.Vol * 0.8 },
                    CapVol q => q with { Vol = q.Vol * 0.8 },
                    _ => row,
                }),
        ];

        var book = Value([.. Market, .. Book], Settings).Book;

        Assert.All(expected, scenario =>
            Assert.All(Value([.. Market.Select(scenario.Shock), .. Book]).Book.Prices, price =>
            {
                var row = book.Scenarios.Single(s => s.Scenario == scenario.Name && s.TradeId == price.TradeId);
                Assert.Equal(price.Npv!.Value, row.Npv!.Value, 1e-6);
                Assert.Equal(price.Npv.Value - book.Of(price.TradeId).Npv!.Value, row.Change!.Value, 1e-6);
            })
        );
        Assert.All(book.Scenarios.FindAll(s => s.Scenario == "too-far"), row =>
            Assert.Contains("below zero", row.Message)
        );
    }

    private static InputRow Redate(InputRow row) =>
        row switch
        {
            CurveQuote q => q with { Date = Tomorrow },
            SwaptionVol q => q with { Date = Tomorrow },
            CapVol q => q with { Date = Tomorrow },
            _ => row,
        };

    private static (Dictionary<string, PriceRow> Before, Dictionary<string, PnlRow> Pnl, BookResults After) Explain(
        Func<InputRow, InputRow> move,
        Trade[]? before = null,
        Trade[]? after = null,
        string settings = "{}"
    )
    {
        (before, after) = (before ?? Book, after ?? Book);
        var yesterday = new DayValuation(MarketData.From(Today, Market), ValuationSettings.OverDefaults());
        var prices = yesterday.Price(before).Prices.ToDictionary(p => p.TradeId);
        var earlier = new EarlierRun(1, yesterday.Pricers);
        var entries = after.UnionBy(before, trade => trade.TradeId).Select(Entry).ToList();

        var data = MarketData.From(Tomorrow, Market.ConvertAll(row => Redate(move(row))));
        var today = new DayValuation(data, ValuationSettings.OverDefaults(settings), earlier);
        var book = today.Price(new BookPart(entries, new ExerciseChecks()));
        return (prices, book.Pnl.ToDictionary(row => row.TradeId), book);

        BookEntry Entry(Trade trade)
        {
            var old = Array.Find(before, other => other.TradeId == trade.TradeId) is { } version
                ? new Booking(version)
                : null;
            var prior = new PriorValuation(earlier, old, prices.GetValueOrDefault(trade.TradeId)?.Npv ?? 0);
            if (!after.Contains(trade))
                return new BookEntry(null, prior, IsInBook: false) { Trade = trade };
            return BookEntry.Of(old?.Trade == trade ? old : new Booking(trade), prior);
        }
    }
}
