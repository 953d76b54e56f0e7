using System.Xml;
using System.Xml.Linq;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Files.Foreign.Ore;

/// <summary>A portfolio of the Open Source Risk Engine, read one trade at a time.</summary>
internal sealed class OrePortfolio
{
    private readonly SheetContext _source;
    private readonly ForeignNames _names;
    private readonly OreLegs _legs;

    private OrePortfolio(SheetContext source)
    {
        (_source, _names) = (source, new ForeignNames(source.Options.Settings));
        _legs = new OreLegs(source, _names);
    }

    public static IEnumerable<long> Read(SheetContext source)
    {
        source.Begin(InputKind.Trades, "ORE");
        source.Notation.UsualOrder = DateOrder.DayFirst;
        var portfolio = new OrePortfolio(source);
        using var reader = XmlFile.Open(source.Sheet.File);
        while (XmlFile.Guarded(() => Next(reader)) is var (element, line))
        {
            var node = new OreNode(element, source.Notation, []);
            if (element.Name == "Trade" && node.Attribute("id") is { } id)
                TradeBuilder.Add(source, line, id, () => portfolio.Trade(node, id));
            else
                source.Fault(line, null, $"{element.Name} is not a Trade with an id");
            yield return line;
        }
    }

    private static (XElement Element, long Line)? Next(XmlReader reader)
    {
        while (reader is not { NodeType: XmlNodeType.Element, Depth: 1 })
        {
            if (!reader.Read())
                return null;
        }

        var (line, element) = (((IXmlLineInfo)reader).LineNumber, (XElement)XNode.ReadFrom(reader));
        foreach (var part in element.DescendantsAndSelf())
            part.Name = part.Name.LocalName;
        return (element, line);
    }

    private static void RefusePremium(OreNode node)
    {
        List<(OreNode Node, string Name)> amounts =
        [
            (node, "PremiumAmount"),
            .. (node.Child("Premiums")?.All("Premium") ?? []).Select(premium => (premium, "Amount")),
        ];
        if (amounts.Exists(a => a.Node.Find(a.Name) is { } text && node.ToAmount(a.Name, text) != 0))
            throw new UnsupportedException("a premium");
        node.Ignore("Premiums", "PremiumCurrency", "PremiumPayDate");
    }

    private static Trade CapFloor(TradeBuilder booking, OreNode strikes, List<ForeignLeg> legs, Position position) =>
        (legs, strikes.Constant("Caps", "Cap"), strikes.Constant("Floors", "Floor")) switch
        {
            ([var leg], { } cap, null) => booking.CapFloor(leg, isCap: true, cap, position),
            ([var leg], null, { } floor) => booking.CapFloor(leg, isCap: false, floor, position),
            (_, not null, not null) => throw new UnsupportedException(
                "a collar; book its cap and its floor as two trades"
            ),
            _ => throw new FormatException("a cap or floor needs one leg and a strike"),
        };

    private static Trade Swap(TradeBuilder booking, OreNode data, List<ForeignLeg> legs)
    {
        foreach (var floating in data.All("LegData").Select(leg => leg.Child("FloatingLegData")).OfType<OreNode>())
        {
            // A naked option is the leg's cap or floor alone, held long on a receiving leg.
            if (floating.Flag("NakedOption") == true && legs is [var leg])
                return CapFloor(booking, floating, legs, leg.Pays ? Position.Short : Position.Long);
            floating.Only("NakedOption", "false");
            if (floating.Items("Caps", "Cap").Count + floating.Items("Floors", "Floor").Count > 0)
                throw new UnsupportedException("a capped or floored leg; book the swap and the option as two trades");
        }

        return booking.Swap(legs);
    }

