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
    private readonly ResidualRisk _residuals;

    protected SurfaceRisk(IVolSurface surface)
    {
        (Surface, Cube) = (surface, surface.Cube);
        _atmVol = node => Cube.Nodes[node].AtmNormalVol!.Value;
        _residuals = new ResidualRisk(this);
    }

    public IVolSurface Surface { get; }

    public SabrCube Cube { get; }

    /// <summary>The adjoint of <see cref="IVolSurface.AtmVol"/>, with the option's own forward held.</summary>
    public abstract void AddAtmVol(in OptionPoint option, VolBasis basis, double weight, Gradient gradient);

    /// <summary>
    /// The adjoint of <see cref="IVolSurface.QuotedVol"/>, with the option's own forward and strike held.
    /// </summary>
    public abstract void AddQuotedVol(in OptionPoint option, VolBasis basis, double weight, Gradient gradient);

    /// <summary>
    /// The adjoint of a value that depends on <see cref="IVolSurface.QuotedStrikes"/>, with the option's own forward
    /// held.
    /// </summary>
    public virtual void AddQuotedStrikes(OptionPoint option, Func<double[], double> value, Gradient gradient) { }

    /// <param name="grid">The engine's PDE; null prices by the cube's own formula.</param>
    public SabrSlopes Slopes(OptionPoint option, PdeGrid? grid, bool withResiduals)
    {
        var sabr = SabrSlopes.Of(Cube, Cube.Point(Cube.Locate(option)), option, grid);
        if (!withResiduals)
            return sabr;

        const double Step = Differences.RateStep;
        var (down, here, up) = (At(-Step), At(0), At(Step));
        var (slope, follows) = ((up - down) / (2 * Step), Surface.Residuals.ByOffset ? 1 : 0);
        return sabr with
        {
            Vol = sabr.Vol.Plus(here),
            ByStrike = sabr.ByStrike + slope,
            ByForward = sabr.ByForward - (follows * slope),
            BackboneSlope = sabr.BackboneSlope - (follows * slope),
            BackboneCurvature = sabr.BackboneCurvature + (follows * (up - (2 * here) + down) / (Step * Step)),
        };

        double At(double by) => Surface.Residual(option with { Strike = option.Strike + by });
    }

    /// <summary>The adjoint of the vol that has these slopes, with the option's own forward and strike held.</summary>
    public void AddSmile(
        in OptionPoint option,
        in SabrSlopes slopes,
        bool withResiduals,
        double weight,
        Gradient gradient
    )
    {
        var by = slopes.ByPoint;
        AddPoint(
            Cube.Locate(option),
            new SabrPoint(weight * by.AtmNormalVol, weight * by.Beta, weight * by.Rho, weight * by.Nu),
            gradient
        );
        if (withResiduals)
            AddResidual(option, weight, gradient);
    }

    /// <summary>
    /// The adjoint of <see cref="IVolSurface.Residual"/>, with the option's own forward and strike held.
    /// </summary>
    public virtual void AddResidual(in OptionPoint option, double weight, Gradient gradient) =>
        AddStrikeResidual(option, weight, gradient);

    /// <summary>The same for <see cref="IVolSurface.Residuals"/> alone.</summary>
    public void AddStrikeResidual(in OptionPoint option, double weight, Gradient gradient) =>
        _residuals.Add(option, weight, gradient);

    /// <summary>The adjoint of one quote of a node's smile, in its own basis.</summary>
    public abstract void AddQuote(int node, int quote, double weight, Gradient gradient);

    /// <summary>The adjoint of the forward at which a node is fitted.</summary>
    public abstract void AddNodeForward(int node, double weight, Gradient gradient);

    /// <summary>The adjoint of the cube's interpolated point, with a weight for each of its parts.</summary>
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
            if (Cube.FittedNeighbours(node) is { } neighbours)
            {
                AddPoint(
                    neighbours,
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

    /// <summary>The adjoint of one node's fit to its own quotes.</summary>
    public abstract void AddNode(int node, SabrPoint weights, Gradient gradient);
}
