using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Time;
using BatchValuation.Files.Reading;

namespace BatchValuation.Files.Foreign.Ore;

/// <summary>Reads ORE's <c>LegData</c>, with ORE's defaults.</summary>
internal sealed class OreLegs(SheetContext source, ForeignNames names)
{
    /// <param name="isUnderlying">Of a swaption, which is gone before any of its coupons fixes.</param>
    public List<ForeignLeg> Read(OreNode data, bool isUnderlying = false)
    {
        var nodes = data.All("LegData");
        if (
            nodes.Select(node => node.Text("LegType")).FirstOrDefault(type => type is not ("Fixed" or "Floating")) is
            { } other
        )
        {
            throw new UnsupportedException($"a leg of type {ImportFaults.Quote(other)}");
        }
        var indices = nodes.ConvertAll(node =>
            node.Text("LegType") == "Fixed" ? null : names.RateIndex(node.Needed("FloatingLegData").Text("Index"))
        );
        var index = indices.Find(i => i is not null) ?? throw new UnsupportedException("no floating leg");
        return [.. nodes.Zip(indices, (node, own) => Leg(node, own, index, isUnderlying))];
    }

    private static double Spread(OreNode floating, RateIndex index, bool isUnderlying)
    {
        if (floating.Constant("Gearings", "Gearing") is not (null or 1))
            throw new UnsupportedException("a gearing on the floating rate");
        var spread = floating.Constant("Spreads", "Spread") ?? 0;
        foreach (var name in (string[])["IsAveraged", "HasSubPeriods", "LocalCapFloor"])
            floating.Only(name, "false");
        floating.Only("IsInArrears", index.IsOvernight ? "true" : "false");
        floating.Only("Lookback", "0D");
        floating.Only("RateCutoff", "0");
        floating.Only("IncludeSpread", spread == 0 ? ["false", "true"] : ["false"]);

        // On an overnight leg FixingDays only says which past fixings count, and a swaption has none.
        if (index.IsOvernight && isUnderlying)
            floating.Ignore("FixingDays");
        else
            floating.Only("FixingDays", index.IsOvernight ? "0" : $"{index.SpotLag}");
        return spread;
    }

    // Items apply period by period, the last to all that remain, unless they carry dates.
    private static double[] Notionals(OreNode leg, DateOnly[] dates)
    {
        var items = leg.Items("Notionals", "Notional");
        foreach (
            var name in (string[])["NotionalInitialExchange", "NotionalFinalExchange", "NotionalAmortizingExchange"]
        )
        {
            leg.Child("Notionals")?.Child("Exchanges")?.Only(name, "false");
        }
        var from = items.ConvertAll(item =>
            item.Attribute("startDate") is { } text ? leg.ToDate("startDate", text) : (DateOnly?)null
        );
        var isDated = from.Exists(date => date is not null);
        var datesAreSound =
            !from.Skip(1).Contains(null) && !(from.FirstOrDefault() > dates[0]) && from.SequenceEqual(from.Order());
        if (items.Count == 0 || (isDated && !datesAreSound))
        {
            throw new FormatException(
                "Notionals must start with the first period's, and then either all have a rising startDate or none"
            );
        }
        return [.. dates[..^1].Select((start, i) => leg.ToAmount("Notional", ItemOf(start, i).Value))];

        OreNode ItemOf(DateOnly start, int period) =>
            items[isDated ? from.FindLastIndex(date => !(date > start)) : Math.Min(period, items.Count - 1)];
    }

    private ForeignLeg Leg(OreNode leg, RateIndex? own, RateIndex index, bool isUnderlying)
    {
        var rate = own is null
            ? leg.Needed("FixedLegData").Constant("Rates", "Rate") ?? throw new FormatException("Rate is missing")
            : Spread(leg.Needed("FloatingLegData"), own, isUnderlying);
        var (schedule, dates) = Schedule(leg.Needed("ScheduleData"), index);
        var payment = new Roll(
            ForeignNames.Convention(leg.Find("PaymentConvention") ?? "F"),
            leg.Find("PaymentCalendar") is { } calendar ? names.Calendar(calendar) : schedule.Roll.Calendar
        );
        var (lag, basis) = (leg.Days("PaymentLag") ?? 0, leg.Text("DayCounter"));

        // ORE's plain 30/360 is the US rule, where ours is the bond basis.
        return new ForeignLeg(
            leg.Flag("Payer") ?? (leg.IsCapLeg ? false : throw new FormatException("Payer is missing")),
            leg.Text("Currency"),
            own,
            rate,
            basis is "30/360" or "T360" ? DayCount.ThirtyU360 : ForeignNames.Basis(basis),
            schedule,
            dates,
            [.. dates.Skip(1).Select(end => payment.Advance(end, lag))],
            lag,
            Notionals(leg, dates)
        );
    }

    private (ForeignSchedule Schedule, DateOnly[] Dates) Schedule(OreNode data, RateIndex index)
    {
        if (data.All("Rules").Count + data.All("Dates").Count != 1)
            throw new UnsupportedException("a schedule that is not one set of Rules or Dates");
        var node = data.Child("Rules") ?? data.Needed("Dates");
        var isListed = data.Child("Rules") is null;
        var roll = new Roll(
            ForeignNames.Convention(node.Find("Convention") ?? (isListed ? "U" : "MF")),
            node.Find("Calendar") is { } name ? names.Calendar(name) : index.Calendar
        );
        if (node.Find("Calendar") is null && roll.Convention != Adjustment.None)
            source.Note($"a schedule that names no calendar is adjusted on that of its index, {index.Name}");
        if (isListed)
        {
            node.Ignore("Tenor");
            var listed = node.Items("Dates", "Date").Select(item => node.ToDate("Date", item.Value)).Order().ToList();
            DateOnly[] dates = [.. listed.Select(roll.Adjust).Distinct()];
            node.Only("EndOfMonth", "false");
            return dates.Length > 1
                ? (new ForeignSchedule(listed[0], listed[^1], 0, true, roll), dates)
                : throw new FormatException("a schedule needs two dates");
        }

        node.Only("Rule", "Forward", "Backward", "Zero");
        var rule = node.Find("Rule")?.ToUpperInvariant();
        var schedule = new ForeignSchedule(
            node.Date("StartDate"),
            node.Date("EndDate"),
            node.Months("Tenor") * (rule == "ZERO" ? 0 : 1),
            rule != "BACKWARD",
            roll
        )
        {
            FirstRegular = node.FindDate("FirstDate"),
            LastRegular = node.FindDate("LastDate"),
            EndRoll = node.Find("TermConvention") is { } term
                ? roll with
                {
                    Convention = ForeignNames.Convention(term),
                }
                : null,
        };

        // QuantLib has changed how the rule treats a month's last business day, so it passes only where it is plain.
        var anchor = schedule.Anchor;
        var applies =
            node.Flag("EndOfMonth") == true
            && (roll.Calendar?.Advance(anchor, 1) ?? anchor.AddDays(1)).Month != anchor.Month;
        if (applies && (!ForeignSchedule.EndsMonth(anchor) || roll.Convention is Adjustment.Following))
        {
            throw new UnsupportedException(
                "EndOfMonth from a day that is not a month's last, or with the Following convention"
            );
        }
        schedule = schedule with { EndOfMonth = applies };
        return (schedule, schedule.Dates());
    }
}
