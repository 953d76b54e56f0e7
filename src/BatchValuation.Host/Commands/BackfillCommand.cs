using System.CommandLine;
using System.Diagnostics;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Terminal;
using BatchValuation.Jobs.Work;
using BatchValuation.Storage;
using BatchValuation.Storage.Reports;
using BatchValuation.Storage.Runs;

namespace BatchValuation.Host.Commands;

internal sealed class BackfillCommand : BatchCommand
{
    private readonly Option<DateOnly?> _from;
    private readonly Option<DateOnly?> _to;
    private readonly Option<bool> _calibrateOnly;
    private readonly Option<bool> _force;
    private readonly Option<string?> _label;
    private readonly Option<string?> _calendar;
    private readonly Option<bool> _noWait;

    public BackfillCommand()
        : base("backfill", "Values each business day of a range. The same command resumes one that was stopped.")
    {
        _from = DateOption("--from", "The first date", required: true);
        _to = DateOption("--to", "The last date", required: true);
        _calibrateOnly = Option<bool>(
            "--calibrate-only",
            $"Fit curves and smiles without the book, as what-if runs [label: {Backfills.DefaultLabel}]"
        );
        _force = Option<bool>("--force", "Value days that are up to date too");
        _label = LabelOption("Make what-if runs with this label, which never become official");
        _calendar = Option<string?>("--calendar", "Whose business days to take [default: those of the markets in use]");
        _noWait = Option<bool>("--no-wait", "Queue it for other workers, and return");
    }

    public static List<DayState> WorkUntilOver(Session session, long id, CancellationToken stop)
    {
        using var workers = session.Jobs.StartWorkers(JobQueue.Backfill);
        var (clock, progress, doneAtStart) = (Stopwatch.StartNew(), new Throttle(), -1);
        while (true)
        {
            var days = session.Jobs.ThroughOutage(
                () => session.Database.Brief.Use(c => c.BackfillDays(id)),
                stop,
                RunCommand.OutageTimeout
            );
            if (days.Count == 0)
            {
                throw new StorageException(
                    "The backfill is no longer on record, as after a restore or a failover. Start it again."
                );
            }

            var done = days.Count(day => day.IsOver);
            if (done == days.Count)
                return days;
            doneAtStart = doneAtStart < 0 ? done : doneAtStart;
            if (progress.IsDue())
            {
                var left =
                    done > doneAtStart
                        ? $@", about {clock.Elapsed * (days.Count - done) / (done - doneAtStart):hh\:mm\:ss} left"
                        : "";
                Output.Note($"Backfill {id}: {done} of {days.Count} days done{left}");
            }

            stop.WaitHandle.WaitOne(100 + (days.Count / 2));
            stop.ThrowIfCancellationRequested();
        }
    }

    protected override ExitCode Execute(ParseResult parsed, Session session)
    {
        var stop = session.StopOnSignal();
        var order = new BackfillOrder(
            parsed.GetValue(_from)!.Value,
            parsed.GetValue(_to)!.Value,
            Session.User,
            parsed.GetValue(_force),
            parsed.GetValue(_calibrateOnly),
            parsed.GetValue(_label),
            parsed.GetValue(_calendar)
        );
        var (id, resumed) = session.Jobs.StartBackfill(order);
        Output.Note($"Backfill {id} {(resumed ? "resumed" : "started")}. To cancel it: batchval cancel {id}");
        if (parsed.GetValue(_noWait))
            return ExitCode.Done;

        var days = WorkUntilOver(session, id, stop);
        Output.Line(
            $"Backfill {id}: {Output.Count(days.Count, "business day")} from {days[0].Date:O} to {days[^1].Date:O}"
                + (
                    order.CalibrateOnly || order.Label is not null
                        ? $", labelled '{order.Label ?? Backfills.DefaultLabel}'"
                        : ""
                )
        );
        foreach (var outcome in days.GroupBy(Describe))
        {
            var listsDates =
                outcome.First().RunStatus is not (RunStatus.Finished or RunStatus.Cancelled)
                && outcome.First().Status != RequestStatus.Cancelled;
            Output.Line(
                $"  {outcome.Count():N0} {outcome.Key}{(listsDates ? $": {string.Join(", ", outcome.Select(day => day.Date.ToString("O")))}" : "")}"
            );
        }

        PrintNotes(session.Database.Use(c => NoteSum.OfBackfill(c, id)));
        if (order is { CalibrateOnly: false, Label: null })
            session.Database.Use(c => OutdatedRuns.Note(c));
        if (
            days.TrueForAll(day => day.Status == RequestStatus.NoData)
            || days.Exists(day => day.Outcome is "failed" or "cancelled")
        )
        {
            return ExitCode.Failed;
        }
        return days.Exists(day => day.RunStatus == RunStatus.Partial) ? ExitCode.Partial : ExitCode.Done;
    }

    private static void PrintNotes(List<NoteSum> notes)
    {
        if (notes.Count == 0)
            return;

        Output.Line();
        Output.Table(
            ["Notes", "Period", ">Days", ">Count", ">Subjects", "Most often"],
            notes.Select(sum =>
                new object?[] { sum.Code, sum.Period, sum.Days, sum.Notes, sum.Subjects, sum.Commonest }
            )
        );
    }

    private static string Describe(DayState day) =>
        day.Outcome switch
        {
            "finished" => "valued",
            "partial" => "valued with failures",
            "up-to-date" => day.RunStatus == RunStatus.Partial ? "up to date, with failures" : "up to date",
            "no-data" => "with no market data",
            "failed" => $"failed ({day.Message})",
            var other => other,
        };
}
