namespace BatchValuation.Analytics.Tests.Instruments;

public class SwaptionTests
{
    private static readonly Swap Swap = new(Terms(Euribor, "2025-03-21", "2028-03-21"), Direction.Payer, 0.03);

    [Fact]
    public void On_Bermudan_ExercisesBeforeEachLaterFixedPeriod()
    {
        var swaption = Swaption.On(Swap, Day("2025-03-19"), ExerciseStyle.Bermudan);
        Assert.Equal(
            [new(Day("2025-03-19"), 0, 0), new(Day("2026-03-19"), 1, 2), new Exercise(Day("2027-03-18"), 2, 4)],
            swaption.Exercises
        );
        Assert.Equal([3.0, 2, 1], swaption.Exercises.Select(exercise => swaption.Underlying(exercise).TenorYears));
    }

    [Fact]
    public void On_ExpiryAfterTheLastStart_Fails() =>
        Expect.Failure(() => Swaption.On(Swap, Day("2027-06-01")), "2027-06-01");

    // Saturday 31 May rolls the start back to the Friday, ahead of the expiry.
    [Fact]
    public void On_StartRolledBackBeforeTheExpiry_Fails() =>
        Expect.Failure(
            () =>
                Swaption.On(
                    new Swap(Terms(Sonia, "2025-05-31", "2030-05-31"), Direction.Payer, 0.03),
                    Day("2025-05-31")
                ),
            "2025-05-30",
            "2025-05-31"
        );
}
