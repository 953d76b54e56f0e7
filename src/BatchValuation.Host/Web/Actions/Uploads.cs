using System.Collections.Concurrent;
using BatchValuation.Valuation;

namespace BatchValuation.Host.Web.Actions;

/// <summary>Uploaded files, kept in a private folder between their preview and their import.</summary>
internal sealed class Uploads : IDisposable
{
    public const long LargestBytes = 128L << 20;
    private const int MostKept = 10;

    private readonly Lazy<DirectoryInfo> _root = new(() => Directory.CreateTempSubdirectory("batchval-uploads-"));
    private readonly ConcurrentDictionary<Guid, (string Path, string User, DateTime At)> _kept = new();

    /// <summary>
    /// Saves an upload. Its name is kept for messages and for the extension, but is stripped of any path.
    /// </summary>
    public async Task<Guid> Keep(string name, Stream content, string user)
    {
        foreach (var (old, _) in _kept.OrderByDescending(upload => upload.Value.At).Skip(MostKept - 1))
            Discard(old);
        var id = Guid.NewGuid();
        var safe = string.Concat(
                name[(name.LastIndexOfAny(['/', '\\']) + 1)..].Where(c => !char.IsControl(c)).TakeLast(60)
            )
            .TrimStart('.');
        var path = Path.Combine(
            _root.Value.CreateSubdirectory(id.ToString("N")).FullName,
            safe.Length > 0 ? safe : "upload.csv"
        );
        _kept[id] = (path, user, DateTime.UtcNow);
        await using var file = File.Create(path);
        await content.CopyToAsync(file);
        return id;
    }

    public string PathOf(Guid id, string user) =>
        _kept.TryGetValue(id, out var upload) && upload.User == user
            ? upload.Path
            : throw new RefusedException("That upload is no longer here. Choose the file again.");

    public void Discard(Guid id)
    {
        if (_kept.TryRemove(id, out var upload))
            Directory.Delete(Path.GetDirectoryName(upload.Path)!, recursive: true);
    }

    public void Dispose()
    {
        if (_root.IsValueCreated)
            _root.Value.Delete(recursive: true);
    }
}
