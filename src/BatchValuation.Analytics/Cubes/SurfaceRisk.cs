using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Smiles;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Cubes;

/// <summary>
/// Carries a derivative by a vol read from a surface back to the quotes and curves that made the surface. How the
/// surface moves with those is worked out once for a market, when first needed, and is shared by all its trades.
/// </summary>
internal abstract class SurfaceRisk
{
    private readonly Func<int, double> _atmVol;

    protected SurfaceRisk(IVolSurface surface)
    {
        (Surface, Cube) = (surface, surface.Cube);
        _atmVol = node => Cube.Nodes[node].AtmNormalVol!.Value;
    }

    public IVolSurface Surface { get; }

    public SabrCube Cube { get; }

    /// <summary>Of <see cref="IVolSurface.AtmVol"/>, with the option's own forward held.</summary>
    public abstract void AddAtmVol(in OptionPoint option, VolBasis basis, double weight, Gradient gradient);

    /// <summary>Of <see cref="IVolSurface.QuotedVol"/>, with the option's own forward and strike held.</summary>
    public abstract void AddQuotedVol(in OptionPoint option, VolBasis basis, double weight, Gradient gradient);

    /// <summary>
    /// Of a value that depends on <see cref="IVolSurface.QuotedStrikes"/>, with the option's own forward held.
    /// </summary>
    public virtual void AddQuotedStrikes(OptionPoint option, Func<double[], double> value, Gradient gradient) { }

    /// <summary>Of the cube's interpolated point, with a weight for each of its parts.</summary>
    public void AddPoint(in Stencil stencil, SabrPoint weights, Gradient gradient)
    {
        Span<Corner> corners = stackalloc Corner[4];
        stencil.Corners(_atmVol, corners);
        foreach (var (node, linear, vol) in corners)
        {
            if (linear == 0)
                continue;
            var own = new SabrPoint(
                vol * weights.AtmNormalVol,
                linear * weights.Beta,
                linear * weights.Rho,
                linear * weights.Nu
            );
            AddNode(node, own, gradient);
            if (Cube.Lenders(node) is { } lenders)
            {
                AddPoint(
                    lenders,
                    own with
                    {
                        AtmNormalVol = 0,
                        Beta = Cube.Nodes[node].Settings.BetaSource == BetaSource.Fit ? own.Beta : 0,
                    },
                    gradient
                );
            }
        }
    }

    /// <summary>Of what one node gives the cube from its own quotes.</summary>
    public abstract void AddNode(int node, SabrPoint weights, Gradient gradient);
}
