using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Engines.LocalVol;

/// <summary>
/// The smile of a local normal vol that is linear between strikes and flat beyond them, by one implicit step to the
/// expiry.
/// </summary>
internal sealed class LocalVolSmile
{
    private readonly double _forward;
    private readonly double _root;
    private readonly OneStepWing _below;
    private readonly OneStepWing _above;

    /// <param name="strikes">Rising.</param>
    public LocalVolSmile(double forward, double expiry, double[] strikes, double[] localVols)
    {
        (_forward, _root) = (forward, Math.Sqrt(expiry));
        (double Distance, double Deviation)[] knots =
        [
            .. strikes.Select((strike, i) => (Math.Abs(strike - forward), localVols[i] * _root)),
        ];
        var (count, last) = (strikes.Count(strike => strike < forward), strikes.Length - 1);
        var atForward =
            count == 0 || count > last
                ? knots[Math.Min(count, last)].Deviation
                : double.Lerp(
                    knots[count - 1].Deviation,
                    knots[count].Deviation,
                    knots[count - 1].Distance / (strikes[count] - strikes[count - 1])
                );
        Array.Reverse(knots, 0, count);
        (_below, _above) = (
            new OneStepWing(atForward, knots.AsSpan(0, count)),
            new OneStepWing(atForward, knots.AsSpan(count))
        );
    }

    /// <summary>The implied normal vol; NaN where the arithmetic has overflowed.</summary>
    public double Vol(double strike) =>
        At(strike).Log is var log && double.IsFinite(log)
            ? Bachelier.ImpliedDeviation(_forward, strike, log) / _root
            : double.NaN;

    public double Price(OptionType type, double strike) =>
        TimeValue.Intrinsic(type, _forward, strike) + Math.Exp(At(strike).Log);

    public double Density(double strike)
    {
        var (log, a) = At(strike);
        return Math.Exp(log) / (a * a);
    }

    // The time value's slope drops by one at the forward, which sets its level.
    private (double Log, double A) At(double strike)
    {
        var (log, a) = (strike < _forward ? _below : _above).At(Math.Abs(strike - _forward));
        return (log - Math.Log(_below.Decay + _above.Decay), a);
    }
}
