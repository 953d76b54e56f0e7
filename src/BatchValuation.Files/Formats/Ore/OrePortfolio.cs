using System.Xml;
using System.Xml.Linq;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Files.Formats.Ore;

/// <summary>A portfolio of the Open Source Risk Engine, read one trade at a time.</summary>
internal sealed class OrePortfolio(SheetContext source, ImportedNames names)
{
    private readonly OreLegs _legs = new(source, names);

    public static IEnumerable<long> Read(SheetContext source)
    {
        source.Begin(InputKind.Trades, "ORE");
        source.Notation.UsualOrder = DateOrder.DayFirst;
        var portfolio = new OrePortfolio(source, new ImportedNames(source.Options.Settings));
        using var reader = XmlFile.Open(source.Sheet.File);
        while (XmlFile.Guarded(() => Next(reader)) is var (element, line))
        {
            var node = new XmlTerms(element, source.Notation, []);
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

    private static Trade CapFloor(TradeBuilder booking, XmlTerms data, List<ImportedLeg> legs) =>
        legs is [{ Caps: null, Floors: null } leg]
            ? booking.CapFloor(
                leg with
                {
                    Caps = data.ByPeriod("Caps", "Cap", leg.Dates),
                    Floors = data.ByPeriod("Floors", "Floor", leg.Dates),
                },
                data.Choice<Position>("LongShort")
            )
            : throw new FormatException("a cap or floor needs one leg, which has no caps or floors of its own");

    private static Trade Swap(TradeBuilder booking, XmlTerms data, List<ImportedLeg> legs)
    {
        foreach (var rates in data.All("LegData").Select(OreLegs.Data))
        {
            // A naked option is the leg's cap or floor alone, held long on a receiving leg.
            if (rates.Flag("NakedOption") == true && legs is [{ Caps: null } or { Floors: null }])
                return booking.CapFloor(legs[0], legs[0].Pays ? Position.Short : Position.Long);
            rates.AllowOnly("NakedOption", "false");
        }

        return booking.Swap(legs);
    }

    // ORE's premium is paid by the long side, as ours is.
    private Trade WithPremium(Trade trade, XmlTerms node)
    {
        var listed = (node.Child("Premiums")?.All("Premium") ?? [])
            .Select(premium => Payment(premium, ""))
            .Append(Payment(node, "Premium"));
        return TradeBuilder.WithPremium(trade, names.RateIndex(trade.Index).Currency, listed);

        static (double, string, DateOnly) Payment(XmlTerms own, string prefix)
        {
            own.Ignore($"{prefix}Currency", $"{prefix}PayDate");
            var amount = own.Find($"{prefix}Amount") is null ? 0 : own.Amount($"{prefix}Amount");
            return amount == 0 ? default : (amount, own.Text($"{prefix}Currency"), own.Date($"{prefix}PayDate"));
        }
    }

    private Trade Trade(XmlTerms node, string id)
    {
        var (type, envelope) = (node.Text("TradeType"), node.Child("Envelope"));
        var booking = new TradeBuilder(
            id,
            envelope?.Child("PortfolioIds")?.Find("PortfolioId")
                ?? envelope?.Find("NettingSetId")
                ?? envelope?.Find("CounterParty")
                ?? "ore"
        );
        var discount = envelope?.Child("AdditionalFields")?.Find("discount_curve") is { } curve
            ? source.Options.Settings.Market(names.RateIndex(curve).Name).ForwardCurve
            : null;
        node.Ignore("Envelope");
        if (type is not ("Swap" or "Swaption" or "CallableSwap" or "CapFloor" or "ForwardRateAgreement"))
            throw new UnsupportedException($"the trade type {ImportFaults.Quote(type)}");

        var data = node.RequiredChild($"{type}Data");
        if (type == "Swap")
            data.AllowOnly("Settlement", "Physical");

        var trade = type switch
        {
            "Swap" => Swap(booking, data, _legs.Read(data)),
            "CapFloor" => WithPremium(CapFloor(booking, data, _legs.Read(data)), data),
            "ForwardRateAgreement" => Fra(booking, data),
            _ => WithPremium(Option(booking, data, isSwaption: type == "Swaption"), data.RequiredChild("OptionData")),
        };
        node.RefuseUnread();
        return trade with { DiscountCurve = discount };
    }

    private Trade Fra(TradeBuilder booking, XmlTerms data)
    {
        var index = names.RateIndex(data.Text("Index"));
        data.AllowOnly("Currency", index.Currency);
        return booking.Fra(
            index,
            data.Date("StartDate"),
            data.Date("EndDate"),
            data.Amount("Notional"),
            data.Number("Strike"),
            data.Choice<Position>("LongShort") == Position.Long ? Direction.Payer : Direction.Receiver
        );
    }

    private Trade Option(TradeBuilder booking, XmlTerms data, bool isSwaption)
    {
        var option = data.RequiredChild("OptionData");
        option.AllowOnly("Style", "European", "Bermudan", "American");
        var isAmerican = "American".Equals(option.Find("Style"), StringComparison.OrdinalIgnoreCase);
        option.AllowOnly("NoticePeriod", "0D");
        option.AllowOnly("MidCouponExercise", isAmerican ? "true" : "false");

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
            throw new UnsupportedException("an option on a cap, a floor or a basis swap");

        // The legs are those that the option's holder enters; those of a callable swap are the book's own.
        if (!isSwaption && position == Position.Short)
            swap = swap with { Direction = (Direction)(-(int)swap.Direction!) };
        if (isAmerican)
        {
            return isSwaption && dates is [var first, var last]
                ? TradeBuilder.American(swap, position, SettlementOf(option, isBermudan: true), first, last)
                : throw new UnsupportedException("an American that is no swaption, or has not two ExerciseDates");
        }

        return TradeBuilder.Option(
            swap,
            isSwaption ? TradeType.Swaption : TradeType.CancellableSwap,
            position,
            SettlementOf(option, dates.Count > 1),
            dates,
            legs
        );
    }

    private Settlement SettlementOf(XmlTerms option, bool isBermudan)
    {
        option.AllowOnly("Settlement", "Physical", "Cash");
        var isCash = "Cash".Equals(option.Find("Settlement"), StringComparison.OrdinalIgnoreCase);
        option.AllowOnly(
            "SettlementMethod",
            isCash ? ["CollateralizedCashPrice", "ParYieldCurve"] : ["PhysicalOTC", "PhysicalCleared"]
        );
        if (!isCash || option.Find("SettlementMethod") is not null)
            return isCash ? option.Choice<Settlement>("SettlementMethod") : Settlement.Physical;
        source.Note(
            "Cash without a SettlementMethod is read as ORE values it: "
                + "cash-par-yield for a European, cash-price for a Bermudan"
        );
        return isBermudan ? Settlement.CashPrice : Settlement.CashParYield;
    }
}
