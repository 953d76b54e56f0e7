using System.CommandLine;
using BatchValuation.Host.Imports;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Settings;
using BatchValuation.Host.Web;

namespace BatchValuation.Host.Commands;

internal sealed class ServeCommand : BatchCommand
{
    private readonly Option<string?> _urls;
    private readonly Option<string?> _dropFolder;

    public ServeCommand()
        : base("serve", "Runs the scheduler, workers and the dashboard until it is stopped.")
    {
        _urls = Option<string?>("--urls", $"Where to listen [default: {AccessSettings.DefaultUrl}]");
        _dropFolder = Option<string?>(
            "--drop-folder",
            "A folder whose files are imported as they arrive. Also Import.DropFolder."
        );
    }

    protected override bool IsService => true;

    protected override ExitCode Execute(ParseResult parsed, Session session)
    {
        var service = new Service(session, parsed.GetValue(_urls) ?? AccessSettings.DefaultUrl, ServiceRole.Everything);
        using var drop = (parsed.GetValue(_dropFolder) ?? session.Settings.Import.DropFolder) is { } folder
            ? new DropFolder(session, folder)
            : null;
        service.DropFolder = drop;
        service.Run(session.StopOnSignal());
        return ExitCode.Done;
    }
}
