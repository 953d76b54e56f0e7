using BatchValuation.Analytics.Numerics;

namespace BatchValuation.Analytics.Volatility;

/// <param name="Nodes">In the rate; rounded down to an even number of cells.</param>
internal sealed record PdeGrid(int Nodes, int Steps)
{
    public static PdeGrid Default { get; } = new(280, 40);
}

/// <summary>
/// Arbitrage-free SABR (Hagan, Kumar, Lesniewski and Woodward, 2014): the density of a local-vol process that SABR
/// reduces to. The grid lies in the variable of unit diffusion (Le Floc'h and Kennedy, 2014), with as many nodes below
/// the forward as above, so that prices are smooth in every parameter. Each node's mass is a triangle between the
/// neighbouring knots.
/// </summary>
internal sealed class SabrPde : SmileCurve
{
    // In deviations: where the grid ends, and how far its tails are exact enough to imply a vol from.
    private const double Reach = 6;
    private const double Trusted = 4;

    private readonly SabrParameters _p;
    private readonly double _forward;
    private readonly double _expiry;

    // Rates on the grid are the true ones plus this, which keeps their digits near the floor or, without one, the
    // forward.
    private readonly double _origin;
    private readonly double _power;
    private readonly double[] _knots;
    private readonly double[] _means;
    private readonly double[] _masses;

    public SabrPde(SabrParameters parameters, double forward, double expiry, PdeGrid grid)
    {
        if (!(expiry > 0))
            throw new ValuationException("the SABR PDE needs an expiry in the future");
        if (parameters.Beta > 0)
            Black.RequireAboveShift(forward, forward, parameters.Shift);
        (_p, _forward, _expiry, _origin) = (
            parameters,
            forward,
            expiry,
            parameters.Beta > 0 ? parameters.Shift : -forward
        );
        _power = Math.Pow(Start, 1 - _p.Beta);
        _knots = Knots(grid.Nodes / 2);
        _means = [.. _knots];
        var (up, down, growth) = (new double[_knots.Length], new double[_knots.Length], new double[_knots.Length]);
        for (var j = 1; j < _knots.Length - 1; j++)
            _means[j] = j == grid.Nodes / 2 ? Start : (_knots[j - 1] + _knots[j] + _knots[j + 1]) / 3;
        for (var j = 1; j < _knots.Length - 1; j++)
        {
            // Jumps at these rates have no drift, so mass and forward are kept.
            (var variance, growth[j]) = LocalVariance(_means[j]);
            var rate = variance / (_means[j + 1] - _means[j - 1]);
            (up[j], down[j]) = (rate / (_means[j + 1] - _means[j]), rate / (_means[j] - _means[j - 1]));
            if (!(_knots[j] > _knots[j - 1] && _knots[j + 1] > _knots[j]))
                throw TooCoarse();
        }

        _masses = JumpChain.Evolve(up, down, growth, grid.Nodes / 2, expiry, grid.Steps) ?? throw TooCoarse();
    }

    /// <summary>The total probability, with that absorbed at the ends.</summary>
    public double Mass => _masses.Sum();

    public double Mean => _masses.Zip(_means, (mass, mean) => mass * mean).Sum() - _origin;

    private double Start => _forward + _origin;

    /// <summary>
    /// A normal vol. Far out, where options are all but worthless, it goes on in proportion to the expansion's leading
    /// term.
    /// </summary>
    public override double Vol(double strike)
    {
        var lead = Lead(strike);
        var far = Trusted * Math.Sqrt(_expiry);
        var edge =
            Math.Abs(_forward - strike) <= far * lead
                ? strike
                : RateAt(Math.CopySign(far, strike - _forward)) - _origin;
        var value = TimeValue(edge);
        return value > 0
            ? Bachelier.ImpliedDeviation(_forward, edge, Math.Log(value))
                / Math.Sqrt(_expiry)
                * (edge == strike ? 1 : lead / Lead(edge))
            : throw Sabr.NoVol(strike);
    }

    public override double Density(double strike)
    {
        if (_p.Beta > 0)
            Black.RequireAboveShift(_forward, strike, _p.Shift);
        var above = Array.FindIndex(_knots, knot => knot > strike + _origin);
        return above <= 0
            ? 0
            : double.Lerp(
                Peak(above - 1),
                Peak(above),
                (strike + _origin - _knots[above - 1]) / (_knots[above] - _knots[above - 1])
            );

        double Peak(int j) => j == 0 || j == _knots.Length - 1 ? 0 : 2 * _masses[j] / (_knots[j + 1] - _knots[j - 1]);
    }

