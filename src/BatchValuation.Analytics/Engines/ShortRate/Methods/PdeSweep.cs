using BatchValuation.Analytics.Engines.ShortRate.Models;
using BatchValuation.Analytics.Numerics;

namespace BatchValuation.Analytics.Engines.ShortRate.Methods;

/// <summary>One exercise date's grid, and the model's time and the steps from the date before it.</summary>
internal readonly record struct PdeStage(UniformGrid Grid, double Clock, int Steps);

/// <summary>One option on its way back through its exercise dates. Its caller rolls the values between them.</summary>
internal sealed class PdeSweep
{
    private readonly IDiffusion _diffusion;
    private readonly CashFlows[] _exercises;
    private readonly double[] _states;
    private double[] _later;

    public PdeSweep(IDiffusion diffusion, CashFlows[] exercises, PdeStage[] stages)
    {
        (_diffusion, _exercises, Stages) = (diffusion, exercises, stages);
        Capacity = stages.Max(stage => stage.Grid.Count);
        (Values, _later, Gains) = (new double[Capacity], new double[Capacity], new double[Capacity]);
        (Drifts, Rates, _states) = (new double[Capacity], new double[Capacity], new double[Capacity]);
    }

    public PdeStage[] Stages { get; }

    public int Capacity { get; }

    public double[] Values { get; private set; }

    /// <summary>Of exercising over holding.</summary>
    public double[] Gains { get; }

    public double[] Drifts { get; }

    public double[] Rates { get; }

    /// <summary>Once the first stage has been rolled.</summary>
    public double ValueToday => Stages[0].Grid.Interpolate(Values, _diffusion.Origin);

    /// <summary>Brings the next date's values to this date's grid, and exercises. Gives the payoff.</summary>
    public ExponentialSum Exercise(int stage)
    {
        (Values, _later) = (_later, Values);
        var grid = Stages[stage].Grid;
        for (var i = 0; i < grid.Count; i++)
        {
            (Drifts[i], Rates[i], _states[i]) = _diffusion.At(grid[i]);
            Values[i] = stage + 1 < Stages.Length ? Stages[stage + 1].Grid.Interpolate(_later, grid[i]) : 0;
        }

        var payoff = _diffusion.Value(_exercises[stage]);
        payoff.At(_states.AsSpan(0, grid.Count), Gains);
        ExerciseBoundary.Exercise(Values.AsSpan(0, grid.Count), Gains);
        return payoff;
    }

    /// <summary>Rolls up to eight options with as many dates each, side by side.</summary>
    public static void RollTogether(PdeSweep[] sweeps)
    {
        var capacity = sweeps.Max(sweep => sweep.Capacity);
        var (factors, equation) = (new BackwardEquation(capacity), new LaneEquation(capacity));
        for (var k = sweeps[0].Stages.Length - 1; k >= 0; k--)
        {
            var (nodes, mostSteps) = (0, 0);
            foreach (var (lane, sweep) in sweeps.Index())
            {
                var (grid, clock, steps) = sweep.Stages[k];
                sweep.Exercise(k);
                var rows = factors.Factorise(
                    grid,
                    sweep.Drifts,
                    sweep.Rates,
                    BackwardEquation.Diagonal * clock / steps
                );
                equation.Load(lane, rows, sweep.Values.AsSpan(0, grid.Count));
                (nodes, mostSteps) = (Math.Max(nodes, grid.Count), Math.Max(mostSteps, steps));
            }

            for (var step = 1; step <= mostSteps; step++)
            {
                equation.Step(nodes);
                foreach (var (lane, sweep) in sweeps.Index())
                {
                    if (sweep.Stages[k].Steps == step)
                        equation.Read(lane, sweep.Values.AsSpan(0, sweep.Stages[k].Grid.Count));
                }
            }
        }
    }
}
