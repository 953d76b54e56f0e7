using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Time;
using BatchValuation.Files.Reading;

namespace BatchValuation.Files.Formats.Ore;

/// <summary>Reads ORE's <c>LegData</c>, with ORE's defaults.</summary>
internal sealed class OreLegs(SheetContext source, ImportedNames names)
{
    /// <param name="isUnderlying">The legs underlie a swaption.</param>
    public List<ImportedLeg> Read(XmlTerms data, bool isUnderlying = false)
    {
        var nodes = data.All("LegData");
        if (
            nodes
                .Select(node => node.Text("LegType"))
                .FirstOrDefault(type => type is not ("Fixed" or "Floating" or "CMS" or "DurationAdjustedCMS")) is
            { } other
        )
        {
            throw new UnsupportedException($"a leg of type {ImportFaults.Quote(other)}");
        }
        var rates = nodes.ConvertAll(RateOf);
        var index = rates.Find(rate => rate.Index is not null).Index
            ?? throw new UnsupportedException("no floating leg");
        return
        [
            .. nodes.Zip(rates, (node, own) =>
                own.Index is null
                    ? Fixed(Leg(node, null, index), node)
                    : Leg(node, own.Index, own.Index).WithCoupon(Data(node), own.Cms, isUnderlying)
            ),
        ];
    }

    /// <summary>The element with the leg's rates, such as <c>FloatingLegData</c>.</summary>
    public static XmlTerms Data(XmlTerms leg) => leg.RequiredChild($"{leg.Text("LegType")}LegData");

    private static ImportedLeg Fixed(ImportedLeg leg, XmlTerms node) =>
        leg with
        {
            Rates = Data(node).ByPeriod("Rates", "Rate", leg.Dates) ?? throw new FormatException("Rate is missing"),
        };

    private static DayCount ParseDayCount(string name, DateOnly[] dates) =>
        name switch
        {
            // ORE's plain 30/360 is the US rule, where ours is the bond basis.
            "30/360" or "T360" => DayCount.ThirtyU360,

            // QuantLib's simple day counter equals the bond basis, except for periods from or to a month end.
            "Simple"
                when dates
                    .Zip(dates[1..])
                    .All(p =>
                        p.First.Day == p.Second.Day
                        || !ImportedSchedule.EndsMonth(p.First.Day < p.Second.Day ? p.First : p.Second)
                    ) => DayCount.Thirty360,
            _ => ImportedNames.ParseDayCount(name),
        };

    private (RateIndex? Index, Tenor? Cms) RateOf(XmlTerms leg) =>
        leg.Text("LegType") switch
        {
            "Fixed" => (null, null),
            "Floating" => (names.RateIndex(Data(leg).Text("Index")), null),
            _ => names.FindCms(Data(leg).Text("Index"))
                ?? throw new UnsupportedException($"the swap index {ImportFaults.Quote(Data(leg).Text("Index"))}"),
        };

    private ImportedLeg Leg(XmlTerms leg, RateIndex? own, RateIndex index)
    {
        var (schedule, dates) = Schedule(leg.RequiredChild("ScheduleData"), index);
        var payment = new Roll(
            ImportedNames.Convention(leg.Find("PaymentConvention") ?? "F"),
            leg.Find("PaymentCalendar") is { } calendar ? names.Calendar(calendar) : schedule.Roll.Calendar
        );
        foreach (
            var name in (string[])["NotionalInitialExchange", "NotionalFinalExchange", "NotionalAmortizingExchange"]
        )
        {
            leg.Child("Notionals")?.Child("Exchanges")?.AllowOnly(name, "false");
        }

        // The side of a cap or floor is given by LongShort.
        var pays = leg.Flag("Payer")
            ?? (leg.ParentName == "CapFloorData" ? false : throw new FormatException("Payer is missing"));
        var lag = leg.Days("PaymentLag") ?? 0;
        return new ImportedLeg(
            pays,
            leg.Text("Currency"),
            own,
            [],
            ParseDayCount(leg.Text("DayCounter"), dates),
            schedule,
            dates,
            [.. dates.Skip(1).Select(end => payment.Advance(end, lag))],
            lag,
            leg.ByPeriod("Notionals", "Notional", dates)
                ?? throw new FormatException("Notionals must start with the first period's")
        );
    }

    private (ImportedSchedule Schedule, DateOnly[] Dates) Schedule(XmlTerms data, RateIndex index)
    {
        if (data.All("Rules").Count + data.All("Dates").Count != 1)
            throw new UnsupportedException("a schedule that is not one set of Rules or Dates");
        var node = data.Child("Rules") ?? data.RequiredChild("Dates");
        var isListed = data.Child("Rules") is null;
        var roll = new Roll(
            ImportedNames.Convention(node.Find("Convention") ?? (isListed ? "U" : "MF")),
            node.Find("Calendar") is { } name ? names.Calendar(name) : index.PaymentCalendar
        );
        if (node.Find("Calendar") is null && roll.Convention != Adjustment.None)
            source.Note($"a schedule that names no calendar is adjusted on that of its index, {index.Name}");
        if (isListed)
        {
            node.Ignore("Tenor");
            var listed = node.Items("Dates", "Date").Select(item => node.ToDate("Date", item.Value)).Order().ToList();
            DateOnly[] dates = [.. listed.Select(roll.Adjust).Distinct()];
            node.AllowOnly("EndOfMonth", "false");
            return dates.Length > 1
                ? (new ImportedSchedule(listed[0], listed[^1], default, true, roll), dates)
                : throw new FormatException("a schedule needs two dates");
        }

        node.AllowOnly("Rule", "Forward", "Backward", "Zero", "ThirdWednesday");
        var rule = node.Find("Rule")?.ToUpperInvariant();
        var schedule = new ImportedSchedule(
            node.Date("StartDate"),
            node.Date("EndDate"),
            node.Frequency("Tenor") is var length && rule == "ZERO" ? default : length,
            rule != "BACKWARD",
            roll
        )
        {
            FirstRegular = node.FindDate("FirstDate"),
            IsImm = rule == "THIRDWEDNESDAY",
            LastRegular = node.FindDate("LastDate"),
            EndRoll = node.Find("TermConvention") is { } term
                ? roll with
                {
                    Convention = ImportedNames.Convention(term),
                }
                : null,
        };

        // QuantLib's versions differ on the end-of-month rule, so only the cases on which they agree are accepted.
        var anchor = schedule.Anchor;
        var applies =
            node.Flag("EndOfMonth") == true
            && (roll.Calendar?.Advance(anchor, 1) ?? anchor.AddDays(1)).Month != anchor.Month;
        if (applies && (!ImportedSchedule.EndsMonth(anchor) || roll.Convention is Adjustment.Following))
        {
            throw new UnsupportedException(
                "EndOfMonth from a day that is not a month's last, or with the Following convention"
            );
        }
        schedule = schedule with { EndOfMonth = applies };
        return (schedule, schedule.Dates());
    }
}
