using System.CommandLine;
using BatchValuation.Host.Web;

namespace BatchValuation.Host.Commands;

internal sealed class ServeCommand : BatchCommand
{
    private readonly Option<string?> _urls;

    public ServeCommand()
        : base("serve", "Runs the scheduler, workers and the dashboard until it is stopped.") =>
        _urls = Option<string?>("--urls", $"Where to listen [default: {Service.DefaultUrl}]");

    protected override bool IsService => true;

    protected override ExitCode Execute(ParseResult parsed, Session session)
    {
        new Service(session, parsed.GetValue(_urls) ?? Service.DefaultUrl, ServiceRole.Everything).Run(session.StopOnSignal());
        return ExitCode.Done;
    }
}
