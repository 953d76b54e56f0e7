using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Time;
using BatchValuation.Files.Reading;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Files.Formats.Fpml;

/// <summary>Reads a stream's floating rate terms.</summary>
internal sealed class FpmlCoupons(SheetContext source, ImportedNames names, FpmlDates dates)
{
    // The default lookback, observation shift or lockout (ISDA 2021, section 7).
    private const int DefaultOffsetDays = 5;

    // ISDA's default rounding of rates. It moves no rate by more than 0.0005 bp, so it is ignored.
    private const int DefaultPrecision = 7;

    /// <summary>A schedule's value in each period.</summary>
    public static double[] Steps(XmlTerms schedule, DateOnly[] boundaries)
    {
        var values = Array.ConvertAll(boundaries[1..], _ => schedule.Number("initialValue"));
        foreach (var step in schedule.All("step").OrderBy(step => step.Text("stepDate"), StringComparer.Ordinal))
        {
            values
                .AsSpan(PeriodBuilder.Place(boundaries.AsSpan(..^1), FpmlDates.Day(step, "stepDate"), schedule.Name))
                .Fill(step.Number("stepValue"));
        }

        return values;
    }

    public RateIndex Index(XmlTerms node)
    {
        var name = node.Text("floatingRateIndex");
        var tenor = node.Child("indexTenor") is { } period ? FpmlDates.Period(period) : (Tenor?)null;
        return names.Find(name) is { IsOvernight: true } overnight ? overnight : names.RateIndex(name, tenor);
    }

    public ImportedLeg Read(ImportedLeg leg, XmlTerms floating, XmlTerms stream)
    {
        floating.AllowOnly("negativeInterestRateTreatment", "NegativeInterestRateMethod");
        if (floating.Child("finalRateRounding") is { } rounding && rounding.Days("precision") >= DefaultPrecision)
            rounding.Ignore("roundingDirection");
        foreach (var (name, buyer) in new[] { ("capRateSchedule", "Payer"), ("floorRateSchedule", "Receiver") })
        {
            // In a swap, a cap or floor bounds the coupon only if the payer holds the cap and the receiver the floor.
            if (stream.Name == "swapStream")
                floating.Child(name)?.AllowOnly("buyer", buyer);
            floating.Child(name)?.Ignore("buyer", "seller");
        }

        var gearing = (Schedule("floatingRateMultiplierSchedule") ?? [1]).Distinct().ToList() is [var only]
            ? only
            : throw new UnsupportedException("a multiplier that varies by period");
        var first = FirstRate(floating, stream.Child("stubCalculationPeriodAmount"));
        leg = leg with
        {
            Index = Index(floating),
            Rates = Schedule("spreadSchedule") ?? [0],
            Caps = Schedule("capRateSchedule"),
            Floors = Schedule("floorRateSchedule"),
        };
        var set = leg.Index.IsOvernight
            ? Overnight(leg, floating, stream.Child("resetDates"))
            : Term(leg, stream.RequiredChild("resetDates"));
        return set with
        {
            Coupon = trade => set.Coupon(trade) with { Gearing = gearing == 1 ? null : gearing, FirstRate = first },
        };

        double[]? Schedule(string name) => floating.Child(name) is { } schedule ? Steps(schedule, leg.Dates) : null;
    }

    private double? FirstRate(XmlTerms floating, XmlTerms? stubs)
    {
        foreach (var stub in new[] { stubs?.Child("initialStub"), stubs?.Child("finalStub") }.OfType<XmlTerms>())
        {
            if (
                stub.All("floatingRate")
                    .Count(rate => rate.Text("floatingRateIndex") == floating.Text("floatingRateIndex")) == 2
            )
            {
                var tenors = stub.All("floatingRate")
                    .Select(rate => FpmlDates.Period(rate.RequiredChild("indexTenor")));
                source.Note(
                    $"warning: a stub is agreed between {string.Join(" and ", tenors)}, but will take the "
                        + "nearest tenors whose fixings are loaded; once it has fixed, give the trade its "
                        + "first_rate"
                );
            }
        }

        var text = stubs?.Child("initialStub")?.Find("stubRate") ?? floating.Find("initialRate");
        return text is null ? null : floating.ToRate("initialRate", text, Unit.Decimal);
    }

    private static int? Offset(XmlTerms? node)
    {
        node?.AllowOnly("observationPeriodDates", "Standard");
        if (node is { Value: "" })
            node.MarkRead();
        return node is null ? null : node.Days("offsetDays") ?? DefaultOffsetDays;
    }

    private ImportedLeg Term(ImportedLeg leg, XmlTerms resets)
    {
        if (FpmlDates.Period(resets.RequiredChild("resetFrequency")) != leg.Schedule.Length)
            throw new UnsupportedException("a term rate that is averaged within its periods");
        var (inArrears, roll) = (
            resets.Find("resetRelativeTo") == "CalculationPeriodEndDate",
            dates.Adjustments(resets.RequiredChild("resetDatesAdjustments"))
        );
        var fixings = (inArrears ? leg.Dates[1..] : leg.Dates[..^1]).Select(
            (date, i) =>
                dates.Relative(
                    (i == 0 ? resets.Child("initialFixingDate") : null) ?? resets.RequiredChild("fixingDates"),
                    roll.Adjust(date)
                )
        );
        return leg with
        {
            Fixings = [.. fixings],
            Coupon = trade => trade with { Fixing = inArrears ? FixingTime.InArrears : null },
        };
    }

    private ImportedLeg Overnight(ImportedLeg leg, XmlTerms floating, XmlTerms? resets)
    {
        if (resets is not null && FpmlDates.BusinessDays(resets.RequiredChild("fixingDates")) != 0)
            throw new UnsupportedException("an overnight rate with a fixing offset");
        resets?.IgnoreAll("resetRelativeTo fixingDates resetFrequency resetDatesAdjustments");
        floating.AllowOnly("averagingMethod", "Weighted");

        var own = floating.Child("calculationParameters");
        own?.AllowOnly("calculationMethod", "Compounding", "Averaging");
        var centers = own?.Child("applicableBusinessDays")?.Child("businessCenters")?.Texts("businessCenter");
        if (centers is not null && names.Calendar(string.Join('+', centers)) != leg.Index!.Calendar)
            throw new UnsupportedException($"other business days than those of {leg.Index.Name}");

        var isAveraged = own?.Find("calculationMethod") == "Averaging" || floating.Find("averagingMethod") is not null;
        if (
            own is null
            && !isAveraged
            && !floating.Text("floatingRateIndex").Contains("COMP", StringComparison.OrdinalIgnoreCase)
        )
        {
            throw new UnsupportedException("an overnight rate that is neither compounded nor averaged");
        }

        var (shift, lookback) = (Offset(own?.Child("observationShift")), Offset(own?.Child("lookback")));
        var lockout = Offset(own?.Child("lockout"))
            ?? (resets?.Child("rateCutOffDaysOffset") is { } cutOff ? -FpmlDates.BusinessDays(cutOff) - 1 : null);
        return leg with
        {
            Coupon = trade =>
                trade with
                {
                    Averaging = isAveraged ? Averaging.Simple : null,
                    Lookback = shift ?? lookback,
                    ObservationShift = shift > 0 ? true : null,
                    Lockout = lockout > 0 ? lockout : null,
                },
        };
    }
}
