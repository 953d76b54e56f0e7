namespace BatchValuation.Analytics.Smiles;

/// <summary>A smile's weighted errors as a function of its parameters.</summary>
internal interface ISabrErrors
{
    /// <summary>The step below which the derivatives hold nothing but noise.</summary>
    double Precision { get; }

    /// <summary>Under <c>pin-atm</c> alpha is only a guess. A negative nu stands for -rho and -nu.</summary>
    FitState At(double alpha, double rho, double nu);
}

/// <summary>A point with its normal equations in log alpha, rho and nu.</summary>
internal struct FitState
{
    public double Alpha,
        Rho,
        Nu,
        SumOfSquares;
    public double Aa,
        Ar,
        An,
        Rr,
        Rn,
        Nn,
        Ae,
        Re,
        Ne;

    public static FitState Invalid => new() { SumOfSquares = double.PositiveInfinity };

    /// <summary>Eliminates alpha, then nu. A given step in rho holds it on its bound.</summary>
    public readonly (double LogAlpha, double Rho, double Nu) Step(double damping, double? rhoStep)
    {
        var floor = (1e-12 * (Aa + Rr + Nn)) + 1e-200;
        var (perAa, rr, nn) = (
            1 / (Aa + (damping * (Aa + floor))),
            Rr + (damping * (Rr + floor)),
            Nn + (damping * (Nn + floor))
        );
        var (r2, rn, perNn) = (rr - (Ar * Ar * perAa), Rn - (Ar * An * perAa), 1 / (nn - (An * An * perAa)));
        var (re, ne) = (Re - (Ar * Ae * perAa), Ne - (An * Ae * perAa));
        var rho = rhoStep ?? (((rn * ne * perNn) - re) / (r2 - (rn * rn * perNn)));
        var nu = -(ne + (rn * rho)) * perNn;
        return (-(Ae + (Ar * rho) + (An * nu)) * perAa, rho, nu);
    }
}

/// <summary>
/// Levenberg-Marquardt from one start. Nu roams over both signs, which removes the dead end at zero where rho has no
/// effect.
/// </summary>
internal static class SabrDescent
{
    public const double RhoBound = 0.9999;

    private const int MostIterations = 300;

    public static FitState From<TErrors>(
        scoped in TErrors errors,
        double alpha,
        double rho,
        double nu,
        ref int iterations
    )
        where TErrors : ISabrErrors, allows ref struct
    {
        var (at, damping) = (errors.At(alpha, rho, nu), 1e-4);
        for (var i = 0; i < MostIterations && damping < 1e12 && double.IsFinite(at.SumOfSquares); i++)
        {
            iterations++;
            var (byLogAlpha, byRho, byNu) = at.Step(damping, rhoStep: null);
            var bounded = Math.Clamp(at.Rho + byRho, -RhoBound, RhoBound);
            if (bounded != at.Rho + byRho)
                (byLogAlpha, byRho, byNu) = at.Step(damping, bounded - at.Rho);

            var size = Math.Abs(byLogAlpha) + Math.Abs(byRho) + Math.Abs(byNu);
            if (size < errors.Precision)
                break;
            var next = errors.At(
                byLogAlpha == 0 ? at.Alpha : at.Alpha * Math.Exp(Math.Clamp(byLogAlpha, -1, 1)),
                bounded,
                at.Nu + byNu
            );

            // Near the optimum rounding hides the gain, but the derivatives still point to it.
            var slack = size < 1e-6 && damping < 1e-3 ? errors.Precision * at.SumOfSquares : 0;
            if (next.SumOfSquares < at.SumOfSquares + slack)
                (at, damping) = (next, Math.Max(damping / 8, 1e-12));
            else
                damping *= 6;
        }

        return at;
    }
}
