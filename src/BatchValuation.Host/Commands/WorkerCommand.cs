using System.CommandLine;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Web;

namespace BatchValuation.Host.Commands;

internal sealed class WorkerCommand : BatchCommand
{
    private readonly Option<string?> _urls;

    public WorkerCommand()
        : base("worker", "Runs workers alone until it is stopped. Any number may share a database.") =>
        _urls = Option<string?>("--urls", "Where to serve /health and /metrics [default: nowhere]");

    protected override bool IsService => true;

    protected override ExitCode Execute(ParseResult parsed, Session session)
    {
        new Service(session, parsed.GetValue(_urls), ServiceRole.Worker).Run(session.StopOnSignal());
        return ExitCode.Done;
    }
}
