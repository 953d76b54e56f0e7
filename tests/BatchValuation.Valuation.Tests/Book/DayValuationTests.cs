using BatchValuation.Analytics;
using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Smiles;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Book;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;
using static BatchValuation.Valuation.Tests.Day;

namespace BatchValuation.Valuation.Tests.Book;

public class DayValuationTests
{
    private static readonly InputRow[] Market = [.. EurCurves, .. Smile("1Y", "5Y")];

    [Fact]
    public void Price_BadTrades_FailByNameAndStopNothing()
    {
        const string Settings = """{ "Engines": { "black": { "Model": "black", "Vol": 0.2, "Shift": 0.01 } } }""";
        (Trade Trade, string Cause)[] bad =
        [
            (Swap("curve", "EUR-EURIBOR-3M"), "curve EUR-EURIBOR-3M has no quotes for 2024-03-14"),
            (
                Swap("fixing") with
                {
                    Start = new(2023, 12, 18),
                    End = new(2028, 12, 18),
                },
                "the EUR-EURIBOR-6M fixing of 2023-12-14 is missing"
            ),
            (
                Swaption("shift") with
                {
                    Strike = -0.02,
                    Engine = "black",
                },
                "the strike -0.02 is not above minus the shift 0.01"
            ),
            (Swaption("engine") with { Engine = "nope" }, "no engine 'nope'"),
            (
                Swaption("refused") with
                {
                    Engine = "discounting",
                },
                "engine 'discounting' cannot price a European swaption"
            ),
            (Swap("index", "USD-LIBOR"), "no index 'USD-LIBOR'"),
            (Swap("terms") with { Direction = null }, "direction"),
            (Swap("vols") with { Type = TradeType.Cap }, "has no cap vols"),
        ];

        var book = Value([.. Market, .. bad.Select(b => b.Trade), Swaption("good")], Settings).Book;

        Assert.All(bad, b =>
        {
            Assert.Equal((PriceStatus.Failed, null), (book.Of(b.Trade.TradeId).Status, book.Of(b.Trade.TradeId).Npv));
            Assert.Contains(b.Cause, book.Of(b.Trade.TradeId).Message);
        });
        Assert.Equal((PriceStatus.Priced, bad.Length), (book.Of("good").Status, book.FailedTrades));
    }

    [Fact]
    public void Price_Routing_GivesAPrimaryAndChallengers_UnlessTheTradeNamesItsEngine()
    {
        var book = Value(
            [.. Market, Swaption("A"), Swaption("B") with { Engine = "atm" }],
            """{ "Routing": { "swaption": ["quoted", "sabr"] } }"""
        ).Book;

        Assert.Equal(
            [("A", "quoted", true), ("A", "sabr", false), ("B", "atm", true)],
            book.Prices.Select(p => (p.TradeId, p.Engine, p.Primary))
        );
    }

    [Fact]
    public void Price_QuotesEngine_IsLinearInStrikeBetweenQuotes()
    {
        var forward = Value([.. Market, Swaption("F")]).Book.Of("F").Forward!.Value;

        var book = Value([.. Market, Swaption("Q") with { Strike = forward + 0.0075, Engine = "quoted" }]).Book;

        Assert.Equal(0.00745, book.Of("Q").NormalVol!.Value, 1e-12);
    }

    [Fact]
    public void Price_ShortExpiredAndExpiring_FollowTheConventions()
    {
        var expiring = Swaption("expiring") with
        {
            Expiry = Today,
            Start = new(2024, 3, 18),
            End = new(2029, 3, 18),
            Strike = 0.01,
        };

        var book = Value([
            .. Market,
            Swaption("long"),
            Swaption("short") with
            {
                Position = Position.Short,
            },
            expiring,
            expiring with
            {
                TradeId = "swap",
                Type = TradeType.Swap,
                Expiry = null,
            },
            expiring with
            {
                TradeId = "expired",
                Expiry = Today.AddDays(-1),
            },
        ]).Book;

        Assert.Equal(-book.Of("long").Npv, book.Of("short").Npv);
        Assert.Equal(book.Of("swap").Npv!.Value, book.Of("expiring").Npv!.Value, 1e-8);
        Assert.Equal((PriceStatus.Expired, 0), (book.Of("expired").Status, book.Of("expired").Npv));
    }

