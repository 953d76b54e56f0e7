namespace BatchValuation.Analytics.Volatility;

internal readonly record struct SabrFit(SabrParameters Parameters, double SumOfSquares, int Iterations);

/// <summary>
/// Least squares in vol by Levenberg-Marquardt with analytic derivatives, from several fixed starts, so that a fit
/// depends on its own quotes alone. Nu roams over both signs, which removes the dead end at zero where rho has no effect.
/// </summary>
internal readonly ref struct SabrFitter
{
    public const double RhoBound = 0.9999;
    private const int MostIterations = 300;

    private readonly ReadOnlySpan<SabrStrike> _strikes;
    private readonly ReadOnlySpan<double> _vols;
    private readonly SabrStrike _atm;
    private readonly double? _pinnedVol;

    private SabrFitter(ReadOnlySpan<SabrStrike> strikes, ReadOnlySpan<double> vols, SabrStrike atm, double? pinnedVol)
    {
        _strikes = strikes;
        _vols = vols;
        (_atm, _pinnedVol) = (atm, pinnedVol);
    }

    /// <param name="vols">In the formula's own basis.</param>
    /// <param name="pinnedVol">The ATM vol that alpha must return; null fits alpha freely.</param>
    /// <param name="start">The optimum of nearly the same quotes, to follow in place of a search.</param>
    public static SabrFit Fit(
        SabrSettings settings, double forward, double expiry, ReadOnlySpan<double> strikes, ReadOnlySpan<double> vols, double? pinnedVol,
        SabrParameters? start = null)
    {
        var terms = strikes.Length <= 64 ? stackalloc SabrStrike[strikes.Length] : new SabrStrike[strikes.Length];
        for (var i = 0; i < terms.Length; i++)
            terms[i] = new SabrStrike(settings.Formula, settings.Beta, settings.Shift, forward, strikes[i], expiry);
        var atm = new SabrStrike(settings.Formula, settings.Beta, settings.Shift, forward, forward, expiry);

        var fitter = new SabrFitter(terms, vols, atm, pinnedVol);
        var (best, iterations) = start is { } near ? fitter.Follow(near) : fitter.Search(expiry);
        if (!double.IsFinite(best.SumOfSquares))
            throw new ValuationException("no SABR parameters give these vols");
        var rho = best.Nu == 0 ? 0 : best.Rho * Math.Sign(best.Nu);
        return new SabrFit(new SabrParameters(best.Alpha, settings.Beta, rho, Math.Abs(best.Nu), settings.Shift), best.SumOfSquares, iterations);
    }

    private (State Best, int Iterations) Follow(SabrParameters start)
    {
        var iterations = 0;
        return (Descend(Evaluate(start.Alpha, start.Rho, start.Nu), ref iterations), iterations);
    }

    private (State Best, int Iterations) Search(double expiry)
    {
        var nearest = 0;
        for (var i = 1; i < _strikes.Length; i++)
        {
            if (Math.Abs(_strikes[i].Distance) < Math.Abs(_strikes[nearest].Distance))
                nearest = i;
        }

        var level = _pinnedVol ?? (_vols[nearest] / _strikes[nearest].Scale * _atm.Scale);
        var (best, iterations) = (State.Invalid, 0);
        foreach (var (rho, totalNu) in (ReadOnlySpan<(double, double)>)[(0, 0.6), (-0.6, 0.3), (0.6, 0.3), (-0.5, 1.5), (0.5, 1.5), (0, 0.01)])
        {
            var nu = totalNu / Math.Sqrt(expiry);
            var alpha = _atm.AlphaFor(level, rho, nu);
            var found = Descend(Evaluate(double.IsNaN(alpha) ? level / _atm.Scale : alpha, rho, nu), ref iterations);

            // The expansions can give one smile from two sets of parameters; the one with the smaller nu is the sound one.
            var tie = Math.Abs(found.SumOfSquares - best.SumOfSquares) <= (1e-9 * found.SumOfSquares) + (1e-24 * level * level);
            if (tie ? Math.Abs(found.Nu) < 0.99 * Math.Abs(best.Nu) : found.SumOfSquares < best.SumOfSquares)
                best = found;
        }

        return (best, iterations);
    }

    private State Descend(State at, ref int iterations)
    {
        var damping = 1e-3;
        for (var i = 0; i < MostIterations && damping < 1e12 && double.IsFinite(at.SumOfSquares); i++)
        {
            iterations++;
            var (byLogAlpha, byRho, byNu) = at.Step(damping, rhoStep: null);
            var bounded = Math.Clamp(at.Rho + byRho, -RhoBound, RhoBound);
            if (bounded != at.Rho + byRho)
                (byLogAlpha, byRho, byNu) = at.Step(damping, bounded - at.Rho);

            var size = Math.Abs(byLogAlpha) + Math.Abs(byRho) + Math.Abs(byNu);
            if (size < 1e-12)
                break;
            var next = Evaluate(at.Alpha * Math.Exp(Math.Clamp(byLogAlpha, -1, 1)), bounded, at.Nu + byNu);

            // Near the optimum rounding hides the gain, but the derivatives still point to it.
            var slack = size < 1e-6 && damping < 1e-3 ? 1e-12 * at.SumOfSquares : 0;
            (at, damping) = next.SumOfSquares < at.SumOfSquares + slack ? (next, Math.Max(damping / 8, 1e-12)) : (at, damping * 6);
        }

        return at;
    }

    private State Evaluate(double alpha, double rho, double nu)
    {
        var (alphaByRho, alphaByNu, free) = (0.0, 0.0, 1.0);
        if (_pinnedVol is { } pinned)
        {
            alpha = _atm.AlphaFor(pinned, rho, nu);
            _atm.Vol(alpha, rho, nu, out var a, out var r, out var n);
            (alphaByRho, alphaByNu, free) = (-r / a, -n / a, 0);
        }

        var state = new State { Alpha = alpha, Rho = rho, Nu = nu };
        for (var i = 0; i < _strikes.Length; i++)
        {
            var error = _strikes[i].Vol(alpha, rho, nu, out var a, out var r, out var n) - _vols[i];
            state.Add(error, free * a * alpha, r + (a * alphaByRho), n + (a * alphaByNu));
        }

        return double.IsFinite(state.SumOfSquares) ? state : State.Invalid;
    }

    // A point with its normal equations in log alpha, rho and nu.
    private struct State
    {
        public static readonly State Invalid = new() { SumOfSquares = double.PositiveInfinity };

        public double Alpha, Rho, Nu, SumOfSquares;
        private double _aa, _ar, _an, _rr, _rn, _nn, _ae, _re, _ne;

        public void Add(double error, double a, double r, double n)
        {
            SumOfSquares += error * error;
            (_aa, _ar, _an) = (_aa + (a * a), _ar + (a * r), _an + (a * n));
            (_rr, _rn, _nn) = (_rr + (r * r), _rn + (r * n), _nn + (n * n));
            (_ae, _re, _ne) = (_ae + (a * error), _re + (r * error), _ne + (n * error));
        }

        // Eliminates alpha, then nu. A given step in rho holds it on its bound.
        public readonly (double LogAlpha, double Rho, double Nu) Step(double damping, double? rhoStep)
        {
            var floor = (1e-12 * (_aa + _rr + _nn)) + 1e-200;
            var (aa, rr, nn) = (_aa + (damping * (_aa + floor)), _rr + (damping * (_rr + floor)), _nn + (damping * (_nn + floor)));
            var (r2, rn, n2) = (rr - (_ar * _ar / aa), _rn - (_ar * _an / aa), nn - (_an * _an / aa));
            var (re, ne) = (_re - (_ar * _ae / aa), _ne - (_an * _ae / aa));
            var rho = rhoStep ?? (((rn * ne / n2) - re) / (r2 - (rn * rn / n2)));
            var nu = -(ne + (rn * rho)) / n2;
            return (-(_ae + (_ar * rho) + (_an * nu)) / aa, rho, nu);
        }
    }
}
