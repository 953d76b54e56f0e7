using System.CommandLine;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Terminal;
using BatchValuation.Jobs.Work;
using BatchValuation.Storage;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;

namespace BatchValuation.Host.Commands;

internal sealed class RunCommand : BatchCommand
{
    /// <summary>How long a waiting command keeps retrying while the database is unavailable.</summary>
    public static readonly TimeSpan OutageTimeout = TimeSpan.FromMinutes(2);

    private readonly Argument<DateOnly?> _day;
    private readonly Option<DateOnly?> _date;
    private readonly Option<bool> _force;
    private readonly Option<string?> _label;

    public RunCommand()
        : base("run", "Queues a date's valuation, works on it, and prints a summary.")
    {
        _day = Argument<DateOnly?>("date", "The valuation date, or today");
        (_day.Arity, _day.CustomParser) = (ArgumentArity.ZeroOrOne, result => ParseDate(result, "date"));
        _date = DateOption("--date", "The same, as an option");
        _force = Option<bool>("--force", "Make a new run even if the last one is up to date");
        _label = LabelOption("Make a what-if run with this label, which never becomes official");
    }

    public static ExitCode Value(Session session, Request request, CancellationToken stop)
    {
        var jobs = session.Jobs;
        jobs.Prepare(request);
        var id = jobs.Submit(request);
        DayState state;
        using (jobs.StartWorkers(JobQueue.Nightly))
        {
            var (progress, jobEnd) = (new Throttle(), jobs.NextJobEnd);
            while (!(state = jobs.ThroughOutage(() => State(session, id, request), stop, OutageTimeout)).IsOver)
            {
                if (
                    state.RunId is { } runId
                    && progress.IsDue()
                    && jobs.ThroughOutage(
                        () => session.Database.Brief.Use(c => c.ChunkProgress(runId)),
                        stop,
                        OutageTimeout
                    )
                        is var (done, all)
                )
                {
                    Output.Note($"Run {runId}: {done} of {all} chunks done");
                }
                // Another host may finish the run without waking this one, so the state is polled too.
                jobEnd.Wait(200, stop);
                jobEnd = jobs.NextJobEnd;
            }
        }

        new Notifier(jobs).Deliver();
        using var connection = session.Database.Open();
        if (connection.FindRun(state.RunId ?? 0) is not { IsPublished: true } run)
        {
            Output.Note(
                $"The run for {request.Date:O} "
                    + $"{(state.RunStatus == RunStatus.Cancelled ? "was cancelled" : "failed")}: {state.Message}"
            );
            return ExitCode.Failed;
        }

        Output.Line(
            state.Status == RequestStatus.UpToDate
                ? $"Run {run.Id} for {run.Date:O} is up to date. Pass --force to value it again."
                : $"Run {run.Id} for {run.Date:O} finished{(run.Status == RunStatus.Partial ? " with failures" : "")} "
                    + $"in {(run.FinishedAt - run.CreatedAt)!.Value.TotalSeconds:0.0} s."
        );
        RunSummary.Print(connection, run);
        OutdatedRuns.Note(connection);
        return run.Status == RunStatus.Partial ? ExitCode.Partial : ExitCode.Done;
    }

    protected override ExitCode Execute(ParseResult parsed, Session session)
    {
        var date = (parsed.GetValue(_day), parsed.GetValue(_date)) switch
        {
            ({ } day, null) => day,
            (null, { } day) => day,
            _ => throw new RefusedException(
                "Give the date once, as in 'batchval run today' or 'batchval run --date 2020-01-16'."
            ),
        };
        var stop = session.StopOnSignal();
        var request = session.Jobs.NewRequest(date, Session.User) with
        {
            Force = parsed.GetValue(_force),
            Label = parsed.GetValue(_label),
        };
        return Value(session, request, stop);
    }

    // After a restore, or a failover that lost the last writes, the id may be gone or belong to another request.
    private static DayState State(Session session, long id, Request request) =>
        session.Database.Brief.Use(connection => connection.FindRequestState(id)) is { } state
        && state.Date == request.Date
            ? state
            : throw new StorageException(
                "The request is no longer on record, as after a restore or a failover. Run the date again."
            );
}
