using System.CommandLine;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Terminal;
using BatchValuation.Storage.Reports;

namespace BatchValuation.Host.Commands;

internal sealed class DiffCommand : BatchCommand
{
    private readonly Argument<RunName> _before;
    private readonly Argument<RunName> _after;
    private readonly Option<int> _limit;

    public DiffCommand()
        : base("diff", "Shows which settings, quotes and trades changed between two runs, and the largest price moves.")
    {
        _before = RunArgument("before");
        _after = RunArgument("after");
        _limit = CountOption("--limit", "The most rows to list of each kind", 20);
    }

    public static void Print(List<Difference> differences, string before, string after, int limit)
    {
        foreach (var table in differences.GroupBy(d => d.Table))
        {
            Output.Line();
            Output.Line(
                $"{table.Key.Replace('_', ' ')}: {Output.Count(table.Count(), "change")}{(table.Count() > limit ? $", of which the first {limit}" : "")}"
            );
            Output.Table(
                ["Of", "Field", before, after],
                table.Take(limit).Select(d => new object?[] { d.Subject, d.Field, d.Before ?? "-", d.After ?? "-" })
            );
        }
    }

    protected override ExitCode Execute(ParseResult parsed, Session session)
    {
        var diff = RunDiff.Between(
            session.Database,
            parsed.GetRequiredValue(_before).Id(session.Database),
            parsed.GetRequiredValue(_after).Id(session.Database),
            parsed.GetValue(_limit)
        );
        var (before, after) = ($"Run {diff.Before.Id}", $"Run {diff.After.Id}");
        Output.Line($"{before} for {diff.Before.Date:O} against run {diff.After.Id} for {diff.After.Date:O}");
        if (diff.Changes.Count == 0)
            Output.Line("No setting, quote or trade changed.");
        Print(diff.Changes, before, after, parsed.GetValue(_limit));

        Output.Line();
        Output.Line(diff.Moves.Count == 0 ? "No price moved." : "Largest price moves");
        if (diff.Moves.Count > 0)
        {
            Output.Table(
                ["Trade", "Book", "Currency", $">{before}", $">{after}", ">Move"],
                diff.Moves.Select(m =>
                    new object?[]
                    {
                        m.TradeId,
                        m.Book,
                        m.Currency,
                        Output.Money(m.Before),
                        Output.Money(m.After),
                        Output.Money(m.After - m.Before),
                    }
                )
            );
        }

        return ExitCode.Done;
    }
}
