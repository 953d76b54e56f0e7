using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Time;
using BatchValuation.Files.Parsing;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Files.Formats.Strata;

/// <summary>Reads the legs of one Strata trade, by convention or in full, with Strata's defaults.</summary>
/// <param name="steps">The trade's <c>Variable</c> rows.</param>
internal sealed class StrataLegs(StrataRow row, List<StrataRow> steps, ImportedNames names)
{
    private static readonly Dictionary<string, Convention> Conventions = new(StringComparer.OrdinalIgnoreCase)
    {
        ["EUR-FIXED-1Y-EURIBOR-3M"] = new("EUR-EURIBOR-3M", 12, DayCount.ThirtyU360, "EUTA"),
        ["EUR-FIXED-1Y-EURIBOR-6M"] = new("EUR-EURIBOR-6M", 12, DayCount.ThirtyU360, "EUTA"),
        ["GBP-FIXED-1Y-LIBOR-3M"] = new("GBP-LIBOR-3M", 12, DayCount.Act365F, "GBLO"),
        ["GBP-FIXED-3M-LIBOR-3M"] = new("GBP-LIBOR-3M", 3, DayCount.Act365F, "GBLO"),
        ["GBP-FIXED-6M-LIBOR-6M"] = new("GBP-LIBOR-6M", 6, DayCount.Act365F, "GBLO"),
        ["USD-FIXED-6M-LIBOR-3M"] = new("USD-LIBOR-3M", 6, DayCount.ThirtyU360, "GBLO+USNY"),
        ["USD-FIXED-1Y-LIBOR-3M"] = new("USD-LIBOR-3M", 12, DayCount.Act360, "GBLO+USNY"),
        ["EUR-FIXED-1Y-ESTR-OIS"] = new("EUR-ESTR", 12, DayCount.Act360, "EUTA", Lag: 1),
        ["EUR-FIXED-TERM-ESTR-OIS"] = new("EUR-ESTR", 0, DayCount.Act360, "EUTA", Lag: 1),
        ["USD-FIXED-1Y-SOFR-OIS"] = new("USD-SOFR", 12, DayCount.Act360, "USGS", Lag: 2),
        ["USD-FIXED-TERM-SOFR-OIS"] = new("USD-SOFR", 0, DayCount.Act360, "USGS", Lag: 2),
        ["GBP-FIXED-1Y-SONIA-OIS"] = new("GBP-SONIA", 12, DayCount.Act365F, "GBLO"),
        ["GBP-FIXED-TERM-SONIA-OIS"] = new("GBP-SONIA", 0, DayCount.Act365F, "GBLO"),
    };

    public List<ImportedLeg> OfSwap() =>
        row.Find("Convention") is { } name
            ? ByConvention(
                Conventions.GetValueOrDefault(name)
                    ?? throw new UnsupportedException($"the convention {ImportFaults.Quote(name)}")
            )
            :
            [
                .. Enumerable
                    .Range(1, 9)
                    .Select(n => $"Leg {n} ")
                    .TakeWhile(leg => row.Find(leg + "Direction") is not null)
                    .Select(InFull),
            ];

    public ImportedLeg OfCap()
    {
        var index = names.RateIndex(row.Text("Index"));
        var schedule = Schedule(
            "",
            row.Date("Start Date"),
            row.Date("End Date"),
            row.Months("Payment Frequency"),
            RollOf("Date") ?? default,
            "None"
        );
        return Leg("", false, row.Text("Currency"), index, 0, index.Floating.DayCount, schedule, default, 0);
    }

    /// <summary>The unadjusted dates, given outright or as periods from the trade date's spot.</summary>
    public (DateOnly Start, DateOnly End) Span(RateIndex index, Tenor? usual = null)
    {
        var start = row.FindDate("Start Date") ?? Period("Period To Start").After(index.Spot(row.Date("Trade Date")));
        return (start, row.FindDate("End Date") ?? (usual ?? Period("Tenor")).After(start));
    }

    /// <summary>Null if the columns <c>… Convention</c> and <c>… Calendar</c> are empty.</summary>
    public Roll? RollOf(string name, Roll usual = default) =>
        (row.Find($"{name} Convention"), row.Find($"{name} Calendar")) switch
        {
            (null, null) => null,
            var (convention, calendar) => new Roll(
                ImportedNames.Convention(convention ?? "MF"),
                calendar is null ? usual.Calendar : names.Calendar(calendar)
            ),
        };

    private Tenor Period(string name) =>
        Tenor.TryParse(row.Text(name).TrimStart('P', 'p'), out var tenor)
            ? tenor
            : throw new FormatException($"{name}: {ImportFaults.Quote(row.Text(name))} is not a period");

