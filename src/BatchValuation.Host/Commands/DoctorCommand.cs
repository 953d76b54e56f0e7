using System.CommandLine;
using BatchValuation.Host.Diagnosis;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Terminal;
using BatchValuation.Storage;
using BatchValuation.Valuation;
using Npgsql;

namespace BatchValuation.Host.Commands;

internal sealed class DoctorCommand : BatchCommand
{
    private readonly Option<string?> _dropFolder;

    public DoctorCommand()
        : base("doctor", "Checks the database and this host, says what to mend, and changes nothing.") =>
        _dropFolder = Option<string?>("--drop-folder", "The folder that serve is given. Also Import.DropFolder.");

    protected override ExitCode Execute(ParseResult parsed, Session session)
    {
        var (host, folder) = (
            new HostChecks(session.Settings),
            parsed.GetValue(_dropFolder) ?? session.Settings.Import.DropFolder
        );
        List<Finding> findings = [];
        try
        {
            var database = session.Connect();
            using var connection = database.Open();
            var checks = new DatabaseChecks(database, connection, session.Settings.Jobs, imports: folder is not null);
            findings.AddRange(checks.All());
            if (checks.HasSchema)
                findings.AddRange(host.Data(connection));
        }
        catch (Exception e) when (e is StorageException or NpgsqlException)
        {
            findings.Add(new Finding(Verdict.Mend, "database", (e as PostgresException)?.MessageText ?? e.Message));
        }

        findings.AddRange(host.All(folder));
        foreach (var (verdict, subject, text) in findings)
            Output.Line($"{verdict.Name(), -5} {subject}: {text}");
        var faults = findings.Count(finding => finding.Verdict == Verdict.Mend);
        Output.Line(faults == 0 ? "There is nothing to mend." : $"{Output.Count(faults, "thing")} to mend.");
        return faults == 0 ? ExitCode.Done : ExitCode.Failed;
    }
}
