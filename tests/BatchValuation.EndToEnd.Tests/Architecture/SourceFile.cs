using System.Text.RegularExpressions;

namespace BatchValuation.EndToEnd.Tests.Architecture;

/// <param name="Folder">Relative to its project, where a dot is the project's own.</param>
internal sealed partial record SourceFile(string Name, string Folder, string Text)
{
    public string Namespace => NamespaceDeclaration().Match(Text).Groups[1].Value;

    /// <summary>The full names of the types that it declares at its top level.</summary>
    public IEnumerable<string> Types => TypeDeclaration().Matches(Text).Select(type => $"{Namespace}.{type.Groups[1]}");

    /// <summary>The namespaces and types that its <c>using</c> directives name, static ones and aliases included.</summary>
    public IEnumerable<string> Usings => UsingDirective().Matches(Text).Select(directive => directive.Groups[1].Value);

    /// <summary>Each pair of names such as <c>Type.Member</c> in it.</summary>
    public IEnumerable<string> MemberAccesses => MemberAccess().Matches(Text).Select(access => access.Groups[1].Value);

    public static List<SourceFile> In(string project) =>
        [
            .. from file in Directory.EnumerateFiles(project, "*.cs", SearchOption.AllDirectories)
            let folder = Path.GetRelativePath(project, Path.GetDirectoryName(file)!).Replace('\\', '/')
            where folder.Split('/')[0] is not ("obj" or "bin")
            select new SourceFile(Path.GetFileName(file), folder, File.ReadAllText(file)),
        ];

    [GeneratedRegex(
        @"^(?:internal|public) (?:[a-z]+ )*(?:class|record|struct|enum|interface) ([A-Z]\w*)",
        RegexOptions.Multiline
    )]
    private static partial Regex TypeDeclaration();

    [GeneratedRegex(@"^namespace (.*);", RegexOptions.Multiline)]
    private static partial Regex NamespaceDeclaration();

    [GeneratedRegex(@"^(?:global )?using (?:static |\w+ = )?([\w.]+)", RegexOptions.Multiline)]
    private static partial Regex UsingDirective();

    [GeneratedRegex(@"\b(?=([A-Z]\w*\.[A-Z]\w*))")]
    private static partial Regex MemberAccess();
}
