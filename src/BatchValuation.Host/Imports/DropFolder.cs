using System.Diagnostics;
using BatchValuation.Files;
using BatchValuation.Files.Import;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Terminal;
using BatchValuation.Storage;
using BatchValuation.Storage.Imports;
using BatchValuation.Valuation;
using Npgsql;

namespace BatchValuation.Host.Imports;

/// <summary>
/// Imports each file that appears in a folder, once it is complete, and moves it aside with the report or the reason.
/// </summary>
/// <remarks>It polls, because file system notifications are lost on network shares.</remarks>
internal sealed partial class DropFolder : IDisposable
{
    // How long a file that cannot be opened, or the backlog as a whole, may hold up what comes after it.
    private static readonly TimeSpan MaxDelay = TimeSpan.FromMinutes(5);

    private readonly string _folder;
    private readonly Database _database;
    private readonly ImportOptions _options;
    private readonly TimeSpan _settle;
    private readonly ILogger _logger;
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _watching;
    private readonly Stopwatch _uptime = Stopwatch.StartNew();

    // Files that were imported or refused, but could not be moved aside.
    private readonly HashSet<DroppedFile> _unmovable = [];
    private Dictionary<string, DroppedFile>? _seen;
    private volatile bool _hasBacklog = true;
    private string? _lastFailure;

