using System.Collections.Concurrent;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Numerics;
using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Volatility;
using static BatchValuation.Analytics.Risk.Differences;

namespace BatchValuation.Analytics.Cubes;

/// <summary>Carries a derivative by a residual back: each knot is a quote less the SABR vol at its node.</summary>
internal sealed class ResidualRisk(SurfaceRisk risk)
{
    private const double ValueStep = 1e-9;

    private readonly ConcurrentDictionary<(int Node, int Quote), Gradient> _knots = new();

    /// <summary>The adjoint of <see cref="Residuals.At"/>, with the option's own forward and strike held.</summary>
    public void Add(in OptionPoint option, double weight, Gradient gradient)
    {
        Span<Corner> corners = stackalloc Corner[4];
        risk.Cube.Locate(option).Corners(static _ => 1, corners);
        foreach (var (node, share, _) in corners)
        {
            if (share != 0)
                AddNode(node, risk.Surface.Residuals.Place(option), weight * share, gradient);
        }
    }

    private static double[] Moved(double[] values, int i, double by) =>
        [.. values[..i], values[i] + by, .. values[(i + 1)..]];

    private void AddNode(int node, double place, double weight, Gradient gradient)
    {
        var (quotes, places, values) = risk.Surface.Residuals.Of(node);
        var upper = MonotoneCubic.Upper(places, place);
        for (var i = Math.Max(upper - 2, 0); i < Math.Min(upper + 2, places.Length); i++)
        {
            var byValue = Slope(by => MonotoneCubic.At(places, Moved(values, i, by), place), ValueStep);
            gradient.Add(
                _knots.GetOrAdd((node, quotes[i]), key => Knot(key.Node, key.Quote, gradient.Rates)),
                weight * byValue
            );

            // A quote at a fixed strike changes its distance from the node's forward.
            if (risk.Surface.Residuals.ByOffset && !risk.Cube.Nodes[node].Smile.Quotes[quotes[i]].IsOffset)
            {
                risk.AddNodeForward(
                    node,
                    weight * Slope(by => MonotoneCubic.At(Moved(places, i, -by), values, place), RateStep),
                    gradient
                );
            }
        }
    }

    private Gradient Knot(int node, int index, Rates rates)
    {
        var (smile, gradient) = (risk.Cube.Nodes[node].Smile, new Gradient(rates));
        var (quote, expiry) = (smile.Quotes[index], smile.ExpiryYears);
        var option = smile.OptionAt(quote.Strike);
        var model = risk.Slopes(option, grid: null, withResiduals: false);
        var basis = model.Vol.Basis;

        risk.AddQuote(node, index, quote.Vol.Conversion(basis, smile.Forward, quote.Strike, expiry), gradient);
        risk.AddSmile(option, model, withResiduals: false, -1, gradient);
        var follows = quote.IsOffset ? 1 : 0;
        var byForward = Slope(
            by => quote.Vol.In(basis, smile.Forward + by, quote.Strike + (follows * by), expiry),
            RateStep
        );
        risk.AddNodeForward(node, byForward - model.ByForward - (follows * model.ByStrike), gradient);
        return gradient;
    }
}
