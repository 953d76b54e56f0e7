using BatchValuation.Storage.Access;
using Npgsql;

namespace BatchValuation.Storage.Runs;

/// <summary>Which processes are alive. One that is frozen keeps its sessions, and with them its locks.</summary>
internal static class HostStore
{
    public static int RecordHeartbeat(this NpgsqlConnection connection, string sessionName, string worker) =>
        connection.Execute(
            """
            WITH forgotten AS (DELETE FROM valuation.hosts WHERE seen_at < now() - interval '1 day' AND session_name <> $1)
            INSERT INTO valuation.hosts (session_name, worker, seen_at) VALUES ($1, $2, now())
            ON CONFLICT (session_name) DO UPDATE SET seen_at = now()
            """,
            sessionName,
            worker
        );

    /// <summary>Ends the sessions of processes that have been silent for half a minute, and names those processes.</summary>
    /// <remarks>A younger session is spared: after an outage everyone has been silent.</remarks>
    public static List<string?> EndSilentHosts(this NpgsqlConnection connection) =>
        connection.Values<string>(
            """
            WITH silent AS MATERIALIZED (
                SELECT a.pid, h.worker FROM valuation.hosts h JOIN pg_stat_activity a ON a.application_name = h.session_name
                WHERE a.datname = current_database() AND h.session_name <> current_setting('application_name')
                    AND h.seen_at < now() - interval '30 seconds'
                    AND coalesce(a.backend_start < now() - interval '30 seconds', true))
            SELECT DISTINCT worker FROM silent WHERE pg_terminate_backend(pid)
            """
        );

    /// <summary>Ends a session of this process that its connection has lost, but the server still keeps.</summary>
    public static int EndLostSession(this NpgsqlConnection connection, int backend, DateTimeOffset began) =>
        connection.Execute(
            """
            SELECT pg_terminate_backend(pid, 2000) FROM pg_stat_activity
            WHERE pid = $1 AND backend_start = $2 AND pid <> pg_backend_pid()
            """,
            backend,
            began
        );
}
