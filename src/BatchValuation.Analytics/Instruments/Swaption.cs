using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Instruments;

internal enum Settlement
{
    Physical,
    CashPrice,
    CashParYield,
}

internal enum ExerciseStyle
{
    European,
    Bermudan,

    /// <summary>As a product it is a Bermudan with close dates: see <see cref="AmericanExercise"/>.</summary>
    American,
}

/// <summary>The right to enter, on a date, the swap from these fixed and floating periods on.</summary>
internal readonly record struct Exercise(DateOnly Date, int FirstFixed, int FirstFloating);

/// <param name="Exercises">By rising date; one for a European.</param>
internal sealed record Swaption(Swap Swap, ExerciseStyle Style, Exercise[] Exercises, Settlement Settlement) : Product
{
    public override string Description =>
        American is not null ? "an American swaption"
        : Style == ExerciseStyle.Bermudan ? "a Bermudan swaption"
        : "a European swaption";

    /// <summary>A European that may enter either side.</summary>
    public bool IsStraddle { get; init; }

    /// <summary>What a European's holder pays on exercising.</summary>
    public double Fee { get; init; }

    public AmericanExercise? American { get; init; }

    public override Leg[] Legs => [];

    public override Swaption Option => this;

    /// <summary>
    /// Exercise on the expiry enters the periods that start on or after it. A Bermudan can also be exercised the spot
    /// lag before each later fixed period.
    /// </summary>
    public static Swaption On(
        Swap swap,
        DateOnly expiry,
        ExerciseStyle style = ExerciseStyle.European,
        Settlement settlement = Settlement.Physical
    ) => From(swap, FirstPeriod(swap, expiry), expiry, style, settlement);

    /// <summary>The same, where the expiry enters the swap from a given fixed period.</summary>
    public static Swaption From(Swap swap, int firstFixed, DateOnly expiry, ExerciseStyle style, Settlement settlement)
    {
        var first = Into(swap, firstFixed, expiry);
        if (style == ExerciseStyle.European)
            return new Swaption(swap, style, [first], settlement);
        List<Exercise> exercises = [first];
        for (var i = firstFixed + 1; i < swap.Fixed.Periods.Length; i++)
        {
            if (swap.Fixed.Periods[i].Fixing > expiry)
                exercises.Add(Into(swap, i, swap.Fixed.Periods[i].Fixing));
        }

        return new Swaption(swap, style, [.. exercises], settlement);
    }

    /// <summary>The same Bermudan, with each date after its first so many business days before its period.</summary>
    public Swaption WithNotice(int days, BusinessCalendar calendar)
    {
        var later = Enumerable
            .Range(0, Swap.Fixed.Periods.Length)
            .Skip(Exercises[0].FirstFixed + 1)
            .Select(i => (Period: i, Date: calendar.Advance(Swap.Fixed.Periods[i].Start, -days)))
            .Where(next => next.Date > Exercises[0].Date);
        return this with { Exercises = [Exercises[0], .. later.Select(next => Into(Swap, next.Period, next.Date))] };
    }

    /// <summary>
    /// A Bermudan with these rising dates and no others. Those up to the swap's unadjusted start enter all of it.
    /// </summary>
    public static Swaption OnDates(Swap swap, DateOnly start, DateOnly[] dates, Settlement settlement) =>
        new(
            swap,
            ExerciseStyle.Bermudan,
            Array.ConvertAll(dates, date => Into(swap, date <= start ? 0 : FirstPeriod(swap, date), date)),
            settlement
        );

    /// <summary>
    /// The payer swaption that a node of the cube quotes, struck at zero. It expires on today plus its expiry, modified
    /// following, and starts at spot from then.
    /// </summary>
    public static Swaption Quoted(RateIndex index, DateOnly today, Tenor expiry, Tenor tenor)
    {
        var date = index.Calendar.ModifiedFollowing(expiry.After(today));
        if (date <= today)
            throw new ValuationException($"its expiry rolls back to {date:O}");
        var start = index.Spot(date);
        return On(new Swap(new LegTerms(index, start, tenor.After(start)), Direction.Payer, 0), date);
    }

    /// <summary>The swap that an exercise enters.</summary>
    public Swap Underlying(Exercise exercise) =>
        exercise.FirstFixed == 0
            ? Swap
            : Swap with
            {
                Fixed = Swap.Fixed.From(exercise.FirstFixed),
                Floating = Swap.Floating.From(exercise.FirstFloating),

                // Adjusted dates may fall a few days short of whole months.
                TenorYears =
                    Math.Round(
                        12
                            * Swap.Fixed.Periods[exercise.FirstFixed].Start.YearsTo(Swap.Fixed.Periods[^1].End)
                            * 365
                            / 365.25
                    ) / 12,
            };

    /// <summary>The legs of the swap that the next exercise enters.</summary>
    public override Leg[] UnderlyingLegs(DateOnly today) =>
        (American?.Whole ?? Underlying(Exercises is [var only] ? only : NextExercise(today))).Legs;

    public override bool HasExpired(DateOnly today) => Exercises[^1].Date < today;

    private Exercise NextExercise(DateOnly today) =>
        Exercises.FirstOrDefault(exercise => exercise.Date >= today, Exercises[^1]);

    private static int FirstPeriod(Swap swap, DateOnly expiry)
    {
        var first = Array.FindIndex(swap.Fixed.Periods, period => period.Start >= expiry);
        if (first < 0)
            throw new ValuationException($"no fixed period starts on or after the expiry {expiry:O}");

        // A start at a month's end can roll back past the expiry by a few days. Nobody means to lose that period.
        if (first > 0 && swap.Fixed.Periods[first - 1].Start is var missed && missed.AddDays(4) >= expiry)
        {
            throw new ValuationException(
                $"the expiry {expiry:O} falls just after the period that starts on {missed:O}"
            );
        }
        return first;
    }

    private static Exercise Into(Swap swap, int period, DateOnly date)
    {
        var start = swap.Fixed.Periods[period].Start;
        var floating = Array.FindIndex(swap.Floating.Periods, p => p.Start == start);

        // Legs with their own dates may adjust one boundary differently.
        if (floating < 0)
        {
            floating = Array.FindIndex(swap.Floating.Periods, p =>
                ConventionOverrides.AreNear(p.Start, start) && p.Start >= date
            );
        }
        return floating >= 0 && (floating == 0) == (period == 0)
            ? new Exercise(date, period, floating)
            : throw new ValuationException($"no floating period starts with the fixed period on {start:O}");
    }
}
