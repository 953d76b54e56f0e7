using BatchValuation.Analytics.Numerics;

namespace BatchValuation.Analytics.Engines.ShortRate.Models;

/// <summary>
/// Hull-White in Hagan's LGM form, with the bond that matures at the horizon as numeraire. The state is a Brownian
/// motion on the clock zeta, so prices solve the heat equation, and depend only on present values and on zeta at each
/// exercise.
/// </summary>
internal sealed class LinearGaussMarkov(HullWhite model, double horizon) : IDiffusion
{
    public double Origin => 0;

    public bool IsRadial => false;

    public double Clock(double time) => model.Variance(0, time).Constant * Math.Exp(2 * model.MeanReversion * time);

    public void At(in UniformGrid grid, Span<double> drifts, Span<double> rates, Span<double> states)
    {
        drifts.Clear();
        rates.Clear();
        for (var i = 0; i < grid.Count; i++)
            states[i] = grid[i];
    }

    public ExponentialSum Value(CashFlows flows)
    {
        var zeta = Clock(flows.Expiry);
        var slopes = Array.ConvertAll(flows.Times, Slope);
        var levels = Array.ConvertAll(slopes, slope => -slope * slope * zeta / 2);
        return new ExponentialSum(flows.Values, levels, slopes);
    }

    public Window Window(double from, double to, double deviations)
    {
        var spread = Math.Sqrt(Clock(to));
        var tilt = Math.Abs(Slope(to)) * spread;
        return new Window(-deviations * spread, (deviations + tilt) * spread, spread, tilt, 0);
    }

    // H(maturity) - H(horizon), without forming either.
    private double Slope(double maturity) =>
        -Math.Exp(-model.MeanReversion * maturity) * ExponentialDecay.Integral(model.MeanReversion, horizon - maturity);
}