    private static ValuationException TooCoarse() => new("the SABR PDE's grid is too coarse for these parameters");

    private double Lead(double strike) =>
        new SabrStrike(SabrFormula.Normal, _p.Beta, _p.Shift, _forward, strike, 0).Vol(_p.Alpha, _p.Rho, _p.Nu);

    // The value of the option that is out of the money, summed from its far end.
    private double TimeValue(double strike)
    {
        var (k, sign) = (strike + _origin, strike >= _forward ? 1 : -1);
        var end = sign > 0 ? _knots.Length - 1 : 0;
        var sum = _masses[end] * Math.Max(sign * (_knots[end] - k), 0);
        for (var j = end - sign; j > 0 && j < _knots.Length - 1 && sign * (_knots[j + sign] - k) > 0; j -= sign)
        {
            var (near, peak, far) = (
                sign * (_knots[j - sign] - k),
                sign * (_knots[j] - k),
                sign * (_knots[j + sign] - k)
            );
            sum +=
                _masses[j]
                * (
                    peak <= 0
                        ? far * far * far / (3 * (far - near) * (far - peak))
                        : (sign * (_means[j] - k))
                            - (near < 0 ? near * near * near / (3 * (far - near) * (peak - near)) : 0)
                );
        }

        return sum;
    }

    private double[] Knots(int half)
    {
        var (root, knots) = (Math.Sqrt(_expiry), new double[(2 * half) + 1]);
        var (lowest, highest) =
            _p.Beta > 0
                ? (1e-10 * Start, 1e4 * (Start + (_p.Alpha * root)))
                : (-1e5 * _p.Alpha * root, 1e5 * _p.Alpha * root);
        var (below, above) = (Math.Min(Reach * root, -Distance(lowest)), Math.Min(Reach * root, Distance(highest)));

        // A Moebius map takes equal steps to both ends, with the forward in the middle.
        var (scale, skew) = (2 * below * above / (below + above), (above - below) / (above + below));
        for (var j = 0; j < knots.Length; j++)
        {
            var u = (double)(j - half) / half;
            knots[j] = RateAt(scale * u / (1 - (skew * u)));
        }

        knots[0] = below < Reach * root ? lowest : knots[0];
        knots[half] = (3 * Start) - knots[half - 1] - knots[half + 1];
        return knots;
    }

    // The integral of s^-beta from the forward to a rate.
    private double Integral(double rate)
    {
        var x = _p.Beta > 0 ? Math.Log(rate / Start) : 0;
        return _p.Beta > 0 ? _power * x * ElementaryFunctions.ExpM1OverX((1 - _p.Beta) * x) : rate;
    }

    private double Distance(double rate) =>
        Integral(rate) / _p.Alpha * SabrStrike.Kernel(-_p.Nu * Integral(rate) / _p.Alpha, _p.Rho, out _);

    // The inverse of Distance.
    private double RateAt(double distance)
    {
        var u = _p.Nu * distance;
        var y =
            0.5
            * _p.Alpha
            * distance
            * ElementaryFunctions.ExpM1OverX(u)
            * (1 + _p.Rho + ((1 - _p.Rho) * Math.Exp(-u)));
        return _p.Beta > 0
            ? Start * Math.Exp(y / _power * ElementaryFunctions.Log1POverX(Math.Max((1 - _p.Beta) * y / _power, -1)))
            : y;
    }

    // The local variance today, and the rate at which it grows.
    private (double Variance, double Growth) LocalVariance(double rate)
    {
        var ((alpha, beta, rho, nu, _), y) = (_p, Integral(rate));
        var variance = (alpha * alpha) + (nu * y * ((2 * rho * alpha) + (nu * y)));
        if (beta == 0)
            return (variance, 0);
        var x = Math.Log(rate / Start);
        var backbone = Start / _power * Math.Exp(beta * x);
        return (
            variance * backbone * backbone,
            rho
                * nu
                * alpha
                * beta
                / _power
                * ElementaryFunctions.ExpM1OverX(beta * x)
                / ElementaryFunctions.ExpM1OverX(x)
        );
    }
}
