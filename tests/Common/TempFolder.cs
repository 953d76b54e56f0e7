namespace BatchValuation.Testing;

internal sealed class TempFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("batchval-test-").FullName;

    public string Path(string name) => System.IO.Path.Combine(Root, name);

    /// <summary>Writes a file, and gives its path.</summary>
    public string Write(string name, string text)
    {
        File.WriteAllText(Path(name), text + "\n");
        return Path(name);
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
