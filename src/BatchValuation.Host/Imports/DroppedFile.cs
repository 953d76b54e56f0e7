namespace BatchValuation.Host.Imports;

/// <summary>A file in the drop folder, with the size and write time that it was last seen to have.</summary>
/// <param name="Seen">When that state was first seen, in the ticks of <see cref="Environment.TickCount64"/>.</param>
/// <param name="AgeWhenSeen">The age of a file that was there at start-up; zero for any later one.</param>
internal sealed record DroppedFile(string Path, long Length, DateTime Written, long Seen, TimeSpan AgeWhenSeen)
{
    // Text that stops in the middle of a line is probably still being written.
    private const int SettlePeriodsWithoutLineEnd = 6;

    private static readonly string[] Unfinished = [".tmp", ".part", ".partial", ".filepart", ".crdownload"];

    public TimeSpan UnchangedFor => TimeSpan.FromMilliseconds(Environment.TickCount64 - Seen);

    /// <summary>An empty file is left alone too: a writer may create it long before it has anything to write.</summary>
    public static bool IsCandidate(FileInfo file) =>
        file is { Name: not ['.' or '~', ..], LinkTarget: null, Length: > 0 }
        && !Unfinished.Contains(file.Extension, StringComparer.OrdinalIgnoreCase);

    public bool Matches(FileInfo file) => file.Exists && (file.Length, file.LastWriteTimeUtc) == (Length, Written);

    /// <exception cref="IOException">It has changed or gone.</exception>
    public void RequireUnchanged()
    {
        if (!Matches(new FileInfo(Path)))
            throw new IOException($"{Path} changed while it was read");
    }

    /// <exception cref="IOException">It is locked.</exception>
    public bool IsComplete(TimeSpan settle)
    {
        if (UnchangedFor < settle)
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
            || UnchangedFor >= SettlePeriodsWithoutLineEnd * settle;
    }

    /// <summary>Identifies this version of the file, on every host that sees the folder.</summary>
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
