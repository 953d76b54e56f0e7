using System.Numerics;
using BatchValuation.Analytics.Paths;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Engines.SabrSimulation;

/// <summary>
/// The SABR process itself, for the option that is out of the money. The vol is exact. Each step of the rate is that of
/// the displaced lognormal whose local vol touches the backbone there, which is exact for beta 0 and 1. In place of
/// being absorbed by chance, a path carries the probability that its Brownian bridges have stayed above minus the
/// shift.
/// </summary>
/// <remarks>
/// At a long expiry much of the value lies in the few paths whose vol soars. So every other pair is drawn with the vol
/// as numeraire, and all are weighted as draws from that mixture (Hesterberg, 1995), which keeps the standard error
/// honest.
/// </remarks>
/// <param name="free">For a free boundary, where the rate passes through zero; null for an absorbing one.</param>
internal sealed class SabrPaths(SabrParameters parameters, OptionPoint option, int steps, FreeBackbone? free = null)
    : IPathSource
{
    private readonly double[] _normals = new double[2 * PathBlock.Pairs];
    private readonly double[] _tilts = [.. Enumerable.Range(0, PathBlock.Paths).Select(path => (double)(path % 2))];
    private readonly double[] _rates = new double[PathBlock.Paths];
    private readonly double[] _vols = new double[PathBlock.Paths];
    private readonly double[] _alive = new double[PathBlock.Paths];

    public int Dates => 1;

    public int Variables => 0;

    /// <summary>The control is the rate's change, a martingale.</summary>
    public IReadOnlyList<double> ControlMeans { get; } = [0];

    public void Fill(PathBlock block, RandomStream random)
    {
        var (forward, strike) = (option.Forward + parameters.Shift, option.Strike + parameters.Shift);
        Array.Fill(_rates, forward);
        Array.Fill(_vols, parameters.Alpha);
        Array.Fill(_alive, 1);
        for (var step = 0; step < steps; step++)
        {
            random.FillNormal(_normals);
            Advance(0, 1);
            Advance(PathBlock.Pairs, -1);
        }

        var sign = strike >= forward ? 1 : -1;
        for (var path = 0; path < PathBlock.Paths; path++)
        {
            var (alive, weight) = (_alive[path], 2 / (1 + (_vols[path] / parameters.Alpha)));
            block.Exercise(0)[path] =
                (alive * Math.Max(sign * (_rates[path] - strike), 0)) + ((1 - alive) * Math.Max(-sign * strike, 0));
            block.Deflator(0)[path] = weight;
            block.Control(0)[path] = weight * ((alive * _rates[path]) - forward);
        }
    }

    private void Advance(int first, double sign)
    {
        var ((_, beta, rho, nu, _), dt, one) = (parameters, option.Expiry / steps, Vector<double>.One);
        var (root, apart, floor) = (Math.Sqrt(dt), Math.Sqrt(1 - (rho * rho)), -Math.Log(1 - beta));
        for (var pair = 0; pair < PathBlock.Pairs; pair += Vector<double>.Count)
        {
            var path = first + pair;
            var (rate, vol) = (new Vector<double>(_rates, path), new Vector<double>(_vols, path));
            var shock =
                (new Vector<double>(_normals, pair) * (sign * root)) + (new Vector<double>(_tilts, path) * (nu * dt));
            var nextVol = vol * Vector.Exp((shock * nu) - (one * (0.5 * nu * nu * dt)));
            var variance = ((vol * vol) + (nextVol * nextVol)) * (0.5 * dt);

            // The part of the move that the vol's own noise drives is known exactly from the vol.
            var move =
                (rho * (nu > 1e-6 ? (nextVol - vol) * (1 / nu) : vol * shock))
                + (Vector.SquareRoot(variance) * new Vector<double>(_normals, PathBlock.Pairs + pair) * (sign * apart));
            nextVol.CopyTo(_vols, path);
            if (beta == 0 || free is not null)
            {
                (rate + (free is null ? move : move * free.At(rate, vol * root))).CopyTo(_rates, path);
                continue;
            }

            var scale = beta * Vector.Exp((beta - 1) * Vector.Log(rate));
            var (logVariance, depth) = (scale * scale * variance, one * floor);
            var logMove = (scale * move) - (0.5 * logVariance);
            var next = rate * (one + ((Vector.Exp(Vector.Max(logMove, one * -50)) - one) * (1 / beta)));
            var isAbove = Vector.GreaterThan(next, one * 1e-100);
            var touched = Vector.Exp(Vector.Max(-2 * depth * Vector.Abs(depth + logMove) / logVariance, one * -50));
            Vector
                .ConditionalSelect(isAbove, new Vector<double>(_alive, path) * (one - touched), Vector<double>.Zero)
                .CopyTo(_alive, path);
            Vector.ConditionalSelect(isAbove, next, rate).CopyTo(_rates, path);
        }
    }
}
