namespace BatchValuation.Analytics.Engines.ShortRate.Models;

/// <summary>
/// The state at one time: its law under that time's forward measure, and the bond prices that it implies.
/// </summary>
internal abstract class StateLaw
{
    public abstract double Mean { get; }

    public abstract double Deviation { get; }

    /// <summary>The deviation of the model's coordinate.</summary>
    public virtual double Spread => Deviation;

    /// <summary>Whether the law is so narrow that an option's time value is below 1e-8 of its notional.</summary>
    public bool IsCertain => Deviation < 1e-10;

    /// <summary>A payment with a present value of one is then worth <c>exp(Level - Slope * state)</c>.</summary>
    public abstract (double Level, double Slope) Bond(double maturity);

    /// <summary>
    /// The chance of ending above or below a state, under the forward measure of the bond with this slope.
    /// </summary>
    public abstract double Tail(double slope, double state, bool above);

    /// <summary>The states that matter, to so many deviations, for payments up to a horizon.</summary>
    public abstract (double Lower, double Upper) Range(double horizon, double deviations);

    /// <summary>
    /// The deviation of the log price of the longest bond. The larger it is, the finer a grid must be.
    /// </summary>
    public double Tilt(double horizon) => Math.Abs(Bond(horizon).Slope) * Deviation;

    public ExponentialSum Value(CashFlows flows)
    {
        var (levels, slopes) = (new double[flows.Times.Length], new double[flows.Times.Length]);
        for (var j = 0; j < levels.Length; j++)
            (levels[j], slopes[j]) = Bond(flows.Times[j]);
        return new ExponentialSum(flows.Values, levels, slopes);
    }
}
