using System.Security.Claims;
using BatchValuation.Files.Import;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Web.Http;
using BatchValuation.Jobs.Work;
using BatchValuation.Storage.Inputs;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;

namespace BatchValuation.Host.Web.Actions;

/// <param name="Read">What was read, a line for each file or remark.</param>
/// <param name="Stored">Null for a preview.</param>
internal sealed record ImportOutcome(List<string> Read, ImportCounts? Stored);

/// <summary>What an operator can do from the pages and the API. Each is recorded with who did it.</summary>
internal sealed class Operations(Session session, Uploads uploads)
{
    public long Run(ClaimsPrincipal user, DateOnly date, bool force, string? label)
    {
        var id = session.Jobs.Submit(
            session.Jobs.NewRequest(date, Name(user)) with
            {
                Force = force,
                Label = Label(label),
            }
        );
        Record(user, "run", $"{date:O}{(force ? ", forced" : "")}{Labelled(label)}");
        return id;
    }

    public long Backfill(
        ClaimsPrincipal user,
        DateOnly from,
        DateOnly to,
        bool force,
        bool calibrateOnly,
        string? label
    )
    {
        var (id, _) = session.Jobs.StartBackfill(
            new BackfillOrder(from, to, Name(user), force, calibrateOnly, Label(label))
        );
        Record(
            user,
            "backfill",
            $"{id}: {from:O} to "
                + $"{to:O}{(force ? ", forced" : "")}{(calibrateOnly ? ", calibrate only" : "")}{Labelled(label)}"
        );
        return id;
    }

    public void Cancel(ClaimsPrincipal user, long backfillId) =>
        session.Database.Transact(connection =>
            connection.RecordAction(
                Name(user),
                "cancel",
                $"backfill {backfillId}, with {connection.CancelBackfill(backfillId, Name(user))} days not valued"
            )
        );

    public void SignOff(ClaimsPrincipal user, long runId, string? comment, bool replace) =>
        session.Database.Transact(connection =>
        {
            var run = connection.SignOff(runId, Name(user), QueryValues.Text(comment), replace);
            return connection.RecordAction(
                Name(user),
                "sign-off",
                $"run {runId} for {run.Date:O}{(QueryValues.Text(comment) is { } text ? $": {text}" : "")}"
            );
        });

    /// <exception cref="RefusedException">The file has faults. They name it without the server's folder.</exception>
    public ImportOutcome Import(ClaimsPrincipal user, Guid upload, Func<string, string?> flags, bool preview)
    {
        var path = uploads.PathOf(upload, Name(user));
        try
        {
            var reader = new InputReader(
                [path],
                ImportFlag.Read(session.Settings.Import.Options(session.Settings.Valuation), flags)
            );
            var counts = preview
                ? null
                : Importer.Import(session.Database, reader.Read(), [$"upload {Path.GetFileName(path)}"], Name(user));
            if (counts is null)
                _ = reader.Read().LongCount();
            else
                Record(user, "import", $"{Path.GetFileName(path)}: {counts.Added} new, {counts.Corrected} corrected");
            return new ImportOutcome([.. reader.Report().Select(Local)], counts);
        }
        catch (RefusedException e)
        {
            throw new RefusedException(Local(e.Summary), [.. e.Faults.Select(Local)]);
        }

        string Local(string line) =>
            line.Replace(Path.GetDirectoryName(path) + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
    }

    public static string Name(ClaimsPrincipal user) => user.Identity!.Name!;

    private static string? Label(string? label) =>
        label?.Length > 100
            ? throw new RefusedException("A label may have up to 100 characters.")
            : QueryValues.Text(label);

    private static string Labelled(string? label) => QueryValues.Text(label) is { } text ? $", labelled '{text}'" : "";

    private void Record(ClaimsPrincipal user, string action, string detail) =>
        session.Database.Use(connection => connection.RecordAction(Name(user), action, detail));
}
