using BatchValuation.Analytics.Numerics;

namespace BatchValuation.Analytics.Engines.LocalVol;

/// <summary>
/// One side of a one-step smile. There the time value solves V = a^2 V'', where a^2 is the local variance to expiry
/// times Andreasen and Huge's (2011, ZABR) factor for taking a single step. With a linear across each cell that has a
/// closed form, so no strike is too far out, and the density V / a^2 cannot be negative.
/// </summary>
internal sealed class OneStepWing
{
    private const int CellsBetweenKnots = 10;
    private const int TailCells = 30;
    private const double TailDeviations = 40;

    // At each edge of a cell, from the forward outwards. Decay is -a V' / V, and Log is ln V up to a constant.
    private readonly (double Distance, double A, double Decay, double Log)[] _edges;

    /// <param name="deviation">The local vol at the forward, times the root of the expiry.</param>
    /// <param name="knots">The same at rising distances from it. It is linear between them, and flat beyond.</param>
    public OneStepWing(double deviation, ReadOnlySpan<(double Distance, double Deviation)> knots)
    {
        _edges = new (double, double, double, double)[1 + (CellsBetweenKnots * knots.Length) + TailCells];
        _edges[0].A = deviation;
        var (count, from, travelled) = (1, 0.0, 0.0);
        for (var i = 0; i <= knots.Length; i++)
        {
            var (to, next) = i < knots.Length ? knots[i] : (from + (TailDeviations * deviation), deviation);
            var (cells, growth) = (i < knots.Length ? CellsBetweenKnots : TailCells, Math.Log(next / deviation));
            var length = (to - from) / (deviation * ElementaryFunctions.ExpM1OverX(growth));

            // Cells widen with the number of deviations travelled, as the factor flattens.
            var spread = length / (1 + travelled);
            var logSpread = spread * ElementaryFunctions.Log1POverX(spread);
            for (var cell = 1.0; cell <= cells; cell++, count++)
            {
                var share =
                    cell
                    / cells
                    * ElementaryFunctions.ExpM1OverX(logSpread * cell / cells)
                    / ElementaryFunctions.ExpM1OverX(logSpread);
                _edges[count].Distance =
                    cell == cells
                        ? to
                        : from + (deviation * length * share * ElementaryFunctions.ExpM1OverX(growth * share));

                // The factor is convex, so its chords are lowered by about as much as they would lie above it.
                var deviations = travelled + (share * length);
                var sag = Math.Pow(logSpread / cells, 2) * (0.6 + (2 * deviations)) / (12 * (1 + deviations));
                _edges[count].A =
                    deviation * Math.Exp((growth * share) - sag) * Math.Sqrt(Normal.Mills(deviations).Remainder);
            }

            (from, deviation, travelled) = (to, next, travelled + length);
        }

        _edges[^1].Decay = 1;
        for (var j = _edges.Length - 2; j >= 0; j--)
            (_edges[j].Decay, _edges[j].Log) = Inwards(j + 1, _edges[j].Distance, _edges[j].A);
    }

    /// <summary>How fast the time value falls away from the forward, as a share of itself.</summary>
    public double Decay => _edges[0].Decay / _edges[0].A;

    /// <summary>The log of the time value over that at the forward, and a.</summary>
    public (double Log, double A) At(double distance)
    {
        var outer = 1;
        while (outer < _edges.Length && _edges[outer].Distance <= distance)
            outer++;
        var (from, a, _, log) = _edges[outer - 1];
        if (outer == _edges.Length || distance == from)
            return (log - ((distance - from) / a) - _edges[0].Log, a);
        a = double.Lerp(a, _edges[outer].A, (distance - from) / (_edges[outer].Distance - from));
        return (Inwards(outer, distance, a).Log - _edges[0].Log, a);
    }

    // The solutions in a cell are powers of a, whose exponents follow from its slope.
    private (double Decay, double Log) Inwards(int outer, double distance, double a)
    {
        var (edge, outerA, decay, log) = _edges[outer];
        if (!(edge - distance > 1e-13 * a))
            return (decay * a / outerA, log);
        var (growth, half) = ((outerA - a) / a, 0.5 * (outerA - a) / (edge - distance));
        var (mean, omega) = (ElementaryFunctions.Log1POverX(growth), Math.Sqrt(1 + (half * half)));
        var plus = half >= 0 ? omega + half : 1 / (omega - half);
        var phase = omega * (edge - distance) / a * mean;
        var fade = Math.Exp(-2 * phase);
        var size = plus + (fade / plus) + (decay * (1 - fade));
        return (
            ((decay * ((1 / plus) + (fade * plus))) + 1 - fade) / size,
            log + phase - (0.5 * growth * mean) + Math.Log(size / (2 * omega))
        );
    }
}
