using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;
using BatchValuation.Valuation.Var;

namespace BatchValuation.Valuation.Tests.Var;

public class VarTests
{
    // Yesterday's rates were 7 bp lower and its vols 2 bp higher, so today's quotes move on by as much.
    [Theory]
    [InlineData("multi-curve")]
    [InlineData("short-rate")]
    [InlineData("legs")]
    public void Scenario_EqualsAPlainRunOnTheShiftedQuotes(string reference)
    {
        var market = Case.Reference(reference);
        market = market with
        {
            Settings = """{ "Risk": { "Sensitivities": false },""" + market.Settings.TrimStart()[1..],
        };
        var (data, yesterday) = (market.Data, market.Data.Date.AddDays(-1));
        var before = data.Shifted(-1, yesterday);
        var trades = market.Trades.ConvertAll(trade => trade with { Book = trade.TradeId });
        var withVar = market with
        {
            Trades = trades,
            Settings = """{ "Var": { "Days": 1 },""" + market.Settings.TrimStart()[1..],
            Data = data with
            {
                History = new(data.Date, before.Curves, before.SwaptionVols, data.Fixings),
                HistoryCapVols = before.CapVols,
            },
        };

        var parts = withVar.Day().Price(trades, threads: 2).VarParts.ToDictionary(part => part.Book);

        var (now, then) = (market.Prices(), (market with { Data = data.Shifted(1, data.Date) }).Prices());
        Assert.All(trades, trade =>
            Assert.Equal(
                (then[trade.TradeId].Npv - now[trade.TradeId].Npv)!.Value,
                parts[trade.TradeId].Amounts.Single() / VarPartRow.Units,
                1e-6 * trade.Notional
            )
        );
    }

    // The Black vols never change, so the normal ones rose with the rates. A scenario must not add that rise twice.
    [Fact]
    public void Scenario_OnBlackQuotes_MovesTheNormalVolOnce()
    {
        var (date, index) = (new DateOnly(2024, 3, 19), "USD-SOFR");
        var (start, end) = (new DateOnly(2025, 3, 21), new DateOnly(2030, 3, 21));
        List<Trade> trades =
        [
            new("S", "S", TradeType.Swaption, index, 1e6, start, end)
            {
                Direction = Direction.Straddle,
                Strike = 0.03,
                Expiry = new(2025, 3, 19),
            },
            new("C", "C", TradeType.Cap, index, 1e6, start, end) { Strike = 0.03 },
        ];
        var (today, before) = (Quotes(date, 0.03), Quotes(date.AddDays(-1), 0.027));
        var history = today with
        {
            History = new(date, before.Curves, before.SwaptionVols, []),
            HistoryCapVols = before.CapVols,
        };

        var parts = new Case(history, trades, """{ "Var": { "Days": 1 } }""").Day().Price(trades).VarParts;

        var (now, then) = (
            new Case(today, trades, "{}").Prices(),
            new Case(Quotes(date, 0.033), trades, "{}").Prices()
        );
        Assert.All(trades, trade =>
            Assert.Equal(
                (then[trade.TradeId].Npv - now[trade.TradeId].Npv)!.Value,
                parts.Single(part => part.Book == trade.Book).Amounts[0] / VarPartRow.Units,
                2e-5 * trade.Notional
            )
        );

        MarketData Quotes(DateOnly day, double rate) =>
            new(
                day,
                [new(day, index, CurveInstrumentType.Zero, CurveTerm.Parse("10Y"), rate)],
                [new(day, index, Tenor.Parse("1Y"), Tenor.Parse("5Y"), 0, null, VolType.Lognormal, 0.3)],
                [new(day, index, Tenor.Parse("7Y"), null, VolType.Lognormal, 0.3)],
                []
            );
    }

    [Fact]
    public void Pnl_HoweverTheBookIsCutAndThreaded_HasTheSameBits()
    {
        var market = Case.Reference("multi-curve");
        var before = market.Data.Shifted(-1, market.Data.Date.AddDays(-1));
        var withVar = market with
        {
            Settings = """{ "Var": { "Days": 1 },""" + market.Settings.TrimStart()[1..],
            Data = market.Data with
            {
                History = new(market.Data.Date, before.Curves, before.SwaptionVols, market.Data.Fixings),
                HistoryCapVols = before.CapVols,
            },
        };

        var (whole, cut) = (Pnl(market.Trades.Count, threads: 1), Pnl(40, threads: 2));

        Assert.Contains(whole, row => row.Pnl is not (null or 0));
        Assert.Equal(whole.ToHashSet(), cut.ToHashSet());

        // Each chunk gets a day of its own, as on another worker.
        List<VarPnlRow> Pnl(int size, int threads) =>
            new VarTotals(
                [.. market.Trades.Chunk(size).SelectMany(chunk => withVar.Day().Price(chunk, threads).VarParts)],
                new VarSettings(1, 0.99, 0.975, null)
            ).Pnl;
    }

    [Fact]
    public void Contributors_AreEachTailDaysLargestLosses_HoweverTheBookIsCut()
    {
        int[] dates = [Day.Today.DayNumber, Day.Today.DayNumber + 1];
        var trades = Enumerable
            .Range(0, 30)
            .Select(i => (Id: $"T{i:00}", Changes: new double[] { 1, -(i / 2) }))
            .ToList();

        var (whole, cut) = (
            Contributors([
                [.. trades],
            ]),
            Contributors([.. Enumerable.Reverse(trades).Chunk(7)])
        );

        Assert.Equal(whole, cut);
        Assert.Equal(
            ["T28", "T29", "T26", "T27", "T24", "T25", "T22", "T23", "T20", "T21"],
            whole.Select(row => row.TradeId)
        );
        Assert.Equal(
            (Day.Today.AddDays(1), 1, 1, -14),
            (whole[0].ScenarioDate, whole[0].DayRank, whole[0].TradeRank, whole[0].Pnl)
        );

        List<VarContributorRow> Contributors((string Id, double[] Changes)[][] chunks) =>
            new VarTotals([.. chunks.SelectMany(Parts)], new VarSettings(2, 0.5, 0.5, null)).Contributors.FindAll(row =>
                row.Book == ""
            );

        IEnumerable<VarPartRow> Parts((string Id, double[] Changes)[] chunk)
        {
            var sums = new VarSums(dates);
            foreach (var (id, changes) in chunk)
            {
                sums.Add(
                    new PriceRow(id, "B", "e", true, PriceStatus.Priced, "EUR") { Type = default, Index = "" },
                    "EUR",
                    false,
                    changes
                );
            }

            return sums.Parts();
        }
    }

    [Fact]
    public void Quantiles_OfAHandMadeHistory_LeaveOutAFailedDay()
    {
        int[] dates = [.. Enumerable.Range(Day.Today.DayNumber, 251)];
        var part = new VarPartRow(
            "T",
            "B",
            "EUR",
            false,
            dates,
            [.. Enumerable.Range(0, 251).Select(i => -i * 10_000L)],
            [.. new int[250], 1],
            0
        );

        var total = new VarTotals([part], new VarSettings(251, 0.99, 0.975, null)).Var[0];

        // The third worst of 250, and the mean of the worst seven.
        Assert.Equal((250, 1, 247, 246), (total.Days, total.FailedDays, total.Var, total.ExpectedShortfall));
    }
}
