using System.Numerics;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Smiles;

/// <summary>
/// The errors of a closed form with their analytic derivatives: <see cref="SabrStrike"/> on vectors, across the
/// strikes.
/// </summary>
internal readonly ref struct ExpansionErrors : ISabrErrors
{
    private readonly ReadOnlySpan<double> _lanes;
    private readonly SabrStrike _atm;
    private readonly double? _pinnedVol;
    private readonly double _mostNu;

    /// <param name="lanes">A zeroed buffer of the length that <see cref="BufferLength"/> gives.</param>
    public ExpansionErrors(SabrFormula formula, double beta, in FitTarget target, Span<double> lanes)
    {
        (_atm, _pinnedVol) = (
            new SabrStrike(formula, beta, target.Shift, target.Forward, target.Forward, target.Expiry),
            target.PinnedVol
        );
        _mostNu = Sabr.TotalNuBound / Math.Sqrt(target.Expiry);
        var (count, nearest) = (0, double.PositiveInfinity);
        for (var i = 0; i < target.Strikes.Length; i++)
        {
            var term = new SabrStrike(formula, beta, target.Shift, target.Forward, target.Strikes[i], target.Expiry);
            if (target.Weights[i] == 0 || (term.Distance == 0 && target.Vols[i] == _pinnedVol))
                continue;
            if (Math.Abs(term.Distance) < nearest)
                (nearest, Level) = (Math.Abs(term.Distance), _pinnedVol ?? (target.Vols[i] / term.Scale * _atm.Scale));
            var lane = lanes[Place(count++)..];
            var root = Math.Sqrt(target.Weights[i]);
            (lane[0], lane[Width], lane[2 * Width], lane[3 * Width], lane[4 * Width]) = (
                root * term.Scale,
                term.Distance,
                term.A,
                term.B,
                root * target.Vols[i]
            );
        }

        _lanes = lanes[..BufferLength(count)];
    }

    public double Precision => 1e-11;

    /// <summary>An estimate of the ATM vol.</summary>
    public double Level { get; }

    private static int Width => Vector<double>.Count;

    public static int BufferLength(int quotes) => (quotes + Width - 1) / Width * 5 * Width;

    /// <summary>An alpha to start from.</summary>
    public double AlphaFor(double rho, double nu) =>
        _atm.AlphaFor(Level, rho, nu) is > 0 and var alpha ? alpha : Level / _atm.Scale;

    /// <summary>The expansion's time-dependent factor at the money.</summary>
    public double Correction(in FitState at) => _atm.Correction(at.Alpha, at.Rho, at.Nu);

    /// <summary>
    /// With y the vol over its scale and x the distance over y, the leading term reads y = alpha (1 - rho nu x / 2 +
    /// nu^2 x^2 / 6 + ...). Unlike a parabola in the strike, that holds far into the wings.
    /// </summary>
    public (double Rho, double Nu) Guess()
    {
        var (xx, xxx, xxxx, xy, xxy, perLevel) = (0.0, 0.0, 0.0, 0.0, 0.0, _atm.Scale / Level);
        for (var i = 0; i < _lanes.Length / 5; i++)
        {
            var lane = _lanes[Place(i)..];
            if (lane[0] == 0)
                break;
            var y = lane[4 * Width] / lane[0];
            var (x, weight, excess) = (lane[Width] / y, lane[0] * lane[0], (y * perLevel) - 1);
            var square = weight * x * x;
            (xx, xxx, xxxx, xy, xxy) = (
                xx + square,
                xxx + (square * x),
                xxxx + (square * x * x),
                xy + (weight * x * excess),
                xxy + (square * excess)
            );
        }

        var determinant = (xx * xxxx) - (xxx * xxx);
        var (slope, curve) = (((xy * xxxx) - (xxy * xxx)) / determinant, ((xxy * xx) - (xy * xxx)) / determinant);
        var seen = Math.Max(Math.Sqrt(Math.Max(6 * curve, 0)), 2.2 * Math.Abs(slope));
        var rho = -2 * slope / seen;
        return (rho, seen / Math.Sqrt(Math.Max(1 + (1.5 * _atm.C * (2 - (3 * rho * rho)) * seen * seen), 1)));
    }

    public FitState At(double alpha, double rho, double nu)
    {
        if (!(Math.Abs(nu) <= _mostNu))
            return FitState.Invalid;
        var (alphaByRho, alphaByNu, free) = (0.0, 0.0, alpha);
        if (_pinnedVol is { } pinned)
        {
            (alpha, free) = (_atm.AlphaFor(pinned, rho, nu), 0);
            (alphaByRho, alphaByNu) = _atm.AlphaSlopes(alpha, rho, nu);
        }
        else if (!_atm.IsSmallestAlpha(alpha, rho, nu))
        {
            // The cube would solve for another alpha, and so price another smile.
            return FitState.Invalid;
        }

        var (c, shape, one) = (_atm.C, 2 - (3 * rho * rho), Vector<double>.One);
        Vector<double> ee = default,
            aa = default,
            ar = default,
            an = default,
            rr = default,
            rn = default,
            nn = default,
            ae = default,
            re = default,
            ne = default;
        for (var lane = _lanes; !lane.IsEmpty; lane = lane[(5 * Width)..])
        {
            var (distance, ta, tb) = (
                new Vector<double>(lane[Width..]),
                new Vector<double>(lane[(2 * Width)..]),
                new Vector<double>(lane[(3 * Width)..])
            );
            var z = distance * (nu / alpha);
            Kernel(z, rho, out var perG, out var gByZ, out var gByRho);
            var lead = new Vector<double>(lane) * perG;
            var correction = (one * (1 + (c * shape * nu * nu))) + (ta * (alpha * alpha)) + (tb * (alpha * rho * nu));
            var slope = correction * gByZ * perG;
            var byAlpha = lead * (correction + (z * slope) + (ta * (2 * alpha * alpha)) + (tb * (alpha * rho * nu)));
            var r =
                (lead * alpha * ((tb * (alpha * nu)) - (one * (6 * c * rho * nu * nu)) - (correction * gByRho * perG)))
                + (byAlpha * alphaByRho);
            var n =
                (lead * ((tb * (rho * alpha * alpha)) + (one * (2 * c * shape * nu * alpha)) - (distance * slope)))
                + (byAlpha * alphaByNu);
            var (a, e) = (byAlpha * free, (lead * alpha * correction) - new Vector<double>(lane[(4 * Width)..]));
            (ee, aa, ar, an, rr) = (ee + (e * e), aa + (a * a), ar + (a * r), an + (a * n), rr + (r * r));
            (rn, nn, ae, re, ne) = (rn + (r * n), nn + (n * n), ae + (a * e), re + (r * e), ne + (n * e));
        }

        var state = new FitState
        {
            Alpha = alpha,
            Rho = rho,
            Nu = nu,
            SumOfSquares = Vector.Sum(ee),
        };
        (state.Aa, state.Ar, state.An, state.Ae) = (Vector.Sum(aa), Vector.Sum(ar), Vector.Sum(an), Vector.Sum(ae));
        (state.Rr, state.Rn, state.Nn, state.Re, state.Ne) = (
            Vector.Sum(rr),
            Vector.Sum(rn),
            Vector.Sum(nn),
            Vector.Sum(re),
            Vector.Sum(ne)
        );
        return double.IsFinite(state.SumOfSquares) ? state : FitState.Invalid;
    }

    private static int Place(int quote) => (quote / Width * 5 * Width) + (quote % Width);

    // The branches of the scalar kernel and of its derivatives, chosen lane by lane.
    private static void Kernel(
        Vector<double> z,
        double rho,
        out Vector<double> perG,
        out Vector<double> gByZ,
        out Vector<double> gByRho
    )
    {
        var (one, room) = (Vector<double>.One, (1 - rho) * (1 + rho));
        var offset = z - (one * rho);
        var s = Vector.SquareRoot((offset * offset) + (one * room));
        var isAbove = Vector.GreaterThan(offset, Vector<double>.Zero);
        var ratio =
            Vector.ConditionalSelect(isAbove, s + offset, one * (1 + rho))
            / Vector.ConditionalSelect(isAbove, one * (1 - rho), s - offset);

        // The log of the rounded ratio over that ratio less one keeps its digits, and z is that difference over this
        // slope.
        var isOne = Vector.Equals(ratio, one);
        perG =
            (s + one)
            * Vector.ConditionalSelect(isOne, one, ratio - one)
            / ((ratio + one) * Vector.ConditionalSelect(isOne, one, Vector.Log(ratio)));
        gByZ = Vector.ConditionalSelect(
            Vector.GreaterThan(Vector.Abs(z), one * 1e-4),
            (perG - s) / (s * perG * z),
            (one * (0.5 * rho))
                + (z * ((one * ((rho * rho) - (1.0 / 3))) + (z * (0.375 * rho * ((5 * rho * rho) - 3)))))
        );
        var rest = one - (z * rho);
        var isInside = Vector.GreaterThan(rest, Vector<double>.Zero);
        gByRho =
            Vector.ConditionalSelect(isInside, z, s - rest)
            / (s * Vector.ConditionalSelect(isInside, s + rest, z * room));
    }
}
