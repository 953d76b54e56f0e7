using BatchValuation.Analytics.Numerics;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Caplets;

/// <summary>
/// Makes the surface reprice the ATM caps as well as the fixed strikes. The caplets that each ATM cap adds get a bump
/// in their vols, which peaks at that cap's strike and has gone at the fixed strikes on either side.
/// </summary>
internal sealed class AtmCapResiduals
{
    // Nearer than this to a fixed strike, an ATM cap is that strike's cap.
    private const double SameStrike = 1e-5;

    private readonly CapletSurface _surface;
    private readonly double[] _strikes;
    private readonly int[] _stepOfNode;

    public AtmCapResiduals(CapletSurface surface)
    {
        (_surface, _strikes) = (surface, Array.ConvertAll(surface.ByStrike, strip => strip.Strike!.Value));
        Steps = _strikes.Length == 0 ? [] : surface.Atm?.Steps ?? [];
        _stepOfNode = Array.ConvertAll(surface.Caplets, caplet =>
            Array.FindIndex(Steps, step => step.Until >= caplet.Expiry)
        );
        Heights = new double[Steps.Length];
        for (var step = 0; step < Steps.Length; step++)
        {
            Heights[step] = Array.Exists(_strikes, strike => Math.Abs(strike - Steps[step].Strike) < SameStrike)
                ? 0
                : Solve(step);
        }
    }

    public CapletStep[] Steps { get; }

    /// <summary>Each bump's height, in the formula's own vol. Zero for a cap that no bump can reprice.</summary>
    public double[] Heights { get; }

    public double At(in OptionPoint option)
    {
        var ((earlier, later), strike) = (Around(option), option.Strike);
        return Of(earlier) + Of(later);

        double Of((int Step, double Weight) share) =>
            Counts(share) ? share.Weight * Heights[share.Step] * Bump(Steps[share.Step].Strike, strike) : 0;
    }

    /// <summary>The ATM caps whose bumps an option reads, each with its weight.</summary>
    public (int Step, double Weight)[] Shares(in OptionPoint option)
    {
        var (earlier, later) = Around(option);
        return Array.FindAll([earlier, later], Counts);
    }

    /// <summary>The strikes of the ATM caps whose bumps reach an option.</summary>
    public IEnumerable<double> PeaksRead(OptionPoint option) =>
        Shares(option)
            .Where(share => Heights[share.Step] != 0)
            .Select(share => Steps[share.Step].Strike)
            .Where(peak => Bump(peak, option.Strike) is > 0 and < 1);

    public double Bump(double peak, double strike)
    {
        var above = MonotoneCubic.Upper(_strikes, peak);
        var foot = strike < peak ? above - 1 : above;
        if (foot < 0 || foot == _strikes.Length)
            return 1;
        return strike < peak
            ? MonotoneCubic.At([_strikes[foot], peak], [0, 1], strike)
            : MonotoneCubic.At([peak, _strikes[foot]], [1, 0], strike);
    }

    public double ShareOf(int step, in OptionPoint option) =>
        Shares(option).Sum(share => share.Step == step ? share.Weight : 0);

    private static bool Counts((int Step, double Weight) share) => share is { Step: >= 0, Weight: > 0 };

    private ((int, double) Earlier, (int, double) Later) Around(in OptionPoint option)
    {
        if (Steps.Length == 0)
            return default;

        var (earlier, later, weight, _) = _surface.Cube.Locate(option).Shorter;
        return ((_stepOfNode[earlier], 1 - weight), (_stepOfNode[later], weight));
    }

    private double Solve(int step)
    {
        var (_, quote, strike, caplets) = Steps[step];
        if (Outcome.Of(() => Array.ConvertAll(caplets, Read)).OrNull is not { } read)
            return 0;
        var target = caplets.Sum(c => c.Annuity * quote.Vol.TimeValue(c.Forward, strike, c.Expiry));
        var lowest = read.Where(c => c.Share > 0).Select(c => c.Vol.Value).DefaultIfEmpty().Min();
        return lowest > 0 ? Roots.Between(height => Value(height) - target, -0.9 * lowest, 2 * lowest) ?? 0 : 0;

        (Vol Vol, double Share) Read(Caplet caplet)
        {
            var option = _surface.OptionAt(caplet, strike);
            return (
                _surface.Cube.SabrVol(option).Plus(_surface.Residuals.At(option) + At(option)),
                ShareOf(step, option)
            );
        }

        double Value(double height) =>
            caplets
                .Zip(read, (c, own) =>
                    c.Annuity * own.Vol.Plus(own.Share * height).TimeValue(c.Forward, strike, c.Expiry)
                )
                .Sum();
    }
}
