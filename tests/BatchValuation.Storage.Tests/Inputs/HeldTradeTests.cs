using BatchValuation.Storage.Access;
using BatchValuation.Storage.Imports;
using BatchValuation.Storage.Inputs;
using BatchValuation.Valuation;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Storage.Tests.Inputs;

public class HeldTradeTests
{
    private static readonly DateOnly First = new(2024, 5, 13);

    // The rule is needed in SQL, to freeze a book in one statement, and in C#, to value trades that are not stored.
    [Fact]
    public void EndsOn_IsTheSameInSqlAndInABooking()
    {
        (EventType Type, double? Notional, double? Amount)[] events =
        [
            (EventType.Fee, null, 1),
            (EventType.Unwind, 0.5, null),
            (EventType.Unwind, 0, null),
            (EventType.Terminate, null, null),
        ];
        var bookings = (
            from happened in events
            from terminated in new DateOnly?[] { null, First.AddDays(1), First.AddDays(3) }
            let id = $"{happened} {terminated:O}"
            select new Booking(
                new Trade(id, "B", TradeType.ZeroBond, "X", 1, First, First.AddYears(5)) { TerminatedOn = terminated }
            )
            {
                Events =
                [
                    new(First.AddDays(2), id, happened.Type) { Notional = happened.Notional, Amount = happened.Amount },
                ],
            }
        )
            .OrderBy(booking => booking.Trade.TradeId, StringComparer.Ordinal)
            .ToList();
        using var db = new TestDatabase();
        Importer.Import(db.Database, bookings.Select(booking => booking.Trade), ["test"], "test");
        using var connection = db.Database.Open();
        foreach (
            var (date, id, type, notional, amount) in bookings
                .Select(b => b.Events[0])
                .Select(e => (e.Date, e.TradeId, e.Event, e.Notional, e.Amount))
        )
        {
            connection.Execute(
                "INSERT INTO market.events (date, trade_id, event, notional, amount) VALUES ($1, $2, $3, $4, $5)",
                date,
                id,
                type.Name(),
                notional,
                amount
            );
        }

        Assert.All(Enumerable.Range(0, 5).Select(First.AddDays), date =>
            Assert.Equal(
                bookings.Select(booking => !(booking.EndsOn() <= date)),
                connection.Values<bool>($"SELECT is_live FROM {HeldTrades.On("$1")} t ORDER BY trade_id", date)
            )
        );
        Assert.Equal(2, bookings.Count(booking => booking.EndsOn() is null));
    }
}
