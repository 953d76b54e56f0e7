using BatchValuation.Jobs.Settings;
using BatchValuation.Storage;
using BatchValuation.Storage.Access;
using BatchValuation.Storage.Schema;
using BatchValuation.Valuation;
using Npgsql;

namespace BatchValuation.Host.Diagnosis;

/// <summary>Whether a database suits the service. It changes nothing.</summary>
internal sealed class DatabaseChecks(Database database, NpgsqlConnection connection, JobSettings jobs, bool imports)
{
    private const int OldestVersion = 14;
    private const int ShortestTimeoutSeconds = 60;
    private const int LargestClockGapSeconds = 30;

    public bool HasSchema { get; } = Migrator.Missing(connection, database).Count == 0;

    public IEnumerable<Finding> All() =>
        [Server(), Schema(), Connections(), Timeouts(), Pooling(), Clock(), .. HasSchema ? Roles() : []];

    private Finding Server()
    {
        var version = connection.PostgreSqlVersion.Major;
        var fault =
            version < OldestVersion ? $"It is PostgreSQL {version}. Upgrade to {OldestVersion} or later."
            : Setting("transaction_read_only") == "on"
                ? "It is read-only, as a standby is. Name the primary, or list both hosts."
            : null;
        return Finding.Of("database", $"PostgreSQL {version} at {database.Name} takes writes.", fault);
    }

    private Finding Schema() =>
        Finding.Of(
            "schema",
            "It is up to date.",
            HasSchema ? null : "Migrations are missing. Run 'batchval db migrate' as the database's owner."
        );

    private Finding Connections()
    {
        var free = connection.Scalar<int>(
            """
            SELECT least(
                current_setting('max_connections')::int - current_setting('superuser_reserved_connections')::int
                    - count(*) FILTER (WHERE datname IS NOT NULL),
                (SELECT nullif(rolconnlimit, -1) FROM pg_roles WHERE rolname = session_user)
                    - count(*) FILTER (WHERE usename = session_user),
                (SELECT nullif(datconnlimit, -1) FROM pg_database WHERE datname = current_database())
                    - count(*) FILTER (WHERE datname = current_database()))::int
            FROM pg_stat_activity WHERE application_name <> current_setting('application_name')
            """
        );
        var text =
            $"{free} are free, and a busy process with {jobs.Threads} threads opens up to {jobs.MostConnections}.";
        return Finding.Of(
            "connections",
            text,
            free < jobs.MostConnections
                ? $"{text} Lower Worker.Threads, or raise max_connections or the user's limit."
                : null
        );
    }

    private Finding Timeouts()
    {
        var tooShort = connection.Values<string>(
            """
            SELECT name || ' of ' || current_setting(name) FROM pg_settings
            WHERE name IN ('statement_timeout', 'lock_timeout', 'transaction_timeout') AND setting::bigint BETWEEN 1 AND $1 - 1
            """,
            1000 * ShortestTimeoutSeconds
        );
        return Finding.Of(
            "timeouts",
            "None is short enough to break off a run.",
            tooShort.Count == 0
                ? null
                : $"A {string.Join(" and a ", tooShort)} can break off a large run. Allow this user "
                    + $"{ShortestTimeoutSeconds} s or more."
        );
    }

    private Finding Pooling()
    {
        try
        {
            Pooler.RequireOwnSessions(database);
            return new Finding(
                Verdict.Ok,
                "pooler",
                Pooler.IsPresent(connection) ? "It keeps each session." : "There is none."
            );
        }
        catch (RefusedException e)
        {
            return new Finding(Verdict.Mend, "pooler", e.Summary);
        }
    }

    private Finding Clock()
    {
        var gap = Math.Abs(
            (connection.Scalar<DateTimeOffset>("SELECT clock_timestamp()") - DateTimeOffset.UtcNow).TotalSeconds
        );
        return Finding.Of(
            "clock",
            "The server's agrees with this host's.",
            gap > LargestClockGapSeconds ? $"The server's is {gap:0} s from this host's. Synchronise both." : null
        );
    }

    private IEnumerable<Finding> Roles()
    {
        var (user, canWork, canFeed) = (
            Setting("session_authorization"),
            CanInsertInto("valuation") && CanInsertInto("hangfire"),
            CanInsertInto("market")
        );
        yield return Finding.Of(
            "worker role",
            $"{user} may value dates.",
            canWork ? null : $"{user} may not value dates. Run roles.sql again, and grant it batchval_worker."
        );
        yield return canFeed
            ? new Finding(Verdict.Ok, "feed role", $"{user} may import.")
            : new Finding(
                imports ? Verdict.Mend : Verdict.Note,
                "feed role",
                $"{user} may not import. Uploads and the drop folder need batchval_feed."
            );
        if (!canWork)
            yield break;

        var others = connection.Values<string>(
            """
            SELECT DISTINCT a.usename::text FROM valuation.hosts h JOIN pg_stat_activity a ON a.application_name = h.session_name
            JOIN pg_roles r ON r.oid = a.usesysid
            WHERE NOT pg_has_role(r.oid, 'USAGE') AND (r.rolsuper OR NOT pg_has_role('pg_signal_backend', 'USAGE'))
            """
        );
        yield return Finding.Of(
            "takeover",
            $"{user} may end the sessions of every running worker, should it freeze.",
            others.Count == 0
                ? null
                : $"{user} may not end the sessions of {string.Join(", ", others)}. Give all workers one user, "
                    + "or grant pg_signal_backend."
        );
    }

    // Only the database's owner writes to the table of migrations, so that table is left out.
    private bool CanInsertInto(string schema) =>
        connection.Scalar<bool>(
            """
            SELECT coalesce(bool_and(has_table_privilege(c.oid, 'INSERT')), true)
            FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
            WHERE n.nspname = $1 AND c.relkind = 'r' AND c.relname <> 'migrations'
            """,
            schema
        );

    private string? Setting(string name) => connection.Scalar<string>("SELECT current_setting($1)", name);
}