    private List<ImportedLeg> ByConvention(Convention convention)
    {
        var index = names.RateIndex(convention.Index);
        var usual = new Roll(Adjustment.ModifiedFollowing, names.Calendar(convention.Calendar));
        var ((start, end), roll) = (Span(index), RollOf("Date", usual) ?? usual);
        var (pays, payment) = (
            row.Choice<Position>("Buy Sell") == Position.Long,
            usual with
            {
                Convention = Adjustment.None,
            }
        );
        row.AllowOnly("Currency", index.Currency);
        return
        [
            Leg(
                "",
                pays,
                index.Currency,
                null,
                row.Percent("Fixed Rate"),
                convention.DayCount,
                Rolled(convention.Months),
                payment,
                convention.Lag
            ),
            Leg(
                "",
                !pays,
                index.Currency,
                index,
                0,
                index.Floating.DayCount,
                Rolled(index.IsOvernight ? convention.Months : index.Floating.Months),
                payment,
                convention.Lag
            ),
        ];

        ImportedSchedule Rolled(int months) =>
            Schedule("", start, end, months, roll, "SmartInitial") is var schedule
            && row.Find("Roll Convention") is null
                ? schedule with
                {
                    EndOfMonth = true,
                }
                : schedule;
    }

    private ImportedLeg InFull(string leg)
    {
        if (row.Find(leg + "Known Amount") is not null)
            throw new UnsupportedException("a leg of known amounts");
        var months = row.Months(leg + "Frequency");
        var index = row.Find(leg + "Index") is { } name ? Index(leg, name, months) : null;
        var payEvery = row.Find(leg + "Payment Frequency") is null ? months : row.Months(leg + "Payment Frequency");
        row.Ignore(leg + "Compounding Method");
        row.AllowOnly(leg + "Payment Relative To", "PeriodEnd");
        foreach (var exchange in (string[])["Initial", "Intermediate", "Final"])
            row.AllowOnly($"{leg}Notional {exchange} Exchange", "false");

        var schedule = Schedule(
            leg,
            row.Date(row.OfLeg(leg, "Start Date")),
            row.Date(row.OfLeg(leg, "End Date")),
            months,
            RollOf(leg + "Date") ?? default,
            "SmartInitial"
        );
        var offset = new Roll(
            Adjustment.None,
            names.Calendar(row.Find(leg + "Payment Offset Calendar") ?? "NoHolidays")
        );
        var dayCount = row.Find(leg + "Day Count") is { } basis
            ? ImportedNames.ParseDayCount(basis)
            : index?.Floating.DayCount ?? throw new UnsupportedException("a fixed leg without a Day Count");
        var rate =
            index is null ? row.Percent(leg + "Fixed Rate")
            : row.Find(leg + "Spread") is null ? 0
            : row.Percent(leg + "Spread");
        var read = Leg(
            leg,
            row.Choice<Direction>(leg + "Direction") == Direction.Payer,
            row.Text(row.OfLeg(leg, "Currency")),
            index,
            rate,
            dayCount,
            schedule,
            offset,
            row.Days(leg + "Payment Offset Days") ?? 0
        );
        read = index is null ? read : WithCoupon(leg, read);
        read = payEvery == months ? read : Compounded(leg, read, payEvery);
        return RollOf(leg + "Payment Offset Adjustment") is { } roll
            ? read with
            {
                Payments = Array.ConvertAll(read.Payments, roll.Adjust),
            }
            : read;
    }

    private ImportedLeg WithCoupon(string leg, ImportedLeg read)
    {
        row.AllowOnly(leg + "Accrual Method", "Compounded", "Averaged");
        row.AllowOnly(leg + "Fixing Relative To", "PeriodStart", "PeriodEnd");
        var gearing = row.Find(leg + "Gearing") is null ? 1 : row.Amount(leg + "Gearing");
        var first = row.Find(leg + "First Rate") is null ? (double?)null : row.Percent(leg + "First Rate");

        // A cut-off of one day changes nothing.
        var lockout = (row.Days(leg + "Rate Cut Off Days") ?? 0) - 1;
        var (isAveraged, inArrears) = (Is("Accrual Method", "Averaged"), Is("Fixing Relative To", "PeriodEnd"));
        return read with
        {
            Coupon = trade =>
                trade with
                {
                    Gearing = gearing == 1 ? null : gearing,
                    FirstRate = first,
                    Lockout = lockout > 0 ? lockout : null,
                    Averaging = isAveraged ? Averaging.Simple : null,
                    Fixing = inArrears ? FixingTime.InArrears : null,
                },
        };

        bool Is(string name, string value) => value.Equals(row.Find(leg + name), StringComparison.OrdinalIgnoreCase);
    }

    private ImportedLeg Compounded(string leg, ImportedLeg read, int payEvery)
    {
        var months = read.Schedule.Length.Months;
        var method = Choices.Find<Compounding>(row.Find(leg + "Compounding Method") ?? "");
        if (read.Index is null || method is null || months == 0 || payEvery % months != 0)
            throw new UnsupportedException("payments less often than accruals, on a fixed leg or without compounding");
        return read.PayingEvery(payEvery / months, fromStart: read.Schedule.Forward) with
        {
            Coupon = trade => read.Coupon(trade) with { Compounding = method },
        };
    }

