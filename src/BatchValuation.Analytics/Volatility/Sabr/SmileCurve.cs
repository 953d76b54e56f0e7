namespace BatchValuation.Analytics.Volatility;

/// <summary>
/// One SABR smile under one formula. A formula without a closed form derives from this and adds a line to
/// <see cref="Of"/>: its fit, its alpha and its risk then go by differences of <see cref="Vol"/>.
/// </summary>
internal abstract class SmileCurve
{
    /// <exception cref="ValuationException">The formula has no smile for these arguments.</exception>
    public static SmileCurve Of(SabrFormula formula, SabrParameters parameters, double forward, double expiry) =>
        formula switch
        {
            SabrFormula.Pde => new SabrPde(parameters, forward, expiry, PdeGrid.Default),
            SabrFormula.FreeBoundary => new FreeBoundarySabr(parameters, forward, expiry),
            _ => new SabrExpansion(formula, parameters, forward, expiry),
        };

    /// <summary>The parameters with the alpha that returns an ATM vol, sought from their own; and that smile.</summary>
    /// <exception cref="ValuationException">No alpha returns it.</exception>
    public static (SabrParameters Parameters, SmileCurve Curve) Pinned(
        SabrFormula formula,
        SabrParameters guess,
        double forward,
        double expiry,
        double vol
    )
    {
        // The secant method in logarithms, where the vol is nearly alpha's own multiple.
        var (parameters, step, before) = (guess, 0.0, 0.0);
        for (var i = 0; i < 30; i++)
        {
            var curve = Of(formula, parameters, forward, expiry);
            var gap = Math.Log(curve.Vol(forward) / vol);
            if (Math.Abs(gap) < 1e-13)
                return (parameters, curve);
            (step, before) = (Math.Clamp(-gap / (i == 0 ? 1 : Math.Clamp((gap - before) / step, 0.02, 5)), -1, 1), gap);
            parameters = parameters with { Alpha = parameters.Alpha * Math.Exp(step) };
        }

        throw Sabr.NoAlpha(expiry, guess.Rho, guess.Nu);
    }

    /// <summary>In the formula's own basis.</summary>
    /// <exception cref="ValuationException">There is none at this strike.</exception>
    public abstract double Vol(double strike);

    /// <summary>The density of the rate at expiry: the second derivative of the price by the strike.</summary>
    /// <exception cref="ValuationException">There is none at this strike.</exception>
    public abstract double Density(double strike);

    public virtual bool IsDensityNegative(double strike) => false;

    /// <summary>The strikes nearest to the forward, on either side, at which the density turns negative.</summary>
    public virtual (double? Below, double? Above) NegativeDensity() => default;
}
