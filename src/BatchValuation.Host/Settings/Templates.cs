namespace BatchValuation.Host.Settings;

/// <summary>Commented settings, and small synthetic input files that import and run as they are.</summary>
internal static class Templates
{
    public const string Settings = "config.json";
    public const string FirstDate = "2024-03-14";
    public const string LastDate = "2024-03-15";
    private const string Prefix = "templates/";

    public static IReadOnlyList<string> Names { get; } =
    [
        .. typeof(Templates)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(name => name[Prefix.Length..])
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>Null if there is no such template.</summary>
    public static Stream? Open(string name) => typeof(Templates).Assembly.GetManifestResourceStream(Prefix + name);
}
