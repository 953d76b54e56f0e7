using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Instruments;

/// <summary>The right to enter, on any business day of a window, what is left of a swap from spot.</summary>
internal sealed record AmericanExercise(Swap Whole, RateIndex Index, DateOnly First, DateOnly Last)
{
    private const int StepDays = 14;

    /// <summary>
    /// As a Bermudan that can be exercised every fortnight, on a swap whose periods are cut at those dates.
    /// </summary>
    public Swaption AsBermudan(Settlement settlement)
    {
        var (start, end) = (Whole.Fixed.Periods[0].Start, Whole.Fixed.Periods[^1].End);
        var (from, until) = (Index.Spot(First), Index.Spot(Last));

        // Nothing is gained by exercising before the last day that enters the whole swap.
        DateOnly[] starts =
            until <= start
                ? []
                :
                [
                    .. Whole
                        .Floating.Periods.SelectMany(Cuts)
                        .Concat(Whole.Fixed.Periods.Select(p => p.Start))
                        .Append(from)
                        .Append(until)
                        .Where(day => day > start && day >= from && day <= until && day < end)
                        .Distinct()
                        .Order(),
                ];
        var swap = Whole with { Fixed = Cut(Whole.Fixed, starts), Floating = Cut(Whole.Floating, starts) };
        var exercises = starts.Select(day => new Exercise(
            Notice(day),
            Place(swap.Fixed, day),
            Place(swap.Floating, day)
        ));
        if (from <= start)
            exercises = exercises.Prepend(new Exercise(until <= start ? Last : Notice(start), 0, 0));
        Exercise[] dates = [.. exercises.DistinctBy(exercise => exercise.Date)];
        return dates.Length > 0
            ? new Swaption(swap, ExerciseStyle.Bermudan, dates, settlement) { American = this }
            : throw new ValuationException("nothing is left of the swap when it can first be exercised");
    }

    public bool Allows(DateOnly date) => date >= First && date <= Last && Index.Calendar.IsBusinessDay(date);

    /// <summary>The swap that exercising on a date enters. Its first periods are stubs.</summary>
    public Swap Entered(DateOnly date) =>
        Whole with
        {
            Fixed = From(Whole.Fixed, Index.Spot(date)),
            Floating = From(Whole.Floating, Index.Spot(date)),
        };

    private static int Place(Leg leg, DateOnly start) => Array.FindIndex(leg.Periods, period => period.Start >= start);

    private DateOnly Notice(DateOnly start) => Index.Calendar.Advance(start, -Index.SpotLag);

    private IEnumerable<DateOnly> Cuts(Period period)
    {
        var days = period.End.DayNumber - period.Start.DayNumber;
        var count = Math.Max(days / StepDays, 1);
        return Enumerable
            .Range(0, count)
            .Select(i => Index.PaymentCalendar.Following(period.Start.AddDays(i * days / count)));
    }

    private Leg From(Leg leg, DateOnly start) =>
        leg with
        {
            Periods =
            [
                .. leg
                    .Periods.Where(period => period.End > start)
                    .Select(period => period.Start < start ? Part(period, start, period.End) : period),
            ],
        };

    // A floating part is paid at its own end, which is worth as much as compounding it to the period's.
    private Leg Cut(Leg leg, DateOnly[] dates) =>
        leg with
        {
            Periods =
            [
                .. leg.Periods.SelectMany(period =>
                {
                    DateOnly[] bounds =
                    [
                        period.Start,
                        .. dates.Where(date => date > period.Start && date < period.End),
                        period.End,
                    ];
                    var delay = period.Payment.DayNumber - period.End.DayNumber;
                    return bounds.Zip(bounds[1..], (from, to) =>
                        Part(period, from, to) with
                        {
                            Payment = leg.Coupon is FixedCoupon ? period.Payment : to.AddDays(delay),
                        }
                    );
                }),
            ],
        };

    private Period Part(in Period period, DateOnly start, DateOnly end) =>
        period with
        {
            Fixing = Index.FixingFor(start),
            Start = start,
            End = end,
            Accrual = Accrual(period, start, end),
        };

    // A period does not store its day count, so take the one that reproduces its accrual.
    private double Accrual(Period period, DateOnly start, DateOnly end) =>
        Enum.GetValues<DayCount>()
            .Prepend(Index.Fixed.DayCount)
            .Where(dayCount => dayCount.YearFraction(period.Start, period.End) == period.Accrual)
            .Select(dayCount => dayCount.YearFraction(start, end))
            .FirstOrDefault(period.Accrual * start.YearsTo(end) / period.Start.YearsTo(period.End));
}