    private RateIndex Index(string leg, string name, int months)
    {
        // FpML's names, such as EUR-EURIBOR-Reuters, leave the tenor to the leg's frequency.
        var parts = name.Split('-');
        var lacksTenor =
            parts.Length > 1
            && parts[1].EndsWith("IBOR", StringComparison.OrdinalIgnoreCase)
            && Tenors.Parse(parts[^1]) is null;
        var index = names.RateIndex(lacksTenor ? $"{parts[0]}-{parts[1]}-{months}M" : name);
        row.AllowOnly(leg + "Negative Rate Method", "AllowNegative");
        row.AllowOnly(leg + "Fixing Offset Days", $"{-index.FixingLag}");
        row.AllowOnly(leg + "Fixing Offset Adjustment Convention", "NoAdjust", "Preceding");
        row.Ignore(leg + "Fixing Offset Adjustment Calendar");
        return
            row.Find(leg + "Fixing Offset Calendar") is { } calendar
            && index.SpotLag > 0
            && names.Calendar(calendar) != index.Calendar
            ? throw new UnsupportedException(
                $"fixings on the calendar {ImportFaults.Quote(calendar)}, which is not that of {index.Name}"
            )
            : index;
    }

    private ImportedSchedule Schedule(string leg, DateOnly start, DateOnly end, int months, Roll roll, string usualStub)
    {
        var stub = Header.Normalize(row.Find(row.OfLeg(leg, "Stub Convention")) ?? usualStub);
        var (first, last) = (
            row.FindDate(leg + "First Regular Start Date"),
            row.FindDate(leg + "Last Regular End Date")
        );
        var schedule = new ImportedSchedule(
            start,
            end,
            Tenor.FromMonths(months),
            !stub.EndsWith("initial", StringComparison.Ordinal),
            roll
        )
        {
            Stub = stub switch
            {
                "none" or "both" => Stub.None,
                "shortinitial" or "shortfinal" => Stub.Short,
                "longinitial" or "longfinal" => Stub.Long,
                "smartinitial" or "smartfinal" => Stub.Smart,
                _ => throw new UnsupportedException($"the stub convention {ImportFaults.Quote(stub)}"),
            },
            FirstRegular = first,
            LastRegular = last,
            EndRoll = RollOf(leg + "End Date"),
            EndOfMonth = "EOM".Equals(row.Find(leg + "Roll Convention"), StringComparison.OrdinalIgnoreCase),
            IsImm = "IMM".Equals(row.Find(leg + "Roll Convention"), StringComparison.OrdinalIgnoreCase),
        };
        row.AllowOnly(leg + "Roll Convention", "EOM", "IMM", $"Day{schedule.Anchor.Day}", $"{schedule.Anchor.Day}");
        return RollOf(leg + "Start Date") is { } own && own.Adjust(start) != roll.Adjust(start)
            ? throw new UnsupportedException("a start date with an adjustment of its own")
            : schedule;
    }

    private ImportedLeg Leg(
        string leg,
        bool pays,
        string currency,
        RateIndex? index,
        double rate,
        DayCount dayCount,
        ImportedSchedule schedule,
        Roll payment,
        int lag
    )
    {
        var dates = schedule.Dates();
        var notionals = Array.ConvertAll(dates[1..], _ => row.Amount(row.OfLeg(leg, "Notional")));
        var rates = Array.ConvertAll(notionals, _ => rate);
        foreach (var step in steps.OrderBy(step => step.Date("Start Date")))
        {
            var from = step.Date("Start Date");
            var period = Array.FindIndex(dates[..^1], start => start == from || start == schedule.Roll.Adjust(from));
            if (index is null && step.Find(step.OfLeg(leg, "Fixed Rate")) is not null)
                Change(rates, step.Percent(step.OfLeg(leg, "Fixed Rate")), "rate");
            if (step.Find(step.OfLeg(leg, "Notional")) is not null)
                Change(notionals, step.Amount(step.OfLeg(leg, "Notional")), "notional");

            void Change(double[] values, double value, string what) =>
                values
                    .AsSpan(
                        period >= 0
                            ? period
                            : throw new UnsupportedException($"a change of {what} on {from:O}, inside a period")
                    )
                    .Fill(value);
        }

        return new ImportedLeg(
            pays,
            currency,
            index,
            rates,
            dayCount,
            schedule,
            dates,
            [.. dates.Skip(1).Select(end => payment.Advance(end, lag))],
            lag,
            notionals
        );
    }

    private sealed record Convention(string Index, int Months, DayCount DayCount, string Calendar, int Lag = 0);
}
