using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Smiles;

/// <summary>The errors of any <see cref="SmileCurve"/>, with derivatives by forward differences.</summary>
internal readonly struct NumericalErrors(SabrFormula formula, double beta, FitTarget target) : ISabrErrors
{
    private const double Step = 1e-6;

    public double Precision => 2e-9;

    public FitState At(double alpha, double rho, double nu)
    {
        try
        {
            return Differentiate(alpha, rho, nu);
        }
        catch (ValuationException)
        {
            // A trial step outside the formula's domain is turned back like any other that does not gain.
            return FitState.Invalid;
        }
    }

    private FitState Differentiate(double alpha, double rho, double nu)
    {
        var (solved, curve) = target.PinnedVol is { } pinned
            ? SmileCurve.Pinned(formula, Parameters(alpha, rho, nu), target.Forward, target.Expiry, pinned)
            : (Parameters(alpha, rho, nu), Curve(alpha, rho, nu));
        alpha = solved.Alpha;
        var (moreAlpha, moreRho, moreNu) = (
            Curve(alpha * (1 + Step), rho, nu),
            Curve(alpha, rho + Step, nu),
            Curve(alpha, rho, nu + Step)
        );

        var (free, alphaByRho, alphaByNu) = (1.0, 0.0, 0.0);
        if (target.PinnedVol is not null)
        {
            var (_, a, r, n) = Slopes(target.Forward);
            (free, alphaByRho, alphaByNu) = (0, -r / a, -n / a);
        }

        var state = new FitState
        {
            Alpha = alpha,
            Rho = rho,
            Nu = nu,
        };
        for (var i = 0; i < target.Strikes.Length; i++)
        {
            var (vol, a, r, n) = Slopes(target.Strikes[i]);
            var (w, e) = (target.Weights[i], vol - target.Vols[i]);
            (a, r, n) = (free * a, r + (a * alphaByRho), n + (a * alphaByNu));
            (state.SumOfSquares, state.Aa, state.Ar, state.An) = (
                state.SumOfSquares + (w * e * e),
                state.Aa + (w * a * a),
                state.Ar + (w * a * r),
                state.An + (w * a * n)
            );
            (state.Rr, state.Rn, state.Nn) = (state.Rr + (w * r * r), state.Rn + (w * r * n), state.Nn + (w * n * n));
            (state.Ae, state.Re, state.Ne) = (state.Ae + (w * a * e), state.Re + (w * r * e), state.Ne + (w * n * e));
        }

        return double.IsFinite(state.SumOfSquares) ? state : FitState.Invalid;

        (double Vol, double ByLogAlpha, double ByRho, double ByNu) Slopes(double strike)
        {
            var vol = curve.Vol(strike);
            return (
                vol,
                (moreAlpha.Vol(strike) - vol) / Step,
                (moreRho.Vol(strike) - vol) / Step,
                (moreNu.Vol(strike) - vol) / Step
            );
        }
    }

    private SabrParameters Parameters(double alpha, double rho, double nu) =>
        new(alpha, beta, nu < 0 ? -rho : rho, Math.Abs(nu), target.Shift);

    private SmileCurve Curve(double alpha, double rho, double nu) =>
        SmileCurve.Of(formula, Parameters(alpha, rho, nu), target.Forward, target.Expiry);
}
