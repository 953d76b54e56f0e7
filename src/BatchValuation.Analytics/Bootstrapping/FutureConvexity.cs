using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Bootstrapping;

/// <summary>
/// How far daily margining lifts a future's rate above the forward rate, in the Hull-White model (Kirikos and Novak, 1997,
/// for term rates; Henrard, 2018, for overnight rates).
/// </summary>
internal sealed record FutureConvexity(double MeanReversion, double Sigma)
{
    /// <param name="future">With the rate of its price as its quote.</param>
    public double Of(FutureQuote future, DateOnly today)
    {
        var (start, end) = (Math.Max(today.YearsTo(future.Start), 0), today.YearsTo(future.Pillar));
        var (decay, fixing) = (Decay(end - start), future.Fixing is { } day ? Math.Max(today.YearsTo(day), 0) : start);
        var drift = (Variance(end) - Variance(start)) / 2;
        if (future is { Fixing: null, Type: CurveInstrumentType.Future1M })
            return drift / future.Accrual;

        // The variance of the short rate when the period's rate starts to be known.
        var spread = Sigma * Sigma * Decay(2 * fixing) / 2;
        var exponent = future.Fixing is null
            ? drift + (((decay * decay * spread) + Variance(end - start)) / 2)
            : decay * ((decay * spread) + (Sigma * Sigma * Decay(fixing) * Decay(fixing) / 2));
        return (1 - Math.Exp(-exponent)) * (future.Quote + (1 / future.Accrual));
    }

    private double Decay(double years) => (1 - Math.Exp(-MeanReversion * years)) / MeanReversion;

    // Of the short rate's integral from today.
    private double Variance(double years) =>
        Math.Pow(Sigma / MeanReversion, 2) * (years - (2 * Decay(years)) + (Decay(2 * years) / 2));
}
