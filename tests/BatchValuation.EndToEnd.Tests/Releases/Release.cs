using System.Formats.Tar;
using System.IO.Compression;

namespace BatchValuation.EndToEnd.Tests.Releases;

/// <summary>What a released program left behind, as tests/data holds it.</summary>
internal sealed record Release(string Commit)
{
    public static TheoryData<string> Commits =>
        [.. Directory.GetDirectories(Repository.Data(""), "release-*").Select(folder => folder.Split('-')[^1])];

    public string Path(string name) => Repository.Data($"release-{Commit}/{name}");

    /// <summary>A desk on the release's own database, not yet migrated.</summary>
    public Desk Restore()
    {
        var desk = new Desk(migrated: false) { Config = Path("config.json") };
        using var dump = new StreamReader(
            new GZipStream(File.OpenRead(Path("database.sql.gz")), CompressionMode.Decompress)
        );
        desk.Db.Execute(dump.ReadToEnd());
        return desk;
    }

    /// <summary>The release's CSV exports, under names such as <c>prices.3</c> for run 3.</summary>
    public Dictionary<string, List<CsvRow>> Exports()
    {
        using var archive = new TarReader(
            new GZipStream(File.OpenRead(Path("exports.tar.gz")), CompressionMode.Decompress)
        );
        Dictionary<string, List<CsvRow>> exports = [];
        while (archive.GetNextEntry() is { } entry)
        {
            if (entry.DataStream is { } content)
            {
                exports[System.IO.Path.GetFileNameWithoutExtension(entry.Name)] = Csv.Parse(
                    new StreamReader(content).ReadToEnd()
                );
            }
        }

        return exports;
    }
}
