using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Tests.Markets;

/// <summary>A market without vol quotes of its own, whose forwards lie 50 bp below the lender's.</summary>
public class BorrowedVolTests
{
    private const string Lender = "EUR-EURIBOR-6M";
    private const string Borrower = "EUR-EURIBOR-3M";
    private const string Borrowing = $$"""
        "Markets": { "{{Borrower}}": { "SwaptionVolsFrom": "{{Lender}}", "CapVolsFrom": "{{Lender}}" } }
        """;

    private static readonly List<Trade> Trades =
    [
        new("S", "S", TradeType.Swaption, Borrower, 1e6, new(2025, 3, 18), new(2030, 3, 18))
        {
            Direction = Direction.Payer,
            Strike = 0.027,
            Expiry = new(2025, 3, 14),
        },
        new("C", "C", TradeType.Cap, Borrower, 1e6, new(2025, 3, 18), new(2028, 3, 18)) { Strike = 0.027 },
    ];

    [Fact]
    public void Options_TakeTheLendersVols_OnTheirOwnForwards()
    {
        var market = new Case(Quotes(Day.Today, 0), Trades, $"{{ {Borrowing} }}");

        var prices = market.Prices();

        Assert.Equal(0.008, prices["S"].NormalVol!.Value, 1e-9);
        Assert.Equal(0.007, prices["C"].NormalVol!.Value, 1e-9);
        Assert.All(prices.Values, price => Assert.Equal(0.025, price.Forward!.Value, 5e-4));
        market.AssertVega();
    }

    [Fact]
    public void Options_WithoutTheSetting_FailForWantOfVols() =>
        Assert.All(new Case(Quotes(Day.Today, 0), Trades, "{}").Prices().Values, price =>
            Assert.Equal((PriceStatus.Failed, true), (price.Status, price.Message!.Contains(Borrower)))
        );

    [Fact]
    public void ValueAtRisk_MovesThemWithTheLendersVols()
    {
        var (today, before) = (Quotes(Day.Today, 0), Quotes(Day.Today.AddDays(-1), -5e-4));
        var history = today with
        {
            History = new(Day.Today, before.Curves, before.SwaptionVols, []),
            HistoryCapVols = before.CapVols,
        };
        var market = new Case(history, Trades, $$"""{ "Var": { "Days": 1 }, {{Borrowing}} }""");

        var parts = market.Day().Price(Trades).VarParts;

        var (now, then) = (market.Prices(), (market with { Data = Quotes(Day.Today, 5e-4) }).Prices());
        Assert.Equal(2, parts.Count);
        Assert.All(parts, part =>
            Assert.Equal(
                (then[part.Book].Npv - now[part.Book].Npv)!.Value,
                part.Amounts.Single() / VarPartRow.Units,
                0.01
            )
        );
    }

    private static MarketData Quotes(DateOnly date, double rise) =>
        new(
            date,
            [Zero(date, "EUR-ESTR", 0.02), Zero(date, Lender, 0.03), Zero(date, Borrower, 0.025)],
            [new(date, Lender, Tenor.Parse("1Y"), Tenor.Parse("5Y"), 0, null, VolType.Normal, 0.008 + rise)],
            [new(date, Lender, Tenor.Parse("5Y"), null, VolType.Normal, 0.007 + rise)],
            []
        );

    private static CurveQuote Zero(DateOnly date, string curve, double rate) =>
        new(date, curve, CurveInstrumentType.Zero, CurveTerm.Parse("10Y"), rate);
}
