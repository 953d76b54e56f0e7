using BatchValuation.Analytics.Paths;

namespace BatchValuation.Analytics.Engines.ShortRate.Models;

/// <summary>One time step of a block of antithetic paths.</summary>
internal interface IPathStep
{
    void Advance(PathState paths, RandomStream random);
}

/// <summary>Where a block's paths stand, laid out as in <see cref="PathBlock"/>.</summary>
internal sealed class PathState
{
    public double[] States { get; } = new double[PathBlock.Paths];

    /// <summary>The integral of the state over time, which discounts the path.</summary>
    public double[] Integrals { get; } = new double[PathBlock.Paths];

    /// <summary>Room for one normal a pair.</summary>
    public double[] Normals { get; } = new double[PathBlock.Pairs];
}
