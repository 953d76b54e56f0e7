using BatchValuation.Analytics.Legs;
using BatchValuation.Files.Parsing;
using BatchValuation.Files.Reading;

namespace BatchValuation.Files.Formats.Fpml;

/// <summary>Reads an interest rate stream: a leg of a swap, or that of a cap.</summary>
internal sealed class FpmlStreams(SheetContext source, ImportedNames names, FpmlDates dates)
{
    /// <param name="holder">The party from whose side the leg is paid or received.</param>
    public ImportedLeg Read(XmlTerms stream, string holder)
    {
        foreach (var name in (string[])["initialExchange", "finalExchange", "intermediateExchange"])
            stream.Child("principalExchanges")?.AllowOnly(name, "false");

        // Listed cash flows can be ignored as long as they match the leg's parameters.
        stream.Child("cashflows")?.AllowOnly("cashflowsMatchParameters", "true");
        stream.IgnoreAll("cashflows");

        var calculation = stream.RequiredChild("calculationPeriodAmount").Child("calculation")
            ?? throw new UnsupportedException("a leg of known amounts");
        var notionals = calculation.Child("notionalSchedule")?.RequiredChild("notionalStepSchedule")
            ?? throw new UnsupportedException("a notional linked to an FX rate");
        var (schedule, paying) = (
            Schedule(stream.RequiredChild("calculationPeriodDates")),
            stream.RequiredChild("paymentDates")
        );
        var boundaries = schedule.Dates();
        var (roll, lag) = (
            dates.Adjustments(paying.RequiredChild("paymentDatesAdjustments")),
            paying.Child("paymentDaysOffset") is { } offset ? FpmlDates.BusinessDays(offset) : 0
        );
        paying.AllowOnly("payRelativeTo", "CalculationPeriodEndDate");
        var leg = new ImportedLeg(
            stream.Reference("payerPartyReference") == holder,
            notionals.Text("currency"),
            null,
            [],
            ImportedNames.ParseDayCount(calculation.Text("dayCountFraction")),
            schedule,
            boundaries,
            [.. boundaries[1..].Select(end => roll.Advance(roll.Adjust(end), lag))],
            lag,
            FpmlCoupons.Steps(notionals, boundaries)
        );

        leg = calculation.Child("floatingRateCalculation") is { } floating
            ? new FpmlCoupons(source, names, dates).Read(leg, floating, stream)
            : leg with
            {
                Rates = FpmlCoupons.Steps(
                    calculation.Child("fixedRateSchedule")
                        ?? throw new UnsupportedException("a leg that is neither fixed nor floating"),
                    boundaries
                ),
            };
        return WithPaymentFrequency(leg, paying, calculation.Find("compoundingMethod"));
    }

    private static ImportedLeg WithPaymentFrequency(ImportedLeg leg, XmlTerms paying, string? compounding)
    {
        var (every, length) = (FpmlDates.Period(paying.RequiredChild("paymentFrequency")), leg.Schedule.Length);
        if (every != length && leg.Payments.Length > 1)
        {
            var method = Choices.Find<Compounding>(compounding ?? "");
            if (leg.Index is null || method is null || length.Months == 0 || every.Months % length.Months != 0)
            {
                throw new UnsupportedException(
                    "payments less often than accruals, on a fixed leg or without compounding"
                );
            }

            var coupon = leg.Coupon;
            leg = leg.PayingEvery(
                every.Months / length.Months,
                fromStart: leg.Schedule is { Forward: true, FirstRegular: null }
            ) with
            {
                Coupon = trade => coupon(trade) with { Compounding = method },
            };
        }

        foreach (
            var (name, ours) in new[]
            {
                ("firstPaymentDate", leg.Payments[..1]),
                ("lastRegularPaymentDate", leg.Payments.TakeLast(2).ToArray()),
            }
        )
        {
            if (
                paying.Find(name) is not null
                && FpmlDates.Day(paying, name) is var stated
                && !Array.Exists(ours, date =>
                    Math.Abs(date.DayNumber - stated.DayNumber) <= ConventionOverrides.Slack + (2 * leg.Lag)
                )
            )
            {
                throw new UnsupportedException($"a {name} that does not follow from its periods");
            }
        }

        return leg;
    }

    private ImportedSchedule Schedule(XmlTerms node)
    {
        var (start, end) = (
            node.Child("effectiveDate") ?? throw new UnsupportedException("a relative effective date"),
            node.Child("terminationDate") ?? throw new UnsupportedException("a relative termination date")
        );
        var (frequency, stub) = (node.RequiredChild("calculationPeriodFrequency"), node.Find("stubPeriodType") ?? "");
        var (length, roll) = (FpmlDates.Period(frequency), frequency.Text("rollConvention"));
        var day =
            roll == "EOM" ? 31
            : int.TryParse(roll, out var number) && number is >= 1 and <= 31 ? number
            : (int?)null;
        if (day is null && roll is not ("NONE" or "IMM"))
            throw new UnsupportedException($"the roll convention {ImportFaults.Quote(roll)}");

        var (first, last) = (Optional("firstRegularPeriodStartDate"), Optional("lastRegularPeriodEndDate"));
        var schedule = new ImportedSchedule(
            FpmlDates.Day(start, "unadjustedDate"),
            FpmlDates.Day(end, "unadjustedDate"),
            length,
            first is not null || !stub.EndsWith("Initial", StringComparison.Ordinal),
            dates.Adjustments(node.RequiredChild("calculationPeriodDatesAdjustments"))
        )
        {
            StartRoll = dates.RollOf(start),
            EndRoll = dates.RollOf(end),
            FirstRegular = first,
            LastRegular = last,
            Day = length.Days == 0 ? day : null,
            IsImm = roll == "IMM",
            Stub =
                stub.StartsWith("Long", StringComparison.Ordinal) ? Stub.Long
                : stub.Length > 0 ? Stub.Short
                : Stub.None,
        };
        if (
            length.Days == 0
            || stub.Length > 0
            || ((last ?? schedule.End).DayNumber - (first ?? schedule.Start).DayNumber) % length.Days == 0
        )
        {
            return schedule;
        }

        source.Note(
            $"warning: periods of {length.Days} days do not fill the term, and no stub is stated; the last "
                + "period is taken to be short"
        );
        return schedule with { Stub = Stub.Short };

        DateOnly? Optional(string name) => node.Find(name) is null ? null : FpmlDates.Day(node, name);
    }
}
