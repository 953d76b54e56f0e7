using BatchValuation.Storage.Access;
using Npgsql;

namespace BatchValuation.Storage;

internal sealed record ActionRecord(long Id, DateTimeOffset DoneAt, string DoneBy, string Action, string Detail);

/// <summary>Who did what through the commands, the pages, the API and Hangfire's dashboard.</summary>
internal static class ActionLog
{
    public static int RecordAction(this NpgsqlConnection connection, string user, string action, string detail) =>
        connection.Execute(
            "INSERT INTO valuation.actions (done_at, done_by, action, detail) VALUES (now(), $1, $2, $3)",
            user,
            action,
            detail
        );

    public static Paged<ActionRecord> Actions(this NpgsqlConnection connection, PageRequest page) =>
        page.Of(
            connection.Query<ActionRecord>($"SELECT * FROM report.actions ORDER BY id DESC {page.Sql}"),
            connection.Scalar<long>("SELECT count(*) FROM report.actions")
        );
}
