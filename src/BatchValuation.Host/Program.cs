using BatchValuation.Host.Commands;
using BatchValuation.Host.Sessions;
using BatchValuation.Jobs.Work;

if (args is ["run", ..])
    HangfireQueue.Preload();

return CommandLine.Run(args, new Invocation());