    private Trade Trade(OreNode node, string id)
    {
        var (type, envelope) = (node.Text("TradeType"), node.Child("Envelope"));
        var booking = new TradeBuilder(
            id,
            envelope?.Child("PortfolioIds")?.Find("PortfolioId")
                ?? envelope?.Find("NettingSetId")
                ?? envelope?.Find("CounterParty")
                ?? "ore"
        );
        if (envelope?.Child("AdditionalFields")?.Find("discount_curve") is not null)
            throw new UnsupportedException("a discount curve of its own");
        node.Ignore("Envelope");
        if (type is not ("Swap" or "Swaption" or "CallableSwap" or "CapFloor" or "ForwardRateAgreement"))
            throw new UnsupportedException($"the trade type {ImportFaults.Quote(type)}");

        var data = node.Needed($"{type}Data");
        if (type == "Swap")
            data.Only("Settlement", "Physical");
        else if (type == "CapFloor")
            RefusePremium(data);
        var trade = type switch
        {
            "Swap" => Swap(booking, data, _legs.Read(data)),
            "CapFloor" => CapFloor(booking, data, _legs.Read(data), data.Choice<Position>("LongShort")),
            "ForwardRateAgreement" => Fra(booking, data),
            _ => Option(booking, data, isSwaption: type == "Swaption"),
        };
        node.RefuseUnread();
        return trade;
    }

    private Trade Fra(TradeBuilder booking, OreNode data)
    {
        var index = _names.RateIndex(data.Text("Index"));
        data.Only("Currency", index.Currency);
        return booking.Fra(
            index,
            data.Date("StartDate"),
            data.Date("EndDate"),
            data.Amount("Notional"),
            data.ToRate("Strike", data.Text("Strike"), Unit.Decimal),
            data.Choice<Position>("LongShort") == Position.Long ? Direction.Payer : Direction.Receiver
        );
    }

    private Trade Option(TradeBuilder booking, OreNode data, bool isSwaption)
    {
        var option = data.Needed("OptionData");
        option.Only("Style", "European", "Bermudan");
        option.Only("NoticePeriod", "0D");
        option.Only("MidCouponExercise", "false");
        RefusePremium(option);

        // The legs say which side is paid, and the payoff's timing matters only to an American.
        option.Ignore("OptionType", "PayOffAtExpiry", "PayoffAtExpiry", "NoticeCalendar", "NoticeConvention");
        var dates = option
            .Items("ExerciseDates", "ExerciseDate")
            .Select(item => option.ToDate("ExerciseDate", item.Value))
            .Distinct()
            .Order()
            .ToList();
        if (dates.Count == 0)
            throw new UnsupportedException("no list of ExerciseDates");
        if (dates.Count > 1 && "European".Equals(option.Find("Style"), StringComparison.OrdinalIgnoreCase))
            throw new FormatException("a European has one ExerciseDate");

        var (legs, position) = (_legs.Read(data, isSwaption), option.Choice<Position>("LongShort"));
        var swap = Swap(booking, data, legs);
        if (swap.Type != TradeType.Swap)
            throw new UnsupportedException("an option on a cap or floor");

        // The legs are those that the option's holder enters; those of a callable swap are the book's own.
        if (!isSwaption && position == Position.Short)
            swap = swap with { Direction = (Direction)(-(int)swap.Direction!) };
        return TradeBuilder.Option(
            swap,
            isSwaption ? TradeType.Swaption : TradeType.CancellableSwap,
            position,
            SettlementOf(option, dates.Count > 1),
            dates,
            legs
        );
    }

    private Settlement SettlementOf(OreNode option, bool isBermudan)
    {
        option.Only("Settlement", "Physical", "Cash");
        var isCash = "Cash".Equals(option.Find("Settlement"), StringComparison.OrdinalIgnoreCase);
        option.Only(
            "SettlementMethod",
            isCash ? ["CollateralizedCashPrice", "ParYieldCurve"] : ["PhysicalOTC", "PhysicalCleared"]
        );
        if (!isCash || option.Find("SettlementMethod") is not null)
            return isCash ? option.Choice<Settlement>("SettlementMethod") : Settlement.Physical;
        _source.Note(
            "Cash without a SettlementMethod is read as ORE values it: "
                + "cash-par-yield for a European, cash-price for a Bermudan"
        );
        return isBermudan ? Settlement.CashPrice : Settlement.CashParYield;
    }
}
