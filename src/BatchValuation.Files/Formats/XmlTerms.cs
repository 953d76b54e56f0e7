using System.Xml.Linq;
using BatchValuation.Files.Parsing;

namespace BatchValuation.Files.Formats;

/// <summary>An XML element of another system's trade. It tracks which descendants have been read.</summary>
internal sealed class XmlTerms(XElement element, Notation notation, HashSet<XElement> read) : ImportedTerms(notation)
{
    public string Value => element.Value.Trim();

    public string Name => element.Name.LocalName;

    public string? ParentName => element.Parent?.Name.LocalName;

    public override string? Find(string name)
    {
        // A second element with this name stays unread, and so makes the trade unsupported.
        if (element.Element(name) is not { } child)
            return null;
        read.UnionWith(child.DescendantsAndSelf());
        return child.Value.Trim() is { Length: > 0 } text ? text : null;
    }

    public string? Attribute(string name) =>
        element.Attribute(name)?.Value.Trim() is { Length: > 0 } text ? text : null;

    public List<XmlTerms> All(string name) =>
        [.. element.Elements(name).Select(child => new XmlTerms(child, Notation, read))];

    public XmlTerms? Child(string name) => All(name).FirstOrDefault();

    public XmlTerms RequiredChild(string name) => Child(name) ?? throw new FormatException($"{name} is missing");

    /// <summary>The items of a list such as <c>Notionals/Notional</c>, which count as read.</summary>
    public List<XmlTerms> Items(string list, string item)
    {
        read.UnionWith(element.Element(list)?.Elements(item) ?? []);
        return Child(list)?.All(item).FindAll(node => node.Value.Length > 0) ?? [];
    }

    public void MarkRead() => read.Add(element);

    /// <summary>Marks the children with these space-separated names as read, with their descendants.</summary>
    public void IgnoreAll(string names) =>
        read.UnionWith(
            names.Split(' ').SelectMany(name => element.Elements(name)).SelectMany(child => child.DescendantsAndSelf())
        );

    public List<string> Texts(string name)
    {
        IgnoreAll(name);
        return [.. element.Elements(name).Select(child => child.Value.Trim())];
    }

    /// <summary>The <c>href</c> of a child element.</summary>
    public string Reference(string name) =>
        RequiredChild(name).Attribute("href") ?? throw new FormatException($"{name} has no href");

    /// <summary>The element of the document with this <c>id</c>.</summary>
    public XmlTerms Target(string id) =>
        new(
            element.AncestorsAndSelf().Last().Descendants().FirstOrDefault(other => other.Attribute("id")?.Value == id)
                ?? throw new FormatException($"nothing has the id {ImportFaults.Quote(id)}"),
            Notation,
            read
        );

    /// <param name="emptyCounts">
    /// Also refuses empty elements without an <c>href</c>, which in FpML can be terms.
    /// </param>
    public void RefuseUnread(bool emptyCounts = false)
    {
        var unread = element
            .Descendants()
            .Where(e =>
                !e.HasElements
                && !read.Contains(e)
                && (e.Value.Trim().Length > 0 || (emptyCounts && e.Attribute("href") is null))
            )
            .Select(e => $"{e.Parent!.Name}/{e.Name}")
            .Distinct()
            .Take(5)
            .ToList();
        if (unread.Count > 0)
            throw new UnsupportedException(string.Join(", ", unread));
    }
}
