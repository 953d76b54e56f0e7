using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Numerics;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Bootstrapping;

/// <summary>A curve and the instruments that made it, one for each pillar.</summary>
internal sealed record BootstrappedCurve(DiscountCurve Curve, CurveInstrument[] Instruments);

/// <summary>Solves pillar by pillar. No instrument looks beyond its own pillar, so one pass is exact.</summary>
internal static class Bootstrap
{
    public const double Tolerance = 1e-12;

    // The forward rates between two pillars that the search allows, continuously compounded.
    private const double LowestForward = -1;
    private const double HighestForward = 3;

    public static BootstrappedCurve Build(string name, DateOnly today, IEnumerable<CurveInstrument> quotes)
    {
        var instruments = quotes.OrderBy(q => q.Pillar).ThenBy(q => q.Type).ToArray();
        var pillars = Array.ConvertAll(instruments, q => q.Pillar);
        var logs = new double[pillars.Length];
        for (var i = 0; i < pillars.Length; i++)
        {
            if (pillars[i] <= today)
                throw new ValuationException($"the {instruments[i].Name} quote does not end after {today:O}");
            if (i > 0 && pillars[i] == pillars[i - 1])
            {
                throw new ValuationException(
                    $"the {instruments[i - 1].Name} and {instruments[i].Name} quotes share the pillar {pillars[i]:O}"
                );
            }
            logs[i] = instruments[i].LogDiscount ?? Solve(i);
            if (!double.IsFinite(logs[i]))
                throw CannotBeMet(instruments[i]);
        }

        var curve = new DiscountCurve(name, today, pillars, logs);
        var missed = Array.Find(instruments, q => !(Math.Abs(q.Implied(curve) - q.Quote) <= Tolerance));
        return missed is null ? new BootstrappedCurve(curve, instruments) : throw CannotBeMet(missed);

        double Solve(int i)
        {
            var (before, from) = i == 0 ? (0, today) : (logs[i - 1], pillars[i - 1]);
            var (years, quote) = (from.YearsTo(pillars[i]), instruments[i].Quote);
            var forward = Roots.Between(Error, quote - 0.02, quote + 0.02)
                ?? Roots.Between(Error, LowestForward, HighestForward);
            return before - (years * (forward ?? throw CannotBeMet(instruments[i])));

            double Error(double rate)
            {
                logs[i] = before - (years * rate);
                return instruments[i]
                        .Implied(new DiscountCurve(name, today, pillars.AsSpan(0, i + 1), logs.AsSpan(0, i + 1)))
                    - quote;
            }
        }
    }

    private static ValuationException CannotBeMet(CurveInstrument instrument) =>
        new($"the {instrument.Name} quote of {instrument.Quote} cannot be met by any discount factor");
}
