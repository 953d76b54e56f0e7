namespace BatchValuation.Analytics.Curves;

/// <summary>Zero rates that are linear in time. The forward rate at the last pillar continues beyond it.</summary>
/// <param name="steps">How many of the first intervals have a flat forward rate. The first always has.</param>
internal sealed class LinearZeroCurve(double[] days, double[] logs, int steps) : ILogCurve
{
    public double At(double day)
    {
        var (upper, ofLower, ofUpper) = Weights(day);
        return (ofLower * logs[upper - 1]) + (ofUpper * logs[upper]);
    }

    public void AddPillarSensitivity(double day, double derivative, Span<double> byPillar)
    {
        var (upper, ofLower, ofUpper) = Weights(day);
        byPillar[upper - 1] += ofUpper * derivative;
        if (upper > 1)
            byPillar[upper - 2] += ofLower * derivative;
    }

    private (int Upper, double OfLower, double OfUpper) Weights(double day)
    {
        var upper = CurveShape.Upper(days, day);
        var (from, to) = (days[upper - 1], days[upper]);
        var share = (day - from) / (to - from);
        if (upper <= Math.Max(steps, 1))
            return (upper, 1 - share, share);

        return share <= 1
            ? (upper, (1 - share) * day / from, share * day / to)
            : (upper, (1 - share) * to / from, (day / to) + share - 1);
    }
}
