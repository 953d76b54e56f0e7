namespace BatchValuation.Host.Imports;

/// <summary>A file of the drop folder, as it has been since it last changed.</summary>
/// <param name="Seen">When that state was first seen, in the ticks of <see cref="Environment.TickCount64"/>.</param>
/// <param name="AgeWhenSeen">For a file that came while nobody was watching.</param>
internal sealed record DroppedFile(string Path, long Length, DateTime Written, long Seen, TimeSpan AgeWhenSeen)
{
    // Text that stops in the middle of a line is probably still being written.
    private const int PatienceWithoutLineEnd = 6;

    private static readonly string[] Unfinished = [".tmp", ".part", ".partial", ".filepart", ".crdownload"];

    public TimeSpan Unchanged => TimeSpan.FromMilliseconds(Environment.TickCount64 - Seen);

    /// <summary>An empty file is left alone too: a writer may create it long before it has anything to write.</summary>
    public static bool IsCandidate(FileInfo file) =>
        file is { Name: not ['.' or '~', ..], LinkTarget: null, Length: > 0 }
        && !Unfinished.Contains(file.Extension, StringComparer.OrdinalIgnoreCase);

    public bool IsStill(FileInfo file) => file.Exists && (file.Length, file.LastWriteTimeUtc) == (Length, Written);

    /// <exception cref="IOException">It has changed or gone.</exception>
    public void RequireUnchanged()
    {
        if (!IsStill(new FileInfo(Path)))
            throw new IOException($"{Path} changed while it was read");
    }

    /// <exception cref="IOException">It is locked.</exception>
    public bool IsComplete(TimeSpan settle)
    {
        if (Unchanged < settle)
            return false;

        using var stream = new FileStream(Path, FileMode.Open, FileAccess.Read, FileShare.None);
        Span<byte> tail = stackalloc byte[22];
        stream.Position = Math.Max(stream.Length - tail.Length, 0);
        tail = tail[..stream.Read(tail)];
        var endsLikeZip = tail is [0x50, 0x4B, 5, 6, ..];
        var endsWithLine = tail.TrimEnd((byte)0) is [.., (byte)'\n' or (byte)'\r'];
        return endsLikeZip
            || endsWithLine
            || tail.EndsWith("</Portfolio>"u8)
            || Unchanged >= PatienceWithoutLineEnd * settle;
    }

    /// <summary>The same on every host that sees the folder.</summary>
    public string Fingerprint() => $"{Length} {Written:O} {System.IO.Path.GetFileName(Path)}";

    public void MoveAside(string subfolder, string note, IEnumerable<string> lines)
    {
        var file = new FileInfo(Path);
        var target = System.IO.Path.Combine(file.Directory!.CreateSubdirectory(subfolder).FullName, file.Name);
        if (File.Exists(target))
            target = System.IO.Path.ChangeExtension(target, $"{DateTime.UtcNow:yyyyMMddTHHmmssfff}{file.Extension}");
        RequireUnchanged();
        File.Move(Path, target);
        File.WriteAllLines($"{target}.{note}.txt", lines);
    }
}
