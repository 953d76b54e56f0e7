using System.Globalization;
using BatchValuation.Analytics.Time;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Files.Layouts;

/// <summary>
/// The events that the trades export lists in one cell, each as date/event/notional/amount/payment_date.
/// </summary>
internal static class EventCells
{
    public static List<TradeEvent> Listed(RowCells cells, string tradeId)
    {
        List<TradeEvent> events = [];
        foreach (var item in cells.Text("events")?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [])
        {
            if (Parse(item, tradeId) is { } happened)
            {
                events.Add(happened);
            }
            else
            {
                cells.Fault(
                    "events",
                    $"{ImportFaults.Quote(item)} is not an event such as 2024-03-05/unwind/6000000/1250/2024-03-07"
                );
            }
        }

        return events;
    }

    private static TradeEvent? Parse(string item, string tradeId)
    {
        if (item.Split('/') is not [var day, var kind, var notional, var amount, var paid])
            return null;
        if (Date(day) is not { } date || EnumNames.Find<EventType>(kind) is not { } type)
            return null;

        var happened = new TradeEvent(date, tradeId, type)
        {
            Notional = Number(notional),
            Amount = Number(amount),
            PaymentDate = Date(paid),
        };
        var isWhole =
            IsRead(notional, happened.Notional)
            && IsRead(amount, happened.Amount)
            && IsRead(paid, happened.PaymentDate);
        return isWhole ? happened : null;

        static bool IsRead(string text, object? value) => text.Length == 0 || value is not null;

        static DateOnly? Date(string text) =>
            DateOnly.TryParseExact(text, "O", out var date) && BusinessCalendar.Covers(date) ? date : null;

        static double? Number(string text) =>
            double.TryParse(text, NumberStyles.Float, null, out var value) && InputLimits.Amount.Contains(value)
                ? value
                : null;
    }
}
