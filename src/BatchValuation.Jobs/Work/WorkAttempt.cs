using System.Data;
using BatchValuation.Analytics;
using BatchValuation.Storage;
using BatchValuation.Storage.Access;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;
using Npgsql;

namespace BatchValuation.Jobs.Work;

/// <summary>Does one kind of work item. Both methods commit their own transaction.</summary>
internal interface IWork<in TItem>
{
    void Do(NpgsqlConnection connection, TItem item, CancellationToken cancellation);

    void Fail(NpgsqlConnection connection, TItem item, string cause);
}

/// <summary>
/// One attempt at a work item. Outages and timeouts are retried for a while. Any other error fails the item at once,
/// since it would only recur.
/// A crash leaves its try counted, so work that kills its worker fails after a bounded number of them.
/// </summary>
internal sealed class WorkAttempt<TItem>(JobSystem system, WorkTable table, long id, IWork<TItem> work)
    where TItem : WorkItem
{
    private static readonly TimeSpan MaxInterruptedTime = TimeSpan.FromMinutes(15);

    private static readonly TimeSpan BusyPause = TimeSpan.FromMilliseconds(500);

    private bool _isAttemptCounted;
    private int _interruptions;
    private DateTimeOffset _firstInterruption;
    private string? _lastInterruption;

    // The session of a broken connection. The server may still keep it, and with it the lock on the item.
    private ServerSession? _lostSession;

    public void Run(CancellationToken cancellation) => system.ThroughOutage(() => TryOnce(cancellation), cancellation);

    private bool TryOnce(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        using var connection = system.Database.Open();

        // If this process or its machine vanishes, the server must notice soon, even in mid-statement, and free the
        // lock.
        connection.Execute(
            """
            SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 2; SET tcp_keepalives_count = 3; SET jit = off;
            SELECT set_config(name, '1s', false) FROM pg_settings WHERE name = 'client_connection_check_interval'
                AND version() LIKE '%linux%'
            """
        );
        if (_lostSession is { } lost)
            connection.EndLostSession(lost.Pid, lost.BackendStart);
        _lostSession = connection
            .Query<ServerSession>("SELECT pid, backend_start FROM pg_stat_get_activity(pg_backend_pid())")
            .Single();
        try
        {
            return LockAndWork(connection, cancellation);
        }
        finally
        {
            // A session that is back in the pool may be another thread's by now.
            _lostSession = connection.State == ConnectionState.Open ? null : _lostSession;
        }
    }

    private bool LockAndWork(NpgsqlConnection connection, CancellationToken cancellation)
    {
        using var held = table.TryLock(connection, id);
        while (true)
        {
            try
            {
                return held is not null && WorkUnderLock(connection, cancellation);
            }
            catch (Exception e) when (Database.IsBusy(e) && connection.State == ConnectionState.Open)
            {
                // The lock is kept through the pause, or the sweeper would count this wait as a crash.
                if (_interruptions % 30 == 1)
                    system.Logger.Outage(e.Message);
                cancellation.WaitHandle.WaitOne(BusyPause);
            }
        }
    }

    private bool WorkUnderLock(NpgsqlConnection connection, CancellationToken cancellation)
    {
        if (table.Start<TItem>(connection, id, countsAsTry: !_isAttemptCounted) is not { } item)
            return false;
        _isAttemptCounted = true;
        try
        {
            cancellation.ThrowIfCancellationRequested();
            if (item.Attempts > item.MaxAttempts)
            {
                work.Fail(connection, item, $"its worker died on each of {item.MaxAttempts} tries");
            }
            else if (
                _interruptions >= item.MaxAttempts
                && system.Clock.GetUtcNow() - _firstInterruption > MaxInterruptedTime
            )
            {
                work.Fail(
                    connection,
                    item,
                    $"the database broke off each of {_interruptions} tries: {_lastInterruption}"
                );
            }
            else
            {
                work.Do(connection, item, cancellation);
            }

            return true;
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            table.Release(connection, id, TimeSpan.Zero);
            throw;
        }
        catch (Exception e) when (Database.IsOutage(e))
        {
            _firstInterruption = _interruptions++ == 0 ? system.Clock.GetUtcNow() : _firstInterruption;
            _lastInterruption = e.GetBaseException().Message;
            throw;
        }
        catch (Exception e) when (connection.State == ConnectionState.Open)
        {
            work.Fail(
                connection,
                item,
                e switch
                {
                    RefusedException or StorageException => e.Message,
                    PostgresException refusal => $"the database answered: {refusal.MessageText}",
                    _ => Failure.Of(e).Message,
                }
            );

            // Hangfire's dashboard keeps the stack trace.
            throw;
        }
    }

    private sealed record ServerSession(int Pid, DateTimeOffset BackendStart);
}
