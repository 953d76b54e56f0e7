using BatchValuation.Host.Settings;
using BatchValuation.Host.Web;
using BatchValuation.Jobs.Work;
using BatchValuation.Storage.Inputs;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;
using Npgsql;

namespace BatchValuation.Host.Diagnosis;

/// <summary>Whether this host is set up for the night. It sends nothing anywhere.</summary>
internal sealed class HostChecks(HostSettings settings)
{
    private static readonly TimeSpan CertificateWarning = TimeSpan.FromDays(14);

    public IEnumerable<Finding> All(string? dropFolder) =>
        [
            .. Schedules(),
            DropFolder(dropFolder),
            Webhook(),
            .. settings.Access.Tls is { } files ? [Certificate(files)] : Array.Empty<Finding>(),
        ];

    /// <summary>What each schedule's next date lacks so far, and whether its last one was left without data.</summary>
    public IEnumerable<Finding> Data(NpgsqlConnection connection)
    {
        foreach (var schedule in settings.Jobs.Schedules.Where(schedule => schedule.WhyUnusable is null))
        {
            var subject = $"data for {schedule.Name}";
            foreach (var (_, date) in schedule.FiringsAfter(DateTimeOffset.UtcNow).Take(1))
            {
                var missing = DataCheck.Missing(
                    connection,
                    new FreezeScope(date, schedule.Markets, WithBook: true, settings.Valuation)
                );
                yield return missing.Count == 0
                    ? new Finding(Verdict.Ok, subject, $"All has come for {date:O}.")
                    : new Finding(Verdict.Note, subject, $"{date:O} still needs {string.Join(", ", missing)}.");
            }

            if (
                connection.LastRequestOf(schedule.Name) is { } last
                && connection.OfficialRun(last.Date) is null
                && last.Message is { } cause
            )
            {
                yield return new Finding(Verdict.Mend, subject, $"{last.Date:O} has no run, as {cause}.");
            }
        }
    }

    private static Finding DropFolder(string? folder)
    {
        const string Subject = "drop folder";
        if (folder is null)
            return new Finding(Verdict.Ok, Subject, "None is set.");
        if (!Directory.Exists(folder))
            return new Finding(Verdict.Mend, Subject, $"{folder} does not exist. Create it.");
        try
        {
            foreach (
                var place in new[] { folder, Path.Combine(folder, "imported"), Path.Combine(folder, "refused") }.Where(
                    Path.Exists
                )
            )
            {
                File.Create(Path.Combine(place, $".doctor-{Guid.NewGuid():N}"), 1, FileOptions.DeleteOnClose).Dispose();
            }

            return new Finding(Verdict.Ok, Subject, $"Files in {folder} can be moved aside.");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return new Finding(
                Verdict.Mend,
                Subject,
                $"Files in {folder} cannot be moved aside. Let the service's user write there; under systemd, "
                    + "add it to ReadWritePaths."
            );
        }
    }

    private static Finding Certificate((string, string) files)
    {
        try
        {
            var (own, chain) = Certificates.Load(files);
            return Finding.Of(
                "certificate",
                $"It holds until {own.NotAfter:yyyy-MM-dd}, and {chain.Count} more are sent with it.",
                own.NotAfter - DateTime.Now < CertificateWarning
                    ? $"It ends on {own.NotAfter:yyyy-MM-dd}. Renew it."
                    : null
            );
        }
        catch (RefusedException e)
        {
            return new Finding(Verdict.Mend, "certificate", e.Summary);
        }
    }

    private IEnumerable<Finding> Schedules() =>
        settings
            .Jobs.Schedules.Select(schedule =>
            {
                var next = schedule
                    .FiringsAfter(DateTimeOffset.UtcNow)
                    .Select(firing =>
                        $"It next fires at {TimeZoneInfo.ConvertTime(firing.Time, schedule.Cron.TimeZone):yyyy-MM-dd HH:mm} "
                        + $"in the time zone {schedule.Cron.TimeZone.Id}."
                    )
                    .FirstOrDefault();
                return Finding.Of(
                    $"schedule {schedule.Name}",
                    next ?? "",
                    schedule.WhyUnusable ?? (next is null ? "It never fires again. Mend its Cron." : null)
                );
            })
            .DefaultIfEmpty(new Finding(Verdict.Note, "schedules", "There are none, so nothing runs by itself."));

    // Only the host is shown, since the address's path and credentials are secrets.
    private Finding Webhook() =>
        settings.Jobs.Webhook switch
        {
            null => new Finding(
                Verdict.Note,
                "webhook",
                "None is set, so nobody hears of a failed or late run. Set Webhook.Url."
            ),
            { Scheme: "http", IsLoopback: false } url => new Finding(
                url.UserInfo.Length > 0 ? Verdict.Mend : Verdict.Note,
                "webhook",
                $"Notices and any credentials go to {url.Host} unencrypted. Use https."
            ),
            var url => new Finding(Verdict.Ok, "webhook", $"Notices go to {url.Host}."),
        };
}
