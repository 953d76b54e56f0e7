using System.Xml;
using System.Xml.Linq;
using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;

namespace BatchValuation.Files.Formats.Fpml;

/// <summary>An FpML 5 document: its trades, from the side of the party that we are.</summary>
internal sealed class FpmlDocument(SheetContext source, XElement root)
{
    private static readonly string[] Products = ["swap", "swaption", "capFloor", "fra"];

    private readonly ImportedNames _names = new(source.Options.Settings);

    public static bool Recognises(string file)
    {
        using var reader = XmlFile.Open(file);
        reader.MoveToContent();
        return reader.NamespaceURI.Contains("fpml.org/FpML-5", StringComparison.Ordinal);
    }

    public static IEnumerable<long> Read(SheetContext source)
    {
        using var reader = XmlFile.Open(source.Sheet.File);
        var root = XmlFile.Guarded(() => XElement.Load(reader, LoadOptions.SetLineInfo));
        foreach (var element in root.DescendantsAndSelf())
            element.Name = element.Name.LocalName;

        source.Begin(InputKind.Trades, "FpML");
        if (!root.Elements("trade").Any())
        {
            throw new UnreadableException(
                "is FpML, but holds no new trade; book an amendment or a termination as an event"
            );
        }

        foreach (var trade in root.Elements("trade"))
        {
            var line = ((IXmlLineInfo)trade).LineNumber;
            new FpmlDocument(source, root).Add(trade, line);
            yield return line;
        }
    }

    private static IEnumerable<string> References(XElement within, params string[] names) =>
        within
            .Descendants()
            .Where(element => names.Contains(element.Name.LocalName))
            .Select(element => element.Attribute("href")?.Value)
            .OfType<string>()
            .Distinct();

    private void Add(XElement trade, long line)
    {
        var sides = References(
                trade,
                "payerPartyReference",
                "receiverPartyReference",
                "buyerPartyReference",
                "sellerPartyReference"
            )
            .ToHashSet();
        var parties = root.Elements("party").Where(party => sides.Contains(Id(party))).ToList();
        var ours = OurParty(parties, line);
        var identifiers = trade
            .Elements("tradeHeader")
            .Elements("partyTradeIdentifier")
            .OrderByDescending(own => References(own, "partyReference").Contains(Id(ours)));
        var id = identifiers.SelectMany(own => own.Descendants("tradeId")).FirstOrDefault()?.Value.Trim()
            ?? throw new UnreadableException("its trade has no tradeId", line);

        TradeBuilder.Add(source, line, id, () =>
        {
            var node = new XmlTerms(trade, source.Notation, []);
            var product = Products.Select(node.Child).FirstOrDefault(child => child is not null)
                ?? throw new UnsupportedException(
                    $"the product {ImportFaults.Quote(trade.Elements().Skip(1).FirstOrDefault()?.Name.LocalName ?? "")}"
                );
            var book = trade
                .Descendants("partyTradeInformation")
                .Where(own => References(own, "partyReference").FirstOrDefault() == Id(ours))
                .Elements("unit")
                .FirstOrDefault()
                ?.Value.Trim();
            var booked = new FpmlProducts(source, _names, new TradeBuilder(id, book ?? "fpml"), Id(ours)).Read(
                product
            ) with
            {
                TradeDate = FpmlDates.Day(node.RequiredChild("tradeHeader"), "tradeDate"),
                Counterparty = parties
                    .Where(party => party != ours)
                    .Select(party => Names(party).First())
                    .FirstOrDefault(),
            };
            node.IgnoreAll(
                "tradeHeader calculationAgent calculationAgentBusinessCenter documentation governingLaw "
                    + "brokerPartyReference"
            );
            node.RefuseUnread(emptyCounts: true);
            return booked;
        });
    }

    private static string Id(XElement party) => party.Attribute("id")?.Value ?? "";

    private static IEnumerable<string> Names(XElement party) =>
        party
            .Elements("partyName")
            .Concat(party.Elements("partyId"))
            .Select(name => name.Value.Trim())
            .Append(Id(party));

    private XElement OurParty(List<XElement> parties, long line)
    {
        if (parties.Count != 2)
            throw new UnreadableException("its trade is not between two of its parties", line);
        var listed = string.Join(" and ", parties.Select(party => ImportFaults.Quote(Names(party).First())));
        if (source.Options.Party is { } given)
        {
            return
                parties.FindAll(party => Names(party).Contains(given, StringComparer.OrdinalIgnoreCase)) is [var named]
                ? named
                : throw new UnreadableException(
                    $"the party {ImportFaults.Quote(given)} is not one of its two, {listed}",
                    line
                );
        }

        if (
            parties.FindAll(party =>
                root.Elements("onBehalfOf").SelectMany(own => References(own, "partyReference")).Contains(Id(party))
            )
            is [var represented]
        )
        {
            return represented;
        }

        if (!source.Options.IsPreview)
        {
            throw new UnreadableException(
                $"it does not say which of {listed} we are; pass --party, or set Import.Party",
                line
            );
        }

        source.Note(
            $"warning: this is the view of the first of {listed}; to import it, pass --party or set Import.Party"
        );
        return parties[0];
    }
}
