using BatchValuation.Storage.Inputs;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Settings;
using Npgsql;

namespace BatchValuation.Jobs.Work;

/// <summary>Turns a request into a run with frozen inputs, or finds that no new run is needed.</summary>
internal sealed class Planner(JobSystem system) : IWork<Request>
{
    // New quotes wake a request at once. This is for other changes, such as a trade that is withdrawn.
    private static readonly TimeSpan DataPoll = TimeSpan.FromMinutes(1);

    /// <summary>Set when the new run has one chunk, which the same job goes on to value.</summary>
    public long? LoneChunkId { get; private set; }

    public void Do(NpgsqlConnection connection, Request request, CancellationToken cancellation)
    {
        system.Prepare(request);
        using var transaction = connection.BeginTransaction();
        connection.LockDate(request.Date);
        var stamp = request.Deadline is null ? 0 : connection.DataStamp(request.Date);
        var latest = connection.LatestRun(request.Date, request.Label);
        var settings = connection.Settings(request.Settings);
        var markets = Scope(request, latest, settings);
        var previousId = request.CalibrateOnly ? null : connection.PreviousRunId(request.Date, request.Label);
        var previousDate = previousId is { } id ? connection.FindRun(id)?.Date : null;

        var scope = new FreezeScope(request.Date, markets, WithBook: !request.CalibrateOnly, settings, previousDate);
        var inputs = FrozenInputs.Take(connection, scope);
        var fingerprint = inputs.Fingerprint(settings.Json, ProgramVersion.Current, $"{request.CalibrateOnly}");
        var isUpToDate =
            latest?.Fingerprint == fingerprint
            && latest.PreviousRunId == previousId
            && !connection.HasChangedInputs(latest.Id);

        if (new DataCheck(connection, request, scope, inputs).Shortfall(system.Clock.GetUtcNow()) is { } shortfall)
        {
            Decline(connection, request, shortfall);
            if (request.Deadline is not null)
                connection.AwaitData(request.Id, stamp);
            transaction.Commit();
        }
        else if (latest is not null && isUpToDate && !(request.Force && latest.IsPublished))
        {
            if (!latest.IsPublished && request.Queue == JobQueue.Nightly)
                connection.Hurry(latest.Id);
            connection.CompleteRequest(
                request.Id,
                latest.IsPublished ? RequestStatus.UpToDate : RequestStatus.Planned,
                latest.Id
            );
            transaction.Commit();
        }
        else
        {
            connection.StoreHolidays();
            var (runId, loneChunkId) = connection.CreateRun(
                request,
                inputs,
                NewRun(request) with
                {
                    Settings = settings.Json,
                    Fingerprint = fingerprint,
                    Markets = markets,
                    PreviousRunId = previousId,
                }
            );
            if (!connection.CompleteRequest(request.Id, RequestStatus.Planned, runId))
                return;
            transaction.Commit();
            LoneChunkId = loneChunkId;
            system.Logger.RunStarted(runId, request.Date, inputs.TradeIds.Length);
        }
    }

    public void Fail(NpgsqlConnection connection, Request request, string cause)
    {
        using var transaction = connection.BeginTransaction();
        RecordFailure(connection, request, cause);
        transaction.Commit();
    }

    // A schedule's markets are added to those of the date's last run, so that the newest run never hides a market.
    private static string[]? Scope(Request request, Run? latest, ValuationSettings settings) =>
        request.Markets is null || latest is { Markets: null }
            ? null
            :
            [
                .. request
                    .Markets.Select(settings.Market)
                    .SelectMany(market => new[] { market.Index.Name, market.SwaptionVolsFrom, market.CapVolsFrom })
                    .Union(latest?.Markets ?? [])
                    .Order(StringComparer.Ordinal),
            ];

    private static Run NewRun(Request request) =>
        new(0, request.Date, RunStatus.Running, request.Settings, ProgramVersion.Current, "")
        {
            Label = request.Label,
            CalibrateOnly = request.CalibrateOnly,
            Markets = request.Markets,
        };

    private void Decline(NpgsqlConnection connection, Request request, string shortfall)
    {
        // A failure for the same reason is on record already.
        var isQuietRepeat = request is { RepeatOf: not null, DataStamp: not null };
        if (request.BackfillId is not null || isQuietRepeat)
        {
            connection.CompleteRequest(request.Id, RequestStatus.NoData, null, shortfall);
        }
        else if (system.Clock.GetUtcNow() < request.Deadline)
        {
            connection.PostponeRequest(request.Id, shortfall, DataPoll);
            if (shortfall != request.Message)
                system.Logger.Waiting(request.Title, $"waiting, as {shortfall}");
        }
        else
        {
            RecordFailure(connection, request, shortfall);
        }
    }

    private void RecordFailure(NpgsqlConnection connection, Request request, string cause)
    {
        var runId = connection.CreateFailedRun(NewRun(request), cause);
        connection.CompleteRequest(request.Id, RequestStatus.Failed, runId, cause);
        Metrics.RunEnded(RunStatus.Failed.Name());
        system.Logger.RunFailed(runId, cause);
    }
}
