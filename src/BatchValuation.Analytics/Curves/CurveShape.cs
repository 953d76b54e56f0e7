namespace BatchValuation.Analytics.Curves;

internal enum Interpolation
{
    LogLinear,
    LinearZero,
    LogCubic,
    MonotoneConvex,
}

/// <summary>A premium on the forward rate between two dates, such as over a year's end.</summary>
/// <param name="Size">Continuously compounded, Act/365F.</param>
internal readonly record struct Turn(DateOnly From, DateOnly To, double Size);

/// <summary>A curve's log discount factor on any day, counted from today. It is zero today.</summary>
internal interface ILogCurve
{
    double At(double day);

    /// <inheritdoc cref="DiscountCurve.AddPillarSensitivity"/>
    void AddPillarSensitivity(double day, double derivative, Span<double> byPillar);
}

/// <summary>How a curve is interpolated between its pillars.</summary>
internal sealed record CurveShape(Interpolation Interpolation)
{
    public static CurveShape Steps { get; } = new(Interpolation.LogLinear);

    /// <summary>Policy meeting dates, rising. Forward rates are flat between pillars up to the last meeting.</summary>
    public DateOnly[] Meetings { get; init; } = [];

    public Turn[] Turns { get; init; } = [];

    /// <summary>The interpolant through the pillars. Null for a log-linear curve without turns.</summary>
    /// <param name="days">Of today and the pillars, counted from today.</param>
    public ILogCurve? Through(DateOnly today, double[] days, double[] logs)
    {
        var turns = Array.FindAll(Turns, turn => turn.To > today);
        if (Interpolation == Interpolation.LogLinear && turns.Length == 0)
            return null;

        var steps =
            Interpolation == Interpolation.LogLinear
                ? days.Length - 1
                : days.Skip(1).Count(day => Meetings.Length > 0 && today.DayNumber + day <= Meetings[^1].DayNumber);
        double[] bare = [.. logs.Select((log, i) => log - Jumps(days[i]))];
        ILogCurve curve =
            Interpolation == Interpolation.LinearZero
                ? new LinearZeroCurve(days, bare, steps)
                : new ForwardSpline(days, bare, steps, Interpolation == Interpolation.MonotoneConvex);
        return turns.Length == 0 ? curve : new WithJumps(curve, Jumps);

        double Jumps(double day)
        {
            var sum = 0.0;
            foreach (var (from, to, size) in turns)
            {
                var first = Math.Max(from.DayNumber - today.DayNumber, 0);
                sum -= size * (Math.Clamp(day, first, to.DayNumber - today.DayNumber) - first) / 365;
            }
            return sum;
        }
    }

    /// <summary>The index of the node that ends a day's interval. Beyond the ends it is 1, or the last.</summary>
    public static int Upper(double[] days, double day)
    {
        var place = Array.BinarySearch(days, day);
        return Math.Clamp(place < 0 ? ~place : place, 1, days.Length - 1);
    }

    private sealed class WithJumps(ILogCurve bare, Func<double, double> jumps) : ILogCurve
    {
        public double At(double day) => bare.At(day) + jumps(day);

        public void AddPillarSensitivity(double day, double derivative, Span<double> byPillar) =>
            bare.AddPillarSensitivity(day, derivative, byPillar);
    }
}
