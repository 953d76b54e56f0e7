using System.Security.Cryptography;
using System.Text;
using BatchValuation.Analytics.Time;
using BatchValuation.Storage;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;

namespace BatchValuation.Jobs.Work;

/// <param name="Calendar">Whose business days to take; null for those of the markets in use.</param>
internal sealed record BackfillOrder(
    DateOnly From,
    DateOnly To,
    string User,
    bool Force = false,
    bool CalibrateOnly = false,
    string? Label = null,
    string? Calendar = null
)
{
    /// <summary>Days before it are valued without value at risk.</summary>
    public DateOnly? VarFrom { get; init; }
}

internal static class Backfills
{
    /// <summary>A run without a book could not stand for its date, so it always has a label.</summary>
    public const string DefaultLabel = "what-if";

    /// <summary>
    /// Queues a request for each business day, or takes up the unfinished backfill that asked for the same.
    /// </summary>
    public static (long Id, bool Resumed) StartBackfill(this JobSystem system, BackfillOrder order)
    {
        if (order.To < order.From)
            throw new RefusedException($"The range ends on {order.To:O}, before it starts on {order.From:O}.");
        var calendars = Calendars(system, order);
        var label = order.Label ?? (order.CalibrateOnly ? DefaultLabel : null);
        var withoutVar = order.VarFrom is null ? null : system.Settings.Valuation.WithoutVar().Json;
        var days = Enumerable
            .Range(order.From.DayNumber, order.To.DayNumber - order.From.DayNumber + 1)
            .Select(DateOnly.FromDayNumber)
            .Where(day => calendars.Exists(calendar => calendar.IsBusinessDay(day)))
            .Select(day =>
                system.NewRequest(day, order.User) with
                {
                    Settings = day < order.VarFrom ? withoutVar! : system.Settings.Valuation.Json,
                    Queue = JobQueue.Backfill,
                    Force = order.Force,
                    CalibrateOnly = order.CalibrateOnly,
                    Label = label,
                    NotifyAt = null,
                }
            )
            .ToList();
        if (days.Count == 0)
            throw new RefusedException($"There is no business day from {order.From:O} to {order.To:O}.");

        var fingerprint = Convert.ToHexStringLower(
            SHA256.HashData(Encoding.UTF8.GetBytes($"{order with { User = "" }} {days.Count} {days[0].Settings}"))
        );
        var started = system.Database.Transact(connection =>
        {
            var backfill = connection.StartBackfill(days, fingerprint);
            connection.RecordAction(
                order.User,
                "backfill",
                $"{backfill.Id}: {order.From:O} to {order.To:O}{days[0].Remarks()}"
            );
            return backfill;
        });
        system.Queue.Dispatch();
        return started;
    }

    private static List<BusinessCalendar> Calendars(JobSystem system, BackfillOrder order)
    {
        var settings = system.Settings.Valuation;
        if (order.Calendar is { } name)
        {
            return
            [
                settings.Calendars.GetValueOrDefault(name)
                    ?? throw new RefusedException($"The calendar {EnumNames.NotOneOf(name, settings.Calendars.Keys)}."),
            ];
        }
        var used = system.Database.Use(connection => connection.NamesInUse(order.From, order.To));
        var calendars = settings
            .Markets.Values.Where(m => used.Contains(m.Index.Name) || used.Contains(m.ForwardCurve))
            .Select(m => m.Index.Calendar)
            .ToList();
        return calendars.Count > 0 ? calendars : [new BusinessCalendar("weekends", [])];
    }
}
