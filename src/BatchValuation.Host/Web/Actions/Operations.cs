using System.Security.Claims;
using BatchValuation.Files;
using BatchValuation.Files.Import;
using BatchValuation.Host.Imports;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Web.Http;
using BatchValuation.Jobs.Loading;
using BatchValuation.Jobs.Work;
using BatchValuation.Storage.Imports;
using BatchValuation.Storage.Reports;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Results;

namespace BatchValuation.Host.Web.Actions;

/// <param name="Read">The reader's report: one line for each file or remark.</param>
/// <param name="Stored">Null for a preview.</param>
internal sealed record ImportOutcome(List<string> Read, ImportCounts? Stored, long? ImportId);

/// <param name="Warnings">Of the trades, and of the curves and smiles that they use.</param>
internal sealed record WhatIfPrices(List<string> Read, List<PriceRow> Prices, List<WarningRow> Warnings);

/// <summary>What an operator can do from the pages and the API. Each is recorded with who did it.</summary>
internal sealed class Operations(Session session, Uploads uploads)
{
    public long Run(ClaimsPrincipal user, DateOnly date, bool force, string? label) =>
        session.Jobs.Submit(session.Jobs.NewRequest(date, Name(user)) with { Force = force, Label = Label(label) });

    public long Backfill(
        ClaimsPrincipal user,
        DateOnly from,
        DateOnly to,
        bool force,
        bool calibrateOnly,
        string? label
    ) => session.Jobs.StartBackfill(new BackfillOrder(from, to, Name(user), force, calibrateOnly, Label(label))).Id;

    public void Cancel(ClaimsPrincipal user, long backfillId) =>
        session.Database.Transact(connection => connection.CancelBackfill(backfillId, Name(user)));

    public void SignOff(ClaimsPrincipal user, long runId, string? comment, bool replace)
    {
        var request = new SignOffRequest(
            runId,
            Name(user),
            QueryValues.Text(comment),
            replace,
            session.Settings.RefusesOutdatedSignOff
        );
        session.Database.Transact(connection =>
            connection.SignOff(request with { OpenChecks = Checklist.Findings(connection, runId) })
        );
    }

    /// <returns>How many of the run's warnings it changed.</returns>
    public int Acknowledge(ClaimsPrincipal user, long runId, string? code, string? subject, string? comment, bool undo)
    {
        var choice = new WarningChoice(
            runId,
            QueryValues.Text(code) ?? throw new RefusedException("'code' is required."),
            string.IsNullOrEmpty(subject) ? null : subject
        );
        return session.Database.Transact(c =>
            undo ? c.WithdrawAcknowledgement(choice, Name(user)) : c.Acknowledge(choice, comment, Name(user))
        );
    }

    /// <exception cref="RefusedException">The file has faults.</exception>
    public ImportOutcome Import(ClaimsPrincipal user, Guid upload, Func<string, string?> flags, bool preview)
    {
        var options = Options(flags) with { IsPreview = preview };
        var (result, read) = ReadUpload(user, upload, options, reader =>
            Importer.Import(
                session.Database,
                reader.Read(),
                [$"upload {Path.GetFileName(reader.Files[0])}"],
                Name(user),
                options.Mode(preview)
            )
        );
        return new ImportOutcome(
            [.. read, .. result.Notes],
            preview ? null : result.Counts,
            preview ? null : result.Id
        );
    }

    public ImportOutcome Undo(ClaimsPrincipal user, long importId)
    {
        var result = ImportUndo.Undo(session.Database, importId, Name(user), session.Settings.Valuation);
        return new ImportOutcome([.. result.Notes], result.Counts, result.Id);
    }

    /// <param name="flags">The import flags. <c>date</c> is the valuation date, and is required.</param>
    public WhatIfPrices Price(ClaimsPrincipal user, Guid upload, Func<string, string?> flags)
    {
        var (date, settings) = (QueryValues.RequiredDate(flags("date"), "date"), session.Settings);
        var (rows, read) = ReadUpload(user, upload, Options(flags) with { Date = null }, reader =>
            reader.Read().ToList()
        );
        var whatIf = session.Database.Use(c => WhatIf.Value(c, rows, date, settings.Valuation, settings.Jobs.Threads));
        return new WhatIfPrices(read, whatIf.Book.Prices, whatIf.Warnings());
    }

    public static string Name(ClaimsPrincipal user) => user.Identity!.Name!;

    private static string? Label(string? label) =>
        label?.Length > 100
            ? throw new RefusedException("A label may have up to 100 characters.")
            : QueryValues.Text(label);

    private ImportOptions Options(Func<string, string?> flags) =>
        ImportFlag.Read(session.Settings.Import.Options(session.Settings.Valuation), flags);

    // The report and the faults name the file without the server's folder.
    private (T Result, List<string> Report) ReadUpload<T>(
        ClaimsPrincipal user,
        Guid upload,
        ImportOptions options,
        Func<InputReader, T> use
    )
    {
        var path = uploads.PathOf(upload, Name(user));
        try
        {
            var reader = new InputReader([path], options);
            return (use(reader), [.. reader.Report().Select(WithoutFolder)]);
        }
        catch (RefusedException e)
        {
            throw new RefusedException(WithoutFolder(e.Summary), [.. e.Faults.Select(WithoutFolder)]);
        }

        string WithoutFolder(string line) =>
            line.Replace(Path.GetDirectoryName(path) + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
    }
}