    /// <exception cref="RefusedException">The folder does not exist.</exception>
    public DropFolder(Session session, string folder)
    {
        _folder = Directory.Exists(folder)
            ? Path.GetFullPath(folder)
            : throw new RefusedException($"The drop folder {folder} does not exist.");
        (_database, _options, _settle) = (
            session.Database,
            session.Settings.Import.Options(session.Settings.Valuation),
            session.Settings.Import.Settle
        );
        _logger = session.Loggers.CreateLogger<DropFolder>();
        _watching = Task.Factory.StartNew(
            Watch,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    /// <summary>Whether files that were there at start-up are still waiting to be imported.</summary>
    public bool IsReadingBacklog => _hasBacklog && _uptime.Elapsed < MaxDelay;

    public void Dispose()
    {
        _stop.Cancel();
        if (_watching.Wait(TimeSpan.FromSeconds(5)))
            _stop.Dispose();
    }

    private static bool IsFileSystemError(Exception e) => e is IOException or UnauthorizedAccessException;

    // A database error refuses the file only if it is about the file's data: SQLSTATE class 22 or 23, or a trigger.
    private static bool IsTransient(Exception e) =>
        e switch
        {
            PostgresException { SqlState: ['2', '2' or '3', ..] or PostgresErrorCodes.RaiseException } refusal =>
                refusal.TableName == "dropped_files",
            _ => IsFileSystemError(e) || e is StorageException or NpgsqlException || Database.IsOutage(e),
        };

    // Whatever is wrong with the folder or the database, the files stay where they are and are tried again.
    private void Watch()
    {
        do
        {
            try
            {
                Scan();
                _lastFailure = null;
            }
            catch (Exception e) when (e is not OutOfMemoryException)
            {
                if (Database.IsOutage(e))
                    _database.Reconnect();
                if (e.Message != _lastFailure)
                    LogWaiting(_logger, Secrets.Hide(e.Message));
                _lastFailure = e.Message;
            }
        } while (!_stop.Token.WaitHandle.WaitOne(TimeSpan.FromSeconds(Math.Min(_settle.TotalSeconds / 2, 1))));
    }

    // Strictly in the order of their arrival, so that a correction lands after what it corrects.
    private void Scan()
    {
        var now = Environment.TickCount64;
        _seen = new DirectoryInfo(_folder)
            .GetFiles()
            .Where(DroppedFile.IsCandidate)
            .ToDictionary(file => file.FullName, Observe);
        _unmovable.IntersectWith(_seen.Values);
        var waiting = _seen
            .Values.Except(_unmovable)
            .OrderBy(file => (file.Seen, file.Written))
            .ThenBy(file => file.Path, StringComparer.Ordinal)
            .ToList();
        _hasBacklog = waiting.Exists(file => file.AgeWhenSeen != TimeSpan.Zero);
        foreach (var file in waiting)
        {
            if (_stop.IsCancellationRequested || !TryTake(file))
                return;
        }

        DroppedFile Observe(FileInfo file)
        {
            if (_seen?.GetValueOrDefault(file.FullName) is { } known && known.Matches(file))
                return known;
            var age = _seen is null ? DateTime.UtcNow - file.LastWriteTimeUtc : TimeSpan.Zero;
            return new DroppedFile(file.FullName, file.Length, file.LastWriteTimeUtc, now, age);
        }
    }

    // Returns false while the file is still being written.
    private bool TryTake(DroppedFile file)
    {
        DropReceipt receipt;
        try
        {
            if (!file.IsComplete(_settle))
                return false;
            receipt = _database.Brief.Use(connection => DropReceipt.Find(connection, file.Fingerprint()))
                ?? Import(file);
        }
        catch (Exception e) when (!IsTransient(e) || (IsFileSystemError(e) && file.UnchangedFor > MaxDelay))
        {
            file.RequireUnchanged();
            receipt = _database.Brief.Use(connection =>
                DropReceipt.Find(connection, file.Fingerprint())
                ?? DropReceipt.Add(connection, file.Fingerprint(), null, [e.Message.Replace('\0', ' ')])
            );
            LogRefused(_logger, file.Path, e.Message);
        }

        try
        {
            var (subfolder, note) = receipt.ImportId is null ? ("refused", "reason") : ("imported", "report");
            file.MoveAside(subfolder, note, receipt.Report);
            _database.Brief.Use(receipt.MarkMoved);
        }
        catch (Exception e) when (IsFileSystemError(e))
        {
            _unmovable.Add(file);
            LogUnmovable(_logger, file.Path, e.Message);
        }

        return true;
    }

    // The receipt is stored in the same transaction as the rows, so no file is imported twice.
    private DropReceipt Import(DroppedFile file)
    {
        var reader = new InputReader([file.Path], _options);
        DropReceipt? receipt = null;
        var mode = _options.Mode() with
        {
            Waited = () => file.AgeWhenSeen + file.UnchangedFor,
            BeforeCommit = (connection, result) =>
            {
                file.RequireUnchanged();
                receipt = DropReceipt.Add(
                    connection,
                    file.Fingerprint(),
                    result.Id,
                    [.. reader.Report(), .. result.Notes, result.Describe()]
                );
            },
        };
        var counts = Importer.Import(_database, reader.ReadAhead(), [file.Path], Session.User, mode).Counts;
        LogImported(_logger, file.Path, counts.Added, counts.Corrected);
        foreach (var warning in receipt!.Report.Where(line => line.Contains("warning: ", StringComparison.Ordinal)))
            LogWarning(_logger, file.Path, warning);
        return receipt;
    }

    [LoggerMessage(
        LogLevel.Error,
        "{File} has been dealt with and will not be again, but cannot be moved aside: {Cause}"
    )]
    private static partial void LogUnmovable(ILogger logger, string file, string cause);

    [LoggerMessage(LogLevel.Information, "Imported {File}: {Added} new, {Corrected} corrected")]
    private static partial void LogImported(ILogger logger, string file, long added, long corrected);

    [LoggerMessage(LogLevel.Warning, "{File}: {Warning}")]
    private static partial void LogWarning(ILogger logger, string file, string warning);

    [LoggerMessage(LogLevel.Warning, "Refused {File}: {Reason}")]
    private static partial void LogRefused(ILogger logger, string file, string reason);

    [LoggerMessage(LogLevel.Warning, "The drop folder will try again: {Cause}")]
    private static partial void LogWaiting(ILogger logger, string cause);
}
