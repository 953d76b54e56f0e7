using BatchValuation.Analytics.Caplets;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Time;
using BatchValuation.Files;
using BatchValuation.Files.Import;
using BatchValuation.Valuation.Book;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Tests.Pricing;

public class ResidualTests
{
    private const string Formula = """ "Formula": "obloj", "Beta": 0.5, "Shift": 0.03 """;
    private static readonly DateOnly Date = new(2020, 1, 16);
    private static readonly DateOnly Spot = new(2020, 1, 20);

    [Theory]
    [InlineData("")]
    [InlineData(Formula)]
    public void Residuals_ReturnEveryQuoteOfThe2020Market(string sabr)
    {
        var market = Sample(sabr, residuals: true);
        var day = market.Day();
        var quoted = Quoted(day).ToList();

        var prices = day.Price([.. quoted.Select(q => q.Trade)]);
        Assert.All(quoted.Zip(prices.Prices), pair =>
            Assert.Equal(pair.First.Vol, pair.Second.NormalVol!.Value, 0.01e-4)
        );
        Assert.DoesNotContain(prices.Warnings.Concat(prices.Engines.SelectMany(e => e.Warnings)), w =>
            w.Code.Name() is "quote-gap" or "cap-not-returned"
        );
    }

    [Fact]
    public void Fit_ThatMissesAQuoteInMoney_StoresTheGap_AndWarnsOfTheTrade()
    {
        var day = Sample("", residuals: false).Day();
        var quoted = Quoted(day).ToList();
        var book = day.Price([.. quoted.Select(q => q.Trade)]);

        Assert.All(quoted.Zip(book.Prices), pair =>
        {
            var ((trade, vol), price) = pair;
            var flat = new DayValuation(
                day.Markets.Data,
                ValuationSettings.OverDefaults(Settings("", $$"""{ "Model": "bachelier", "Vol": {{vol}} }"""))
            );
            var gap = price.Npv!.Value - flat.Pricers.Npv(trade, flat.Pricers.Resolve(trade));
            Assert.Equal(gap, price.QuoteGap!.Value, 1.0);
            Assert.Equal(
                Math.Abs(gap) > Math.Max(500, 0.03 * price.Npv.Value),
                book.Warnings.Exists(w => w.Code.Name() == "quote-gap" && w.Subject == trade.TradeId)
            );
            if (trade.Type != TradeType.Swaption)
            {
                Assert.Contains(day.Markets.Results.CapFits, fit =>
                    fit.Strike == trade.Strike && Math.Abs((100 * fit.MissBp!.Value) - gap) < 1
                );
            }
        });
        Assert.Contains(book.Warnings, w => w.Code.Name() == "quote-gap");
    }

    [Theory]
    [InlineData("")]
    [InlineData(Formula)]
    public void Residuals_Risk_AgreesWithFullReruns(string sabr)
    {
        var market = Sample(sabr, residuals: true);
        var cap = new Trade("cap", "B", TradeType.Cap, Day.Euribor, 1e7, new(2021, 3, 10), new(2031, 3, 10))
        {
            Strike = 0.0021,
        };
        var swaption = new Trade(
            "quoted",
            "B",
            TradeType.Swaption,
            Day.Euribor,
            1e7,
            new(2025, 1, 20),
            new(2030, 1, 20)
        )
        {
            Expiry = new(2025, 1, 16),
            Direction = Direction.Payer,
        };
        var forward = market.Day().Markets.Node(Day.Euribor, Tenor.Parse("5Y"), Tenor.Parse("5Y"))!.Smile.Forward;
        Trade[] trades =
        [
            cap,
            cap with
            {
                TradeId = "floor",
                Type = TradeType.Floor,
                Strike = -0.003,
            },
            swaption with
            {
                Strike = forward + 0.005,
            },
        ];

        (market with { Trades = [.. trades] }).AssertVega(only: q => q.Expiry.Months == 60 && q.Tenor.Months == 60);
        (
            market with
            {
                Trades =
                [
                    .. trades,
                    swaption with
                    {
                        TradeId = "between",
                        Strike = 0.0123,
                        End = new(2033, 1, 20),
                        Expiry = new(2025, 1, 6),
                    },
                ],
            }
        ).AssertDv01();
    }

    private static string Settings(string sabr, string engine) =>
        $$"""
            { "Markets": { "EUR-EURIBOR-6M": { "DiscountCurve": "EUR-ECB-AAA", "ForwardCurve": "EUR-ECB-AAA", "Sabr": { {{sabr}} } } },
              "Engines": { "sabr": {{engine}} } }
            """;

    private static Case Sample(string sabr, bool residuals)
    {
        var settings = Settings(sabr, $$"""{ "Model": "sabr", "Residuals": {{(residuals ? "true" : "false")}} }""");
        var rows = new InputReader(
            [Repository.Path("samples/eur-2020-01-16")],
            new ImportOptions(ValuationSettings.OverDefaults(settings))
        )
            .Read()
            .ToList();
        return new Case(MarketData.From(Date, rows), [], settings);
    }

    private static IEnumerable<(Trade Trade, double Vol)> Quoted(DayValuation day)
    {
        var (markets, calendar) = (day.Markets, Calendars.Target);
        foreach (var (i, quote) in markets.Data.SwaptionVols.Index())
        {
            var expiry = calendar.ModifiedFollowing(quote.Expiry.After(Date));
            var (start, forward) = (
                calendar.Advance(expiry, 2),
                markets.Node(quote.Index, quote.Expiry, quote.Tenor)!.Smile.Forward
            );
            var trade = new Trade($"S{i}", "B", TradeType.Swaption, quote.Index, 1e6, start, quote.Tenor.After(start));
            yield return (
                trade with
                {
                    Expiry = expiry,
                    Strike = forward + quote.Offset,
                    Direction = quote.Offset < 0 ? Direction.Receiver : Direction.Payer,
                },
                quote.Vol
            );
        }

        var caps = markets[Day.Euribor].Caplets.Value;
        foreach (
            var (i, (quote, caplets)) in caps
                .Quoted.Where(cap => !caps.LeftOut.Any(left => left.Quote == cap.Quote))
                .Index()
        )
        {
            var trade = new Trade(
                $"C{i}",
                "B",
                TradeType.Cap,
                Day.Euribor,
                1e6,
                Spot.AddMonths(6),
                quote.Maturity.After(Spot)
            );
            yield return (trade with { Strike = quote.Strike ?? CapletStripper.AtmStrike(caplets) }, quote.Vol.Value);
        }
    }

    [Fact]
    public void Cap_BesideAnAtmQuoteThatContradictsItsStrikes_Warns()
    {
        // The 9Y ATM cap has 43.2 bp at -0.225%, and the strike of -0.25% has 39.9.
        var cap = new Trade("cap", "B", TradeType.Cap, Day.Euribor, 1e6, Spot.AddMonths(6), Spot.AddYears(9));
        Assert.All([-0.00245, -0.0024], strike =>
            Assert.Contains(Sample("", residuals: true).Day().Price([cap with { Strike = strike }]).Warnings, w =>
                w.Code.Name() == "negative-density"
            )
        );
    }
}
