using System.Runtime.Intrinsics;
using BatchValuation.Analytics.Numerics;
using Lane = System.Runtime.Intrinsics.Vector512<double>;

namespace BatchValuation.Analytics.Engines.ShortRate.Methods;

/// <summary>
/// <see cref="BackwardEquation"/> on eight grids side by side. One solve waits for each node in turn, so eight take
/// little longer. Past the end of a shorter grid its rows are zero.
/// </summary>
internal sealed class LaneEquation(int capacity)
{
    private readonly Lane[] _twoBelow = new Lane[capacity];
    private readonly Lane[] _below = new Lane[capacity];
    private readonly Lane[] _centre = new Lane[capacity];
    private readonly Lane[] _above = new Lane[capacity];
    private readonly Lane[] _twoAbove = new Lane[capacity];
    private readonly Lane[] _values = new Lane[capacity];
    private readonly Lane[] _term = new Lane[capacity];
    private readonly Lane[] _solved = new Lane[capacity];

    public void Load(int lane, ReadOnlySpan<BackwardEquation.Row> rows, ReadOnlySpan<double> values)
    {
        for (var i = 0; i < capacity; i++)
        {
            (
                At(_twoBelow, i, lane),
                At(_below, i, lane),
                At(_centre, i, lane),
                At(_above, i, lane),
                At(_twoAbove, i, lane)
            ) = i < rows.Length ? rows[i] : default;
            At(_values, i, lane) = i < values.Length ? values[i] : 0;
        }
    }

    public void Read(int lane, Span<double> values)
    {
        for (var i = 0; i < values.Length; i++)
            values[i] = At(_values, i, lane);
    }

    /// <summary>One step, on as many nodes as the longest grid has.</summary>
    public void Step(int nodes)
    {
        Solve(_values, _term, nodes);
        Array.Copy(_term, _values, nodes);
        foreach (var coefficient in BackwardEquation.Laguerre)
        {
            Solve(_term, _solved, nodes);
            for (var i = 0; i < nodes; i++)
            {
                _term[i] -= _solved[i];
                _values[i] += coefficient * _term[i];
            }
        }
    }

    private static ref double At(Lane[] lanes, int node, int lane) => ref lanes.AsSpan(node, 1).Numbers()[lane];

    private void Solve(Lane[] right, Lane[] solution, int nodes)
    {
        var (near, far) = (Lane.Zero, Lane.Zero);
        for (var i = 0; i < nodes; i++)
        {
            (near, far) = (
                Vector512.MultiplyAddEstimate(-_below[i], near, (_centre[i] * right[i]) - (_twoBelow[i] * far)),
                near
            );
            solution[i] = near;
        }

        (near, far) = (Lane.Zero, Lane.Zero);
        for (var i = nodes - 1; i >= 0; i--)
        {
            (near, far) = (Vector512.MultiplyAddEstimate(-_above[i], near, solution[i] - (_twoAbove[i] * far)), near);
            solution[i] = near;
        }
    }
}
