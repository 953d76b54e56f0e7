using System.CommandLine;
using BatchValuation.Files.Import;
using BatchValuation.Files.Writing;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Terminal;
using BatchValuation.Jobs.Loading;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Warnings;

namespace BatchValuation.Host.Commands;

internal sealed class PriceCommand : ReadingCommand
{
    private readonly Option<DateOnly?> _date;
    private readonly Option<ExportFormat?> _format;

    public PriceCommand()
        : base("price", "Values the trades of a file on a date's market, with risk, and stores nothing.")
    {
        _date = DateOption("--date", "The valuation date", required: true);
        _format = ChoiceOption<ExportFormat>("--format", "Write data in place of a table for reading");
    }

    protected override ExitCode Execute(ParseResult parsed, Session session)
    {
        var reader = new InputReader(Paths(parsed), ReadingOptions(parsed, session));
        var (rows, date, settings) = (reader.Read().ToList(), parsed.GetValue(_date)!.Value, session.Settings);
        var whatIf = session.Database.Use(c => WhatIf.Value(c, rows, date, settings.Valuation, settings.Jobs.Threads));

        foreach (var line in reader.Report())
            Output.Note(line);
        if (parsed.GetValue(_format) is { } format)
            ExportCommand.Print([whatIf.Prices()], format, session);
        else
            Print(whatIf.Book.Prices);

        foreach (var failed in whatIf.Book.Prices.Where(price => price.Status == PriceStatus.Failed))
            Output.Note($"{failed.TradeId} failed under {failed.Engine}: {failed.Message}");
        foreach (
            var alike in whatIf
                .Warnings()
                .GroupBy(warning => (warning.Severity, warning.Code))
                .OrderBy(g => g.Key.Severity)
        )
        {
            var (largest, others) = (alike.MaxBy(warning => warning.Impact)!, alike.Count() - 1);
            var kind = largest.Severity == Severity.Check ? "warning" : "note";
            Output.Note(
                $"{kind}: {largest.Subject}{(others > 0 ? $" and {others:N0} more" : "")}: {largest.Code.Name()}: {largest.Message}"
            );
        }
        return whatIf.Book.FailedTrades > 0 ? ExitCode.Partial : ExitCode.Done;
    }

    private static void Print(List<PriceRow> prices) =>
        Output.Table(
            ["Trade", "Engine", "Status", "Currency", ">NPV", ">DV01", ">Vega", ">Theta"],
            prices.Select(p =>
                new object?[]
                {
                    p.TradeId,
                    p.Engine,
                    p.Status,
                    p.Currency,
                    Output.Money(p.Npv),
                    Output.Money(p.Dv01),
                    Output.Money(p.Vega),
                    Output.Money(p.Theta),
                }
            )
        );
}
