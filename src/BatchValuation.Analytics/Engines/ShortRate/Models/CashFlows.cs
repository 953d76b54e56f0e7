namespace BatchValuation.Analytics.Engines.ShortRate.Models;

/// <summary>
/// What an exercise enters, as zero-coupon bonds. This is all that a short-rate method knows of product and curves.
/// </summary>
/// <param name="Expiry">The time of the exercise.</param>
/// <param name="Times">Rising.</param>
/// <param name="Values">Present values, to the holder.</param>
internal sealed record CashFlows(double Expiry, double[] Times, double[] Values)
{
    public double PresentValue => Values.Sum();

    public CashFlows Opposite() => this with { Values = Array.ConvertAll(Values, value => -value) };
}
