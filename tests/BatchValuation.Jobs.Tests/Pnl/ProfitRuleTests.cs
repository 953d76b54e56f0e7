using BatchValuation.Storage.Access;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation.Results;

namespace BatchValuation.Jobs.Tests.Pnl;

/// <summary>Profits add up to closing value less opening value plus cash received.</summary>
public class ProfitRuleTests
{
    private const double Cent = 0.005;
    private const string Settings =
        """{ "Worker": { "ChunkSize": 10 }, "Markets": { "USD-SOFR": { "CarryDays": 1 } } }""";

    // The database sums the trades' rows for itself.
    private const string WrongTotals = """
        WITH held AS (
            SELECT run_id, book, currency, count(*) AS trades, count(*) - count(npv) AS failed_trades,
                count(*) FILTER (WHERE status = 'carried') AS carried_trades,
                count(*) - count(dv01 + theta) AS trades_without_risk,
                sum(npv) AS npv, sum(dv01) AS dv01, sum(vega) AS vega, sum(theta) AS theta
            FROM report.prices WHERE "primary" GROUP BY 1, 2, 3),
        made AS (
            SELECT run_id, book, currency, count(*) - count(profit) AS trades_without_profit, sum(profit) AS profit,
                sum(unexplained) AS unexplained, sum(predicted) AS predicted, sum(prediction_gap) AS prediction_gap,
                sum("time") AS "time", sum(rates) AS rates, sum(vol) AS vol, sum(smile) AS smile,
                sum(trade_changes) FILTER (WHERE message = 'new') AS new_trades,
                sum(trade_changes) FILTER (WHERE message IS DISTINCT FROM 'new') AS other_events
            FROM report.pnl GROUP BY 1, 2, 3)
        SELECT concat_ws(' ', run_id, book, currency, key)
        FROM (held FULL JOIN made USING (run_id, book, currency)) expected
            FULL JOIN report.totals stored USING (run_id, book, currency),
            jsonb_each_text(to_jsonb(expected) - 'book' - 'currency')
        WHERE value IS NOT NULL AND NOT coalesce(abs(value::float8 - (to_jsonb(stored) ->> key)::float8) < 1e-6, false)
        """;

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
        Assert.Empty(ledger.Db.Database.Use(connection => connection.Values<string>(WrongTotals)));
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
