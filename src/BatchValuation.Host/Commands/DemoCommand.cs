using System.CommandLine;
using BatchValuation.Analytics.Time;
using BatchValuation.Files;
using BatchValuation.Files.Import;
using BatchValuation.Files.Synthetic;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Settings;
using BatchValuation.Host.Terminal;
using BatchValuation.Host.Web;
using BatchValuation.Jobs.Work;
using BatchValuation.Storage.Imports;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Host.Commands;

internal sealed class DemoCommand : BatchCommand
{
    private const int HistoryDays = 60;

    // The last few days also get a value at risk, for the backtest. So the history starts that many days earlier.
    private const int BacktestDays = 5;

    private static readonly DateOnly SampleDate = new(2020, 1, 16);

    private readonly Option<bool> _noServe;
    private readonly Option<string?> _urls;

    public DemoCommand()
        : base("demo", "Values the samples in a database of their own, prints a summary and serves the dashboard.")
    {
        _noServe = Option<bool>("--no-serve", "Stop after the summary");
        _urls = Option<string?>("--urls", $"Where to listen [default: {AccessSettings.DefaultUrl}]");
    }

    protected override bool AlwaysDemo => true;

    protected override ExitCode Execute(ParseResult parsed, Session session)
    {
        var stop = session.StopOnSignal();
        var service = parsed.GetValue(_noServe)
            ? null
            : new Service(session, parsed.GetValue(_urls) ?? AccessSettings.DefaultUrl, ServiceRole.Everything);

        Output.Note("Importing the samples into the demo's own database...");
        var samples = new InputReader([Session.Samples], new ImportOptions(session.Settings.Valuation)).Read().ToList();
        var days = Enumerable
            .Range(-HistoryDays - BacktestDays, HistoryDays + BacktestDays)
            .Select(back => Calendars.Target.Advance(SampleDate, back))
            .ToList();
        var history = new SyntheticHistory(seed: 1, anchor: SampleDate);
        var quotes = samples.FindAll(row => row is CurveQuote or SwaptionVol or CapVol);
        Importer.Import(session.Database, samples, ["samples"], Session.User);
        Importer.Import(
            session.Database,
            days.SelectMany(day => history.On(day, quotes)).OrderBy(row => row.GetType().Name),
            ["synthetic history"],
            Session.User
        );

        Output.Note($"Valuing {HistoryDays} days of synthetic history, then {SampleDate:O}...");
        BackfillCommand.WorkUntilOver(
            session,
            session
                .Jobs.StartBackfill(
                    new BackfillOrder(days[^HistoryDays], days[^1], Session.User, Calendar: "TARGET")
                    {
                        VarFrom = days[^BacktestDays],
                    }
                )
                .Id,
            stop
        );
        var result = RunCommand.Value(session, session.Jobs.NewRequest(SampleDate, Session.User), stop);

        Output.Line();
        Output.Line(
            $"The EUR quotes of {SampleDate:O} are real. The book, the fixings, the SOFR market and all earlier days "
                + "are synthetic."
        );
        Output.Line($"Any command reaches this data with --demo: batchval export prices --date {SampleDate:O} --demo");
        service?.Run(stop);
        return result;
    }
}
