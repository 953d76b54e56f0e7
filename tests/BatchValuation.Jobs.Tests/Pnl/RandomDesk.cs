using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Jobs.Tests.Pnl;

/// <summary>Thirty business days of a synthetic desk, with its own account of the cash that each trade paid.</summary>
internal sealed class RandomDesk
{
    private const int Trades = 24;

    private readonly Random _random;
    private readonly Dictionary<string, double> _cash = [];

    public RandomDesk(int seed)
    {
        _random = new Random(seed);
        for (var i = 0; i < Trades; i++)
            AddTrade($"T{i:00}", i % 3);
    }

    /// <summary>With Memorial Day and Juneteenth among them.</summary>
    public static DateOnly[] Days { get; } =
    [.. Enumerable.Range(0, 30).Select(i => Calendars.Target.Advance(new(2024, 5, 20), i))];

    public List<Trade> Versions { get; } = [];

    public List<TradeEvent> Events { get; } = [];

    /// <summary>Received after the first day, up to the last.</summary>
    public IReadOnlyDictionary<string, double> Cash => _cash;

    /// <summary>Some days lack a market's vols, or all its quotes. The first and the last lack nothing.</summary>
    public IEnumerable<InputRow> Quotes(DateOnly day)
    {
        foreach (var index in new[] { Ledger.Eur, Ledger.Usd })
        {
            var luck = day == Days[0] || day == Days[^1] ? 1 : _random.NextDouble();
            var rows = Ledger.Quotes(
                day,
                0.025 + (0.01 * _random.NextDouble()),
                luck < 0.2 ? null : 0.008 + (0.002 * _random.NextDouble()),
                index
            );
            var isOpen = ValuationSettings.OverDefaults().Market(index).Index.Calendar.IsBusinessDay(day);
            foreach (var row in rows.Where(row => isOpen && (luck > 0.1 || row is Fixing)))
                yield return row;
        }
    }

    private DateOnly AnyDay(int from = 1) => Days[_random.Next(from, Days.Length)];

    private double Money() => _random.Next(-5_000_000, 5_000_000) / 100.0;

    private void AddTrade(string id, int kind)
    {
        var traded = _random.Next(2) == 0 ? 0 : _random.Next(1, 10);
        var trade = new Trade(
            id,
            "A",
            TradeType.Swaption,
            _random.Next(2) == 0 ? Ledger.Eur : Ledger.Usd,
            1e6,
            new(2024, 9, 4),
            new(2027, 9, 4)
        )
        {
            Position = _random.Next(2) == 0 ? Position.Long : Position.Short,
            Strike = 0.03,
            TradeDate = Days[traded],
            Premium = Money(),
            PremiumDate = Days[traded].AddDays(_random.Next(6)),
        };
        var (coupon, expiry) = (Days[_random.Next(6, 20)], Days[_random.Next(12, 20)]);
        trade = kind switch
        {
            0 => trade with
            {
                Type = TradeType.FixedBond,
                Start = coupon.AddDays(-360),
                FixedDayCount = IndexSettings.DayCounts["act/360"],
                FixedDates = DateList.Of([coupon.AddDays(-360), coupon, new(2027, 9, 3)]),
                End = new(2027, 9, 3),
                PaymentLag = 0,
            },
            1 => trade with { Direction = Direction.Payer, Expiry = expiry },
            _ => trade with { Direction = Direction.Receiver, Expiry = expiry, Settlement = Settlement.CashPrice },
        };
        Versions.Add(trade);
        if (_random.Next(3) == 0)
            Versions.Add(trade with { Book = "B", ValidFrom = AnyDay(traded + 1) });

        var events = EventsOf(trade, traded);
        Events.AddRange(events);
        _cash[id] =
            Within(trade.PremiumDate!.Value, -(int)trade.Position * trade.Premium!.Value)
            + events.Sum(e => Within(e.PaymentDate ?? e.Date, e.Amount ?? 0))
            + (kind == 0 ? Coupon(trade, coupon, events) : 0);
    }

    private List<TradeEvent> EventsOf(Trade trade, int traded)
    {
        List<TradeEvent> events = [];
        if (_random.Next(2) == 0)
            events.Add(Paying(AnyDay(traded), EventType.Fee));
        if (_random.Next(2) == 0)
            events.Add(Paying(Days[_random.Next(traded + 1, 12)], EventType.Unwind) with { Notional = 4e5 });
        if (trade.Settlement == Settlement.CashPrice)
        {
            events.Add(Paying(trade.Expiry!.Value, EventType.Exercise));
        }
        else if (trade.Expiry is { } expiry && _random.Next(3) > 0)
        {
            events.Add(
                new TradeEvent(expiry, trade.TradeId, _random.Next(3) > 0 ? EventType.Exercise : EventType.Abandon)
            );
        }
        if (_random.Next(3) == 0 && trade.Settlement == Settlement.Physical)
            events.Add(Paying(AnyDay(20), EventType.Terminate));
        return events;

        TradeEvent Paying(DateOnly date, EventType type) =>
            new(date, trade.TradeId, type) { Amount = Money(), PaymentDate = date.AddDays(_random.Next(5)) };
    }

    // A coupon on the day of a change is still paid on the old terms.
    private static double Coupon(Trade bond, DateOnly date, List<TradeEvent> events)
    {
        var before = events.FindAll(e => e.Date < date);
        if (date <= bond.TradeDate || before.Exists(e => e.Event == EventType.Terminate))
            return 0;
        return (int)bond.Position * 0.03 * (before.Find(e => e.Event == EventType.Unwind)?.Notional ?? bond.Notional);
    }

    private static double Within(DateOnly date, double amount) => date > Days[0] && date <= Days[^1] ? amount : 0;
}
