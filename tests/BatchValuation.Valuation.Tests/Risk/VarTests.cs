using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Var;

namespace BatchValuation.Valuation.Tests.Risk;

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
        var (data, yesterday) = (market.Data, market.Data.Date.AddDays(-1));
        var before = Shifted(data, -1, yesterday);
        var trades = market
            .Trades.Where((_, i) => i % 3 == 0)
            .Select(trade => trade with { Book = trade.TradeId })
            .ToList();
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

        var (now, then) = (
            (market with { Trades = trades }).Prices(),
            (market with { Trades = trades, Data = Shifted(data, 1, data.Date) }).Prices()
        );
        Assert.All(trades, trade =>
            Assert.Equal(
                (then[trade.TradeId].Npv - now[trade.TradeId].Npv)!.Value,
                parts[trade.TradeId].Amounts.Single() / VarPartRow.Units,
                1e-6 * trade.Notional
            )
        );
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

        var total = VarTotals.Of([part], new VarSettings(251, 0.99, 0.975, null)).Var[0];

        // The third worst of 250, and the mean of the worst seven.
        Assert.Equal((250, 1, 247, 246), (total.Days, total.FailedDays, total.Var, total.ExpectedShortfall));
    }

    private static MarketData Shifted(MarketData data, int sign, DateOnly date) =>
        data with
        {
            Curves = [.. data.Curves.Select(q => q with { Date = date, Rate = q.Rate + (sign * 7e-4) })],
            SwaptionVols = [.. data.SwaptionVols.Select(q => q with { Date = date, Vol = q.Vol - (sign * 2e-4) })],
            CapVols = [.. data.CapVols.Select(q => q with { Date = date, Vol = q.Vol - (sign * 2e-4) })],
        };
}
