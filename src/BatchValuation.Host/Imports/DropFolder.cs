using BatchValuation.Files;
using BatchValuation.Files.Import;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Terminal;
using BatchValuation.Storage;
using BatchValuation.Storage.Imports;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;
using Npgsql;

namespace BatchValuation.Host.Imports;

/// <summary>
/// Imports each file that appears in a folder, once it is complete, and moves it aside with the report or the reason.
/// </summary>
/// <remarks>It polls, because change notices are lost on network shares.</remarks>
internal sealed partial class DropFolder : IDisposable
{
    // Text that stops in the middle of a line is probably still being written.
    private const int PatienceWithoutLineEnd = 6;
    private static readonly string[] Unfinished = [".tmp", ".part", ".partial", ".filepart", ".crdownload"];

    private readonly string _folder;
    private readonly Database _database;
    private readonly ImportOptions _options;
    private readonly TimeSpan _settle;
    private readonly ILogger _logger;
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _watching;
    private Dictionary<string, Sighting> _seen = [];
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

    public void Dispose()
    {
        _stop.Cancel();
        _watching.Wait();
        _stop.Dispose();
    }

    private static (long Length, DateTime Written) State(string file) =>
        new FileInfo(file) is var info ? (info.Length, info.LastWriteTimeUtc) : default;

    private void Watch()
    {
        while (!_stop.Token.WaitHandle.WaitOne(TimeSpan.FromSeconds(Math.Min(_settle.TotalSeconds / 2, 1))))
            Attempt(Scan);
    }

    // Whatever is wrong with the folder or the database, the files stay where they are and are tried again.
    private void Attempt(Action step)
    {
        try
        {
            step();
        }
        catch (Exception e)
            when (e
                    is IOException
                        or UnauthorizedAccessException
                        or StorageException
                        or NpgsqlException
                        or TimeoutException
            )
        {
            if (e.Message != _lastFailure)
                LogWaiting(_logger, Secrets.Hide(e.Message));
            _lastFailure = e.Message;
        }
    }

    private void Scan()
    {
        var now = Environment.TickCount64;
        _seen = new DirectoryInfo(_folder)
            .GetFiles()
            .Where(file =>
                file.Name is not ['.' or '~', ..]
                && file.LinkTarget is null
                && !Unfinished.Contains(file.Extension, StringComparer.OrdinalIgnoreCase)
            )
            .ToDictionary(
                file => file.FullName,
                file =>
                    new Sighting((file.Length, file.LastWriteTimeUtc), now) is var current
                    && _seen.TryGetValue(file.FullName, out var known)
                    && known.State == current.State
                        ? known
                        : current
            );

        // Oldest first, so that a correction lands after what it corrects.
        foreach (
            var (file, sighting) in _seen
                .OrderBy(pair => pair.Value.State.Written)
                .TakeWhile(_ => !_stop.IsCancellationRequested)
        )
        {
            Attempt(() =>
            {
                if (IsComplete(file, sighting.State.Length, TimeSpan.FromMilliseconds(now - sighting.Since)))
                    Take(file, sighting);
            });
        }
    }

    // An empty file waits for good: a writer may create it long before it has anything to write.
    private bool IsComplete(string file, long length, TimeSpan unchanged)
    {
        if (unchanged < _settle || length == 0)
            return false;
        using var stream = new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.None);
        Span<byte> tail = stackalloc byte[22];
        stream.Position = Math.Max(stream.Length - tail.Length, 0);
        tail = tail[..stream.Read(tail)];
        var endsLikeZip = tail is [0x50, 0x4B, 5, 6, ..];
        var endsWithLine = tail.TrimEnd((byte)0) is [.., (byte)'\n' or (byte)'\r'];
        return endsLikeZip
            || endsWithLine
            || tail.EndsWith("</Portfolio>"u8)
            || unchanged >= PatienceWithoutLineEnd * _settle;
    }

    private void Take(string file, Sighting sighting)
    {
        try
        {
            var reader = new InputReader([file], _options);
            var result = Importer.Import(
                _database,
                reader.ReadAhead().Concat(Enumerable.Repeat(file, 1).SelectMany(Unchanged)),
                [file],
                Session.User,
                _options.Mode()
            );
            MoveAside(file, "imported", "report", [.. reader.Report(), .. result.Notes, result.Describe()]);
            LogImported(_logger, file, result.Counts.Added, result.Counts.Corrected);
            foreach (
                var warning in reader
                    .Report()
                    .Concat(result.Notes)
                    .Where(line => line.Contains("warning: ", StringComparison.Ordinal))
            )
            {
                LogWarning(_logger, file, warning);
            }
        }
        catch (Exception e)
            when (e is not (IOException or UnauthorizedAccessException or StorageException or TimeoutException)
                && e is not NpgsqlException { IsTransient: true }
            )
        {
            Unchanged(file);
            MoveAside(file, "refused", "reason", [e.Message]);
            LogRefused(_logger, file, e.Message);
        }

        _lastFailure = null;

        // Checked after the last row and before the commit.
        InputRow[] Unchanged(string path) =>
            State(path) == sighting.State ? [] : throw new IOException($"{path} changed while it was read");
    }

    private void MoveAside(string file, string subfolder, string note, IEnumerable<string> lines)
    {
        var target = Path.Combine(
            Directory.CreateDirectory(Path.Combine(_folder, subfolder)).FullName,
            Path.GetFileName(file)
        );
        if (File.Exists(target))
            target = Path.ChangeExtension(target, $"{DateTime.UtcNow:yyyyMMddTHHmmssfff}{Path.GetExtension(file)}");
        File.Move(file, target);
        File.WriteAllLines($"{target}.{note}.txt", lines);
    }

    [LoggerMessage(LogLevel.Information, "Imported {File}: {Added} new, {Corrected} corrected")]
    private static partial void LogImported(ILogger logger, string file, long added, long corrected);

    [LoggerMessage(LogLevel.Warning, "{File}: {Warning}")]
    private static partial void LogWarning(ILogger logger, string file, string warning);

    [LoggerMessage(LogLevel.Warning, "Refused {File}: {Reason}")]
    private static partial void LogRefused(ILogger logger, string file, string reason);

    [LoggerMessage(LogLevel.Warning, "The drop folder will try again: {Cause}")]
    private static partial void LogWaiting(ILogger logger, string cause);

    private sealed record Sighting((long Length, DateTime Written) State, long Since);
}
