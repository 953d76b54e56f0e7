using BatchValuation.Analytics.Engines.ShortRate.Models;
using BatchValuation.Analytics.Numerics;
using BatchValuation.Analytics.Paths;

namespace BatchValuation.Analytics.Engines.ShortRate.Methods;

/// <summary>
/// One exercise date's grid, with the model's time and the number of steps back to the date before it.
/// </summary>
internal readonly record struct PdeStage(UniformGrid Grid, double Clock, int Steps);

/// <summary>
/// What the adjoint needs of an exercise date: the payoff, the option's values and the gains from exercising.
/// </summary>
internal sealed record ExerciseRecord(PdeStage Stage, ExponentialSum Payoff, double[] Values, double[] Gains);

/// <summary>
/// Finite differences of fourth order. Each exercise date has its own grid, scaled to the state's deviation on that
/// date, so the nodes do not move with the curve, and a date next week is resolved as well as one in thirty years.
/// </summary>
/// <param name="Nodes">Across six deviations either way.</param>
/// <param name="Steps">From today to the first exercise. A later interval takes fewer.</param>
internal sealed record Pde(int Nodes = Pde.DefaultNodes, int Steps = Pde.DefaultSteps) : IShortRateMethod
{
    public const int DefaultNodes = 120;
    public const int DefaultSteps = 6;

    private const double Deviations = 6;

    private const double MostWork = 1e8;

    public Estimate Value(ShortRateModel model, CashFlows[] exercises, ulong seed) =>
        new(RollBack(model.Diffusion(exercises[0].Times[^1]), exercises));

    /// <summary>The option's value today, by backward induction from its last exercise date.</summary>
    /// <param name="tape">If given, it receives a record of each date.</param>
    public double RollBack(IDiffusion diffusion, CashFlows[] exercises, ExerciseRecord[]? tape = null)
    {
        var stages = new PdeStage[exercises.Length];
        for (var k = 0; k < stages.Length; k++)
            stages[k] = Plan(diffusion, k == 0 ? 0 : exercises[k - 1].Expiry, exercises[k].Expiry);

        var capacity = stages.Max(stage => stage.Grid.Count);
        var equation = new BackwardEquation(capacity);
        var (drifts, rates, states) = (new double[capacity], new double[capacity], new double[capacity]);
        var gains = new double[capacity];
        double[] later = [];
        for (var k = stages.Length - 1; k >= 0; k--)
        {
            var (grid, clock, steps) = stages[k];
            var values = new double[grid.Count];
            if (k + 1 < stages.Length)
                stages[k + 1].Grid.Interpolate(later, grid, values);

            diffusion.At(grid, drifts, rates, states);
            var payoff = diffusion.Value(exercises[k]);
            payoff.At(states.AsSpan(0, grid.Count), gains);
            ExerciseBoundary.Exercise(values, gains);
            tape?[k] = new ExerciseRecord(stages[k], payoff, [.. values], gains[..grid.Count]);

            equation.Roll(grid, drifts, rates, clock, steps, values);
            later = values;
        }

        return stages[0].Grid.Interpolate(later, diffusion.Origin);
    }

    // The errors on exp(tilt * z) grow as tilt^6 h^4 in space and tilt^10 / steps^4 in time, and the grid keeps them
    // level. A radial density can be singular at zero, which costs order there.
    private PdeStage Plan(IDiffusion diffusion, double from, double to)
    {
        var (lower, upper, spread, tilt, travel) = diffusion.Window(from, to, Deviations);
        var spacing =
            2 * Deviations * spread / Nodes / Math.Pow(1 + Math.Pow(tilt, 6), 0.25) / (diffusion.IsRadial ? 4 : 1);
        var steps = Math.Ceiling(Steps * (Math.Sqrt((to - from) / to) * Math.Max(Math.Pow(tilt, 2.5), 1) + travel));
        if (!((upper - lower) / spacing * steps <= MostWork && upper / spacing < 1e9))
        {
            throw new ValuationException(
                travel > tilt
                    ? "the drift is too strong beside sigma for a finite-difference grid; use the tree"
                    : "bond prices are too volatile under these parameters for a finite-difference grid"
            );
        }

        var clock = Math.Max(diffusion.Clock(to) - diffusion.Clock(from), 0);
        return new PdeStage(UniformGrid.Covering(lower, upper, spacing, diffusion.IsRadial), clock, (int)steps);
    }
}
