using BatchValuation.Storage.Runs;
using BatchValuation.Valuation.Results;

namespace BatchValuation.Jobs.Tests.LifeCycle;

/// <summary>Profits add up to closing value less opening value plus cash received.</summary>
public class ProfitRuleTests
{
    private const double Cent = 0.005;
    private const string Settings =
        """{ "Worker": { "ChunkSize": 10 }, "Markets": { "USD-SOFR": { "CarryDays": 1 } } }""";
    private static readonly string First = $"{RandomDesk.Days[0]:O}";
    private static readonly string Last = $"{RandomDesk.Days[^1]:O}";

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void RandomDesk_WhateverTheOrderOfRuns_AddsUpForEachTradeAndBook(int seed)
    {
        var (desk, random) = (new RandomDesk(seed), new Random(seed));
        using var ledger = new Ledger(Settings);
        Live(desk, ledger, random);
        ledger.Backfill(First, Last);

        Assert.Equal(0, ledger.Db.Scalar<long>("SELECT count(*) FROM report.runs WHERE official AND outdated"));
        var (opening, closing) = (ledger.Rows(ResultTable.Prices, First), ledger.Rows(ResultTable.Prices, Last));
        var pnl = ledger.Query<PnlRow>("SELECT * FROM report.pnl WHERE official");
        Assert.All(desk.Cash, trade =>
            Assert.Equal(
                Change(row => row.TradeId == trade.Key) + trade.Value,
                pnl.Where(row => row.TradeId == trade.Key).Sum(row => row.Profit ?? 0),
                Cent
            )
        );
        Assert.All(ledger.Table("period-pnl", Last), line =>
        {
            var cash = -pnl.Where(row => (row.Book, row.Currency) == (line["book"], line["currency"]))
                .Sum(row => row.Cash ?? 0);
            Assert.Equal(
                Change(row => (row.Book, row.Currency) == (line["book"], line["currency"])) + cash,
                line.Number("year_to_date"),
                Cent
            );
        });
        Assert.Contains(pnl, row => row.Message == "carried");
        Assert.Contains(pnl, row => row.Profit is null);
        ledger.AssertReplays();

        double Change(Func<PriceRow, bool> which) =>
            closing.Where(which).Sum(row => row.Npv!.Value) - opening.Where(which).Sum(row => row.Npv!.Value);
    }

    // Quotes are corrected, events come late or with a wrong amount, and days are run in any order.
    private static void Live(RandomDesk desk, Ledger ledger, Random random)
    {
        ledger.Add(RandomDesk.Days.SelectMany(desk.Quotes).OrderBy(row => row.GetType().Name));
        ledger.Add(desk.Versions.Where(version => version.ValidFrom is null));
        ledger.Add(
            desk.Events.Where(_ => random.Next(2) == 0)
                .Select(e => random.Next(4) == 0 ? e with { Amount = e.Amount + 1000 } : e)
        );

        var days = RandomDesk.Days.ToArray();
        random.Shuffle(days);
        foreach (var (i, day) in days.Index())
        {
            ledger.Run(day);
            if (i % 6 == 0)
                ledger.Add(desk.Quotes(days[random.Next(days.Length)]));
            if (i == 10)
                ledger.Add(desk.Versions);
            if (i == 20)
                ledger.Add(desk.Events);
            if (i % 8 == 0)
                ledger.Run(days[random.Next(i + 1)], force: true);
        }
    }
}
