using BatchValuation.Files;
using BatchValuation.Host.Terminal;
using BatchValuation.Jobs.Settings;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Host.Settings;

/// <summary>All settings, read and checked before anything else is touched.</summary>
internal sealed class HostSettings(SettingsNode root, ValuationSettings valuation)
{
    public ValuationSettings Valuation => valuation;

    public JobSettings Jobs { get; } = new(root, valuation);

    public ImportSettings Import { get; } = new(root["Import"]);

    public AccessSettings Access { get; } = new(root["Access"]);

    public bool RefusesOutdatedSignOff { get; } = root["SignOff"]["RefuseOutdated"].Flag() ?? false;

    public string? ConnectionString { get; } = root["ConnectionStrings"]["Valuation"].Text();

    /// <summary>Null selects the command's default.</summary>
    public LogFormat? LogFormat { get; } = root["Logging"]["Format"].Choice<LogFormat>();

    /// <inheritdoc cref="LogFormat"/>
    public LogLevel? LogLevel { get; } = root["Logging"]["Level"].Choice<LogLevel>();

    /// <param name="files">Laid over the defaults in turn.</param>
    public static HostSettings Load(params string[] files)
    {
        var document = SettingsDocument.OverDefaults(files.Select(file => (Read(file), file)));
        return SettingsNode.Read(document, files.LastOrDefault("the defaults"), root => new HostSettings(
            root,
            new ValuationSettings(document, root)
        ));
    }

    private static string Read(string file)
    {
        try
        {
            return File.ReadAllText(file);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new RefusedException($"The settings file {file} cannot be read: {e.Message}");
        }
    }
}
