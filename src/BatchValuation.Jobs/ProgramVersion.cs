using System.Reflection;

namespace BatchValuation.Jobs;

internal static class ProgramVersion
{
    /// <summary>The release and the commit it was built from.</summary>
    public static string Current { get; } =
        typeof(ProgramVersion)
            .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
            .InformationalVersion;
}
