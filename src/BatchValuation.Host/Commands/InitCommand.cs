using System.CommandLine;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Settings;
using BatchValuation.Host.Terminal;
using BatchValuation.Valuation;

namespace BatchValuation.Host.Commands;

internal sealed class InitCommand : BatchCommand
{
    private readonly Argument<string> _folder;

    public InitCommand()
        : base("init", "Writes commented settings and small template files, which import and run as they are.") =>
        _folder = Argument<string>("folder", "Where to write them");

    protected override ExitCode Execute(ParseResult parsed, Session session)
    {
        var folder = parsed.GetRequiredValue(_folder);
        var paths = Templates.Names.ToDictionary(name => name, name => Path.Combine(folder, name));
        if (File.Exists(folder) || string.IsNullOrWhiteSpace(folder))
            throw new RefusedException($"'{folder}' is not a folder.");
        if (paths.Values.FirstOrDefault(Path.Exists) is { } taken)
            throw new RefusedException($"{taken} exists already, so nothing was written. Choose another folder.");

        Directory.CreateDirectory(folder);
        foreach (var (name, path) in paths)
        {
            using var template = Templates.Open(name)!;
            using var file = new FileStream(path, FileMode.CreateNew);
            template.CopyTo(file);
        }

        var settings = $"--config {Quoted(paths[Templates.Settings])}";
        Output.Line($"Wrote {string.Join(", ", Templates.Names)} to {folder}.");
        Output.Line("The quotes and trades are synthetic. Try them in a database that your own book will not share:");
        Output.Line($"  batchval import {Quoted(folder)} {settings}");
        Output.Line($"  batchval run --date {Templates.FirstDate} {settings}");
        Output.Line($"  batchval run --date {Templates.LastDate} {settings}");
        return ExitCode.Done;
    }

    private static string Quoted(string path) => path.Contains(' ') ? $"\"{path}\"" : path;
}
