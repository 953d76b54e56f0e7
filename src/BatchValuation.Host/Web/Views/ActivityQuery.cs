using BatchValuation.Jobs.Loading;
using BatchValuation.Storage.Access;
using BatchValuation.Storage.Reports;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Trades;
using Npgsql;

namespace BatchValuation.Host.Web.Views;

/// <param name="What">Such as "new", "ended", "amended" or an event's name.</param>
/// <param name="Details">The terms that changed, and the events since the previous run.</param>
internal sealed record ChangeLine(
    string TradeId,
    string Book,
    string? Currency,
    string What,
    List<string> Details,
    double? Profit
);

internal sealed record ActivityView(Paged<ChangeLine> Changes, List<PnlRow> Movers, List<DueSum> Due);

internal static class ActivityQuery
{
    private const int Shown = 10;

    public static ActivityView Read(
        NpgsqlConnection connection,
        RunLoader loader,
        long runId,
        Task<List<PnlRow>> movers
    )
    {
        var (changes, due) = (
            Changes(connection, loader, runId, new PageRequest(1, Shown)),
            Activity.Due(connection, runId)
        );
        return new ActivityView(changes, movers.GetAwaiter().GetResult(), due);
    }

    public static Paged<ChangeLine> Changes(NpgsqlConnection connection, RunLoader loader, long runId, PageRequest page)
    {
        var (run, rows) = (connection.FindRun(runId)!, Activity.Changes(connection, runId, page));
        var now = connection.LastVersions(run, [.. rows.Items.Select(row => row.TradeId)]);
        var before = rows
            .Items.GroupBy(row => row.PreviousRunId)
            .ToDictionary(
                group => group.Key,
                group =>
                    (
                        Versions: connection.VersionsIn(group.Key, group.Select(row => row.TradeId)),
                        Events: loader.Events(connection, connection.FindRun(group.Key)!)
                    )
            );
        return page.Of([.. rows.Items.Select(Line)], rows.Total);

        ChangeLine Line(Change row)
        {
            var (old, version) = (
                before[row.PreviousRunId].Versions.GetValueOrDefault(row.TradeId),
                now.GetValueOrDefault(row.TradeId)
            );
            var (events, eventsThen) = (
                loader.Events(connection, run)[row.TradeId],
                before[row.PreviousRunId].Events[row.TradeId]
            );
            var isAmended = old is not null && version is not null && old != version;
            List<string> details =
            [
                .. isAmended ? Amendment.Describe(old!, version!)
                : version is null ? []
                : [Describe(version)],
                .. events.Except(eventsThen).Select(Describe),
                .. eventsThen.Except(events).Select(gone => $"no longer: {Describe(gone)}"),
            ];
            return new ChangeLine(row.TradeId, row.Book, row.Currency, row.Message, details, row.Profit);
        }
    }

    public static string Describe(Trade trade) => $"{trade.Type.Name()} of {trade.Notional:N0} to {trade.End:O}";

    private static string Describe(TradeEvent happened) =>
        $"{happened.Event.Name()} on {happened.Date:O}"
        + (happened.Notional is { } left ? $", leaving {left:N0}" : "")
        + (happened.Amount is { } amount ? $", {(amount < 0 ? "paying" : "receiving")} {Math.Abs(amount):N2}" : "");
}
