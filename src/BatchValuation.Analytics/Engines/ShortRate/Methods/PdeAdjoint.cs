using BatchValuation.Analytics.Engines.ShortRate.Models;

namespace BatchValuation.Analytics.Engines.ShortRate.Methods;

/// <summary>
/// An option's value, with its derivatives by each exercise's present values and by the model's clock on each date.
/// </summary>
internal sealed record ExerciseSlopes(double Value, double[][] ByFlow, double[] ByClock);

/// <summary>
/// The adjoint of Hull-White's backward induction, on the price's own grids. It carries Arrow-Debreu prices forward
/// from today, and each exercise takes its share of them. The heat equation is its own transpose.
/// </summary>
internal static class PdeAdjoint
{
    private const double ClockStep = 1e-4;

    public static ExerciseSlopes Of(Pde pde, HullWhite model, CashFlows[] exercises)
    {
        var diffusion = model.Diffusion(exercises[0].Times[^1]);
        var tape = new ExerciseRecord[exercises.Length];
        var value = pde.RollBack(diffusion, exercises, tape);
        var slopes = new ExerciseSlopes(value, new double[tape.Length][], new double[tape.Length]);

        var stages = Array.ConvertAll(tape, record => record.Stage);
        var capacity = stages.Max(stage => stage.Grid.Count);
        var (equation, zeros) = (new BackwardEquation(capacity), new double[capacity]);
        var masses = new double[stages[0].Grid.Count];
        stages[0].Grid.Scatter(masses, diffusion.Origin, 1);
        for (var k = 0; k < stages.Length; k++)
        {
            var ((grid, _, _), payoff, values, gains) = tape[k];
            var byLength = Advance(equation, stages[k], masses, values, zeros);

            // A later clock on a date lengthens the interval before it, and shortens the one after.
            slopes.ByClock[k] += byLength;
            if (k > 0)
                slopes.ByClock[k - 1] -= byLength;

            var exercised = ExerciseBoundary.Exercised(masses, gains);
            var held = k + 1 < stages.Length ? new double[stages[k + 1].Grid.Count] : [];
            for (var i = 0; i < grid.Count && held.Length > 0; i++)
            {
                if (masses[i] != exercised[i])
                    stages[k + 1].Grid.Scatter(held, grid[i], masses[i] - exercised[i]);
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

    // Rolling a little longer and a little shorter moves the masses on, and gives the derivative by the interval's
    // length.
    private static double Advance(
        BackwardEquation equation,
        PdeStage stage,
        double[] masses,
        double[] values,
        double[] zeros
    )
    {
        double[] longer = [.. masses];
        equation.Roll(stage.Grid, zeros, zeros, stage.Clock * (1 + ClockStep), stage.Steps, longer);
        equation.Roll(stage.Grid, zeros, zeros, stage.Clock * (1 - ClockStep), stage.Steps, masses);

        var byLength = 0.0;
        for (var i = 0; i < masses.Length && stage.Clock > 0; i++)
        {
            byLength += (longer[i] - masses[i]) * values[i] / (2 * ClockStep * stage.Clock);
            masses[i] = 0.5 * (longer[i] + masses[i]);
        }

        return byLength;
    }
}
