using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Files.Formats.Ore;

/// <summary>Reads the coupon terms of an ORE leg, with ORE's defaults.</summary>
internal static class OreCoupons
{
    /// <summary>
    /// A list's value for each period; null for an empty list. Items without a <c>startDate</c> apply in order, and the
    /// last one to all remaining periods.
    /// </summary>
    public static double[]? ByPeriod(this XmlTerms node, string list, string item, DateOnly[] dates)
    {
        var items = node.Items(list, item);
        if (items.Count == 0)
            return null;

        var from = items.ConvertAll(own =>
            own.Attribute("startDate") is { } text ? node.ToDate("startDate", text) : (DateOnly?)null
        );
        var isDated = from.Exists(date => date is not null);
        var datesAreSound =
            !from.Skip(1).Contains(null) && !(from.FirstOrDefault() > dates[0]) && from.SequenceEqual(from.Order());
        if (isDated && !datesAreSound)
        {
            throw new FormatException(
                $"{list} must start with the first period's, and then either all have a rising startDate or none"
            );
        }

        return
        [
            .. dates[..^1]
                .Select(
                    (start, i) =>
                        items[
                            isDated ? from.FindLastIndex(date => !(date > start)) : Math.Min(i, items.Count - 1)
                        ].Value
                )
                .Select(text => item == "Notional" ? node.ToAmount(item, text) : node.ToRate(item, text, Unit.Decimal)),
        ];
    }

    /// <param name="cms">The swap tenor of a CMS leg.</param>
    /// <param name="isUnderlying">The leg underlies a swaption, so an overnight rate's FixingDays are ignored.</param>
    public static ImportedLeg WithCoupon(this ImportedLeg leg, XmlTerms data, Tenor? cms, bool isUnderlying)
    {
        var gearing = (data.ByPeriod("Gearings", "Gearing", leg.Dates) ?? [1]).Distinct().ToList() is [var only]
            ? only
            : throw new UnsupportedException("Gearings that vary by period");
        leg = leg with
        {
            Rates = data.ByPeriod("Spreads", "Spread", leg.Dates) ?? [0],
            Caps = data.ByPeriod("Caps", "Cap", leg.Dates),
            Floors = data.ByPeriod("Floors", "Floor", leg.Dates),
        };
        data.AllowOnly("LocalCapFloor", "false");
        data.AllowOnly("Duration", "0");
        var own = leg.Index!.IsOvernight && cms is null ? Overnight(leg, data, isUnderlying) : Term(leg, data, cms);
        return own with
        {
            Coupon = trade => own.Coupon(trade) with { Gearing = gearing == 1 ? null : gearing, CmsTenor = cms },
        };
    }

    private static ImportedLeg Overnight(ImportedLeg leg, XmlTerms data, bool isUnderlying)
    {
        data.AllowOnly("HasSubPeriods", "false");
        data.AllowOnly("IsInArrears", "true");
        RefuseCompoundedSpread(leg, data);

        // ORE's FixingDays is a lookback, and its Lookback an observation shift. A cut-off of one day changes nothing.
        var (lag, shift) = (
            data.Days("FixingDays") is { } days && !isUnderlying ? days : 0,
            data.Days("Lookback") ?? 0
        );
        if (Math.Min(lag, shift) != 0)
            throw new UnsupportedException("FixingDays together with a Lookback, or either below zero");
        var (lockout, isAveraged) = ((data.Days("RateCutoff") ?? 0) - 1, data.Flag("IsAveraged") == true);
        return leg with
        {
            Coupon = trade =>
                trade with
                {
                    Lookback = lag + shift > 0 ? lag + shift : null,
                    ObservationShift = shift > 0 ? true : null,
                    Lockout = lockout > 0 ? lockout : null,
                    Averaging = isAveraged ? Averaging.Simple : null,
                },
        };
    }

    private static ImportedLeg Term(ImportedLeg leg, XmlTerms data, Tenor? cms)
    {
        var (index, inArrears) = (leg.Index!, data.Flag("IsInArrears") == true);
        data.AllowOnly("IsAveraged", "false");
        data.AllowOnly("Lookback", "0D");
        data.AllowOnly("RateCutoff", "0");
        if (cms is null && data.Flag("HasSubPeriods") == true)
            return WithSubPeriods(leg, data, inArrears);

        RefuseCompoundedSpread(leg, data);
        var lag = data.Days("FixingDays") ?? index.FixingLag;
        return leg with
        {
            Fixings = Array.ConvertAll(inArrears ? leg.Dates[1..] : leg.Dates[..^1], date =>
                index.Calendar.Advance(date, -lag)
            ),
            Coupon = trade => trade with { Fixing = inArrears ? FixingTime.InArrears : null },
        };
    }

    private static void RefuseCompoundedSpread(ImportedLeg leg, XmlTerms data) =>
        data.AllowOnly("IncludeSpread", leg.Rates.All(spread => spread == 0) ? ["false", "true"] : ["false"]);

    private static ImportedLeg WithSubPeriods(ImportedLeg leg, XmlTerms data, bool inArrears)
    {
        var (index, method) = (
            leg.Index!,
            data.Flag("IncludeSpread") == true ? Compounding.Straight : Compounding.SpreadExclusive
        );
        data.AllowOnly("FixingDays", $"{index.FixingLag}");
        if (inArrears || (leg.Caps ?? leg.Floors) is not null)
            throw new UnsupportedException("sub-periods in arrears, or with a cap or floor");

        var parts = leg
            .Dates.Zip(leg.Dates[1..], (start, end) =>
                new ImportedSchedule(
                    start,
                    end,
                    index.Floating.Tenor,
                    false,
                    new Roll(index.Adjustment, index.PaymentCalendar)
                )
                    .Dates()[1..^1]
                    .Prepend(start)
                    .ToArray()
            )
            .ToList();
        return leg with
        {
            Dates = [.. parts.SelectMany(starts => starts), leg.Dates[^1]],
            Schedule = leg.Schedule with { Length = default },
            Rates = Repeated(leg.Rates),
            Notionals = Repeated(leg.Notionals),
            Coupon = trade => trade with { Compounding = method },
        };

        double[] Repeated(double[] values) =>
            [.. parts.SelectMany((starts, i) => starts.Select(_ => values[Math.Min(i, values.Length - 1)]))];
    }
}
