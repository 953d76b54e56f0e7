using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Synthetic;

/// <summary>
/// Moves one day's quotes to other dates along seeded factors: level, slope and curvature of rates; level, term and
/// skew of vols.
/// </summary>
/// <param name="anchor">The date on which nothing is moved; null to move every date.</param>
internal sealed class SyntheticHistory(ulong seed, DateOnly? anchor = null)
{
    private readonly SeededNoise _noise = new(seed);

    public IEnumerable<InputRow> On(DateOnly date, IEnumerable<InputRow> quotes)
    {
        var (level, slope, curvature) = RateFactors(date);
        var (vol, term, skew) = (0.008 * Factor("vol", date), 0.006 * Factor("term", date), 0.1 * Factor("skew", date));
        return quotes.Select<InputRow, InputRow>(quote =>
            quote switch
            {
                CurveQuote q => q with
                {
                    Date = date,
                    Rate = Math.Round(q.Rate!.Value + RateMove(q.Tenor.Length.Years), 8),
                },
                SwaptionVol q => q with { Date = date, Vol = Move(q.Vol, q.Expiry, skew * q.Offset!.Value) },
                CapVol q => q with { Date = date, Vol = Move(q.Vol, q.Maturity, 0) },
                _ => throw new ArgumentException("Only quotes have a history.", nameof(quotes)),
            }
        );

        double RateMove(double years) =>
            level + (slope * Math.Exp(-years / 5)) + (curvature * years / 5 * Math.Exp(-years / 5));

        double Move(double value, Tenor expiry, double tilt) =>
            Math.Round(value * Math.Exp(vol + (term * Math.Exp(-expiry.Years / 3)) + tilt), 7);
    }

    /// <summary>The move of the shortest rate.</summary>
    public double ShortRateMove(DateOnly date) => RateFactors(date) is var (level, slope, _) ? level + slope : 0;

    private (double Level, double Slope, double Curvature) RateFactors(DateOnly date) =>
        (2.5e-4 * Factor("level", date), 1.5e-4 * Factor("slope", date), 1e-4 * Factor("bend", date));

    private double Factor(string name, DateOnly date) =>
        _noise.For(name).Walk(date) - (anchor is { } day ? _noise.For(name).Walk(day) : 0);
}