    [Fact]
    public void Markets_QuotedForward_NeedsNoCurve_AndWarnsWhenFarFromOne()
    {
        var quotes = Smile("1Y", "5Y").Select(q => q with { Forward = 0.03 }).ToList();

        var alone = Value(quotes).Markets;
        var (beside, book) = Value([.. EurCurves, .. quotes, Swaption("T")]);

        Assert.Equal(
            (FitStatus.Fitted, 0.03),
            (alone.Calibrations.Single().Status, alone.Calibrations.Single().Forward)
        );
        Assert.Contains(beside.Warnings, w => w.Code.Name() == "forward-mismatch");
        Assert.InRange(book.Of("T").Forward!.Value, 0.025, 0.026);
    }

    [Fact]
    public void Markets_StrikeBelowTheShift_FailsThatSmileAlone()
    {
        const string Settings =
            """{ "Markets": { "EUR-EURIBOR-6M": { "Sabr": { "Formula": "hagan", "Beta": 0.5 } } } }""";
        var low = Smile("2Y", "5Y").First() with { Offset = -0.03 };

        var markets = Value([.. Market, .. Smile("2Y", "5Y"), low], Settings).Markets;

        Assert.Equal([FitStatus.Fitted, FitStatus.Failed], markets.Calibrations.Select(c => c.Status));
        Assert.Contains("not above minus the shift", markets.Calibrations[1].Message);
        Assert.Null(markets.Calibrations[1].Alpha);
    }

    [Fact]
    public void Markets_AtmMatrixOnly_WarnsOnceThatNuIsZero()
    {
        var markets = Value([
            .. EurCurves,
            .. Smile("1Y", "5Y").Concat(Smile("2Y", "5Y")).Where(q => q.Offset == 0),
        ]).Markets;

        Assert.All(markets.Calibrations, c =>
            Assert.Equal((FitStatus.Interpolated, 0.0, 0.007), (c.Status, c.Nu!.Value, c.Alpha!.Value))
        );
        Assert.Equal("no-smile", Assert.Single(markets.Warnings).Code.Name());
    }

    [Fact]
    public void Markets_VolsWithoutCurveOrIndex_AreStoredAsFailed()
    {
        var markets = Value([
            .. Smile("1Y", "5Y"),
            .. Smile("1Y", "5Y", "XYZ"),
            new CapVol(Today, Euribor, Tenor.Parse("5Y"), 0.02, VolType.Normal, 0.007),
        ]).Markets;

        Assert.Equal(3, markets.FailedSmiles);
        Assert.Contains(markets.Calibrations, c => c.Index == "XYZ" && c.Message!.Contains("no index 'XYZ'"));
    }

    [Fact]
    public void Markets_CapQuoteWithNegativeForwardVariance_IsReportedAndLeftOut()
    {
        var caps = new[] { ("2Y", 0.009), ("3Y", 0.002), ("5Y", 0.009) }.Select(q => new CapVol(
            Today,
            Euribor,
            Tenor.Parse(q.Item1),
            0.025,
            VolType.Normal,
            q.Item2
        ));
        var cap = Swap("C") with
        {
            Type = TradeType.Cap,
            Direction = null,
            Start = new(2024, 9, 18),
            End = new(2029, 3, 18),
            Engine = "quoted",
        };

        var (markets, book) = Value(
            [.. EurCurves, .. caps, cap],
            """{ "Markets": { "EUR-EURIBOR-6M": { "Sabr": { "Outliers": "warn" } } } }"""
        );

        Assert.Contains(markets.Warnings, w =>
            w is { Code: WarningCode.CapQuoteLeftOut, Subject: "EUR-EURIBOR-6M cap 3Y 2.5%" }
        );
        Assert.Equal(0.009, book.Of("C").NormalVol!.Value, 1e-12);
    }

    [Fact]
    public void Price_AnyOrderAndThreads_GivesTheSameBits()
    {
        var random = new Random(11);
        InputRow[] rows =
        [
            .. Market,
            .. Smile("5Y", "5Y"),
            .. Smile("1Y", "10Y"),
            Quote(Euribor, CurveInstrumentType.Zero, "5Y", 0.03),
        ];
        var trades = Enumerable
            .Range(0, 200)
            .Select(i =>
                Swaption($"T{i}") with
                {
                    Strike = 0.05 * random.NextDouble(),
                    End = new(2027 + random.Next(12), 3, 18),
                }
            )
            .ToList();
        var first = new DayValuation(MarketData.From(Today, rows), ValuationSettings.OverDefaults()).Price(trades);

        random.Shuffle(rows);
        var second = new DayValuation(MarketData.From(Today, rows), ValuationSettings.OverDefaults()).Price(
            trades,
            threads: 4
        );

        Assert.Equal(first.Prices, second.Prices);
    }
}
