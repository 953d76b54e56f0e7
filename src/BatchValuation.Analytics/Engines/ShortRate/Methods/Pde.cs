using BatchValuation.Analytics.Engines.ShortRate.Models;
using BatchValuation.Analytics.Numerics;
using BatchValuation.Analytics.Paths;

namespace BatchValuation.Analytics.Engines.ShortRate.Methods;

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
    private const double ClockStep = 1e-4;
    private const double MostWork = 1e8;

    public Estimate Value(ShortRateModel model, CashFlows[] exercises, ulong seed) =>
        new(Sweep(model.Diffusion(exercises[0].Times[^1]), exercises, null));

    /// <summary>The sweep of <see cref="Value"/>, not yet rolled.</summary>
    public PdeSweep Begin(ShortRateModel model, CashFlows[] exercises) =>
        Begin(model.Diffusion(exercises[0].Times[^1]), exercises);

    /// <summary>
    /// The adjoint of the sweep, for Hull-White and on the price's own grid: it carries today's unit mass forward, and
    /// each exercise takes its share. The heat equation is its own transpose.
    /// </summary>
    public ExerciseSlopes Differentiate(HullWhite model, CashFlows[] exercises)
    {
        var (diffusion, tape) = (model.Diffusion(exercises[0].Times[^1]), new Recorded[exercises.Length]);
        var slopes = new ExerciseSlopes(
            Sweep(diffusion, exercises, tape),
            new double[exercises.Length][],
            new double[exercises.Length]
        );
        var capacity = tape.Max(recorded => recorded.Stage.Grid.Count);
        var (equation, zeros, masses) = (
            new BackwardEquation(capacity),
            new double[capacity],
            new double[tape[0].Stage.Grid.Count]
        );
        tape[0].Stage.Grid.Scatter(masses, diffusion.Origin, 1);
        for (var k = 0; k < tape.Length; k++)
        {
            // Rolling a little longer and a little shorter gives the masses, and the derivative by the interval's
            // length.
            var ((grid, clock, steps), payoff, values, gains) = tape[k];
            var (longer, byLength) = ((double[])masses.Clone(), 0.0);
            equation.Roll(grid, zeros, zeros, clock * (1 + ClockStep), steps, longer);
            equation.Roll(grid, zeros, zeros, clock * (1 - ClockStep), steps, masses);
            for (var i = 0; i < grid.Count && clock > 0; i++)
            {
                (byLength, masses[i]) = (
                    byLength + ((longer[i] - masses[i]) * values[i] / (2 * ClockStep * clock)),
                    0.5 * (longer[i] + masses[i])
                );
            }

            // A later clock on a date lengthens the interval before it, and shortens the one after.
            slopes.ByClock[k] += byLength;
            if (k > 0)
                slopes.ByClock[k - 1] -= byLength;

            var exercised = ExerciseBoundary.Exercised(masses, gains);
            var held = k + 1 < tape.Length ? new double[tape[k + 1].Stage.Grid.Count] : [];
            for (var i = 0; i < grid.Count && held.Length > 0; i++)
            {
                if (masses[i] != exercised[i])
                    tape[k + 1].Stage.Grid.Scatter(held, grid[i], masses[i] - exercised[i]);
            }

            slopes.ByFlow[k] = payoff.Terms(grid, exercised);
            for (var j = 0; j < payoff.Weights.Length; j++)
            {
                slopes.ByClock[k] -=
                    0.5 * payoff.Slopes[j] * payoff.Slopes[j] * payoff.Weights[j] * slopes.ByFlow[k][j];
            }
            masses = held;
        }

        return slopes;
    }

    private double Sweep(IDiffusion diffusion, CashFlows[] exercises, Recorded[]? tape)
    {
        var sweep = Begin(diffusion, exercises);
        var equation = new BackwardEquation(sweep.Capacity);
        for (var k = exercises.Length - 1; k >= 0; k--)
        {
            var ((grid, clock, steps), payoff) = (sweep.Stages[k], sweep.Exercise(k));
            tape?[k] = new Recorded(sweep.Stages[k], payoff, sweep.Values[..grid.Count], sweep.Gains[..grid.Count]);
            equation.Roll(grid, sweep.Drifts, sweep.Rates, clock, steps, sweep.Values.AsSpan(0, grid.Count));
        }

        return sweep.ValueToday;
    }

    private PdeSweep Begin(IDiffusion diffusion, CashFlows[] exercises)
    {
        var stages = new PdeStage[exercises.Length];
        for (var k = 0; k < stages.Length; k++)
            stages[k] = Plan(diffusion, k == 0 ? 0 : exercises[k - 1].Expiry, exercises[k].Expiry);
        return new PdeSweep(diffusion, exercises, stages);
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

    private readonly record struct Recorded(PdeStage Stage, ExponentialSum Payoff, double[] Values, double[] Gains);
}

/// <summary>
/// An option's value, with its derivatives by each exercise's present values and by the model's clock on each date.
/// </summary>
internal sealed record ExerciseSlopes(double Value, double[][] ByFlow, double[] ByClock);
