using System.Xml.Linq;
using BatchValuation.Files.Parsing;

namespace BatchValuation.Files.Foreign.Ore;

/// <summary>An element of an ORE trade, which remembers what has been read below it.</summary>
internal sealed class OreNode(XElement element, Notation notation, HashSet<XElement> read) : ForeignTerms(notation)
{
    public string Value => element.Value.Trim();

    /// <summary>The leg of a cap or floor, whose side is given by LongShort and not by Payer.</summary>
    public bool IsCapLeg => element.Parent?.Name == "CapFloorData";

    public override string? Find(string name)
    {
        // A second element of the name stays unread.
        if (element.Element(name) is not { } child)
            return null;
        read.UnionWith(child.DescendantsAndSelf());
        return child.Value.Trim() is { Length: > 0 } text ? text : null;
    }

    public string? Attribute(string name) =>
        element.Attribute(name)?.Value.Trim() is { Length: > 0 } text ? text : null;

    public List<OreNode> All(string name) =>
        [.. element.Elements(name).Select(child => new OreNode(child, Notation, read))];

    public OreNode? Child(string name) => All(name).FirstOrDefault();

    public OreNode Needed(string name) => Child(name) ?? throw new FormatException($"{name} is missing");

    /// <summary>The items of a list such as <c>Notionals/Notional</c>, which count as read.</summary>
    public List<OreNode> Items(string list, string item)
    {
        read.UnionWith(element.Element(list)?.Elements(item) ?? []);
        return Child(list)?.All(item).FindAll(node => node.Value.Length > 0) ?? [];
    }

    /// <summary>The one value of a list that could vary by period. Null for an empty list.</summary>
    public double? Constant(string list, string item)
    {
        var items = Items(list, item);
        return items.Select(node => ToRate(item, node.Value, Unit.Decimal)).Distinct().ToList() switch
        {
            [] => null,
            [var only] when items[0].Attribute("startDate") is null => only,
            _ => throw new UnsupportedException($"{list} that vary by period"),
        };
    }

    public void RefuseUnread()
    {
        var unread = element
            .Descendants()
            .Where(e => !e.HasElements && !read.Contains(e) && e.Value.Trim().Length > 0)
            .Select(e => $"{e.Parent!.Name}/{e.Name}")
            .Distinct()
            .Take(5)
            .ToList();
        if (unread.Count > 0)
            throw new UnsupportedException(string.Join(", ", unread));
    }
}
