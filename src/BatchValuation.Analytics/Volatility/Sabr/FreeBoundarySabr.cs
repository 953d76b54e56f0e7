using BatchValuation.Analytics.Numerics;

namespace BatchValuation.Analytics.Volatility;

/// <summary>
/// SABR with the backbone |F|^beta, whose rate passes through zero (Antonov, Konikov and Spector, 2015). It is exact
/// when rho or beta is 0. Otherwise the exact vol for rho 0 is scaled by what rho does to normal SABR as many
/// deviations out, and by the first-order term in rho times beta.
/// </summary>
/// <remarks>
/// The paper instead maps onto a model with rho 0. That model's nu^2 is negative for a forward near zero and a rising
/// skew, which is the very market that the free boundary is for.
/// </remarks>
internal sealed class FreeBoundarySabr : ApproximateSmile
{
    /// <summary>From here on zero would absorb the rate.</summary>
    public const double BetaBound = 0.5;

    // The corrections see the backbone's cusp rounded off over one unit: the distance that a rate goes from zero by the
    // expiry.
    private readonly double _unit;
    private readonly HeatKernel _kernel;
    private readonly double _root;
    private readonly double _forward;

    public FreeBoundarySabr(SabrParameters parameters, double forward, double expiry)
        : base(SabrFormula.FreeBoundary, parameters, forward)
    {
        if (parameters.Shift != 0 || parameters.Beta is not (>= 0 and < BetaBound))
        {
            throw new ValuationException(
                $"free-boundary SABR needs no shift and 0 <= beta < {BetaBound}, but has {parameters}"
            );
        }
        if (!(expiry > 0))
            throw new ValuationException("free-boundary SABR needs an expiry in the future");
        _root = Math.Sqrt(expiry);
        if (!(parameters.Nu * _root <= Sabr.TotalNuBound))
        {
            throw new ValuationException(
                $"free-boundary SABR needs nu times the root of the expiry to be at most {Sabr.TotalNuBound}"
            );
        }
        _kernel = new HeatKernel(parameters.Nu * _root);
        _unit = Math.Pow((1 - parameters.Beta) * parameters.Alpha * _root, 1 / (1 - parameters.Beta));
        _forward = forward / _unit;
    }

    /// <summary>
    /// The size of rate that its backbone sees, roughly: a normal vol over this to the power of beta is a first guess
    /// of alpha.
    /// </summary>
    public static double Level(double forward, double expiry, double normalVol) =>
        double.Hypot(forward, 0.3 * normalVol * Math.Sqrt(expiry));

    public override double Vol(double strike) =>
        Deviation(strike) is > 0 and < double.PositiveInfinity and var deviation
            ? deviation / _root
            : throw Sabr.NoVol(strike);

    protected override double Deviation(double strike)
    {
        var ((_, beta, rho, _, _), f, k) = (Parameters, _forward, strike / _unit);
        var uncorrelated = _unit * Implied(k - f, SabrIntegrals.LogFreeBoundary(_kernel, beta, f, k));
        if (rho == 0)
            return uncorrelated;

        var distance = Distance(k) - Distance(f);
        var skew =
            Implied(distance, SabrIntegrals.LogNormalSabr(_kernel, rho, distance))
            / Implied(distance, SabrIntegrals.LogNormalSabr(_kernel, 0, distance));
        return uncorrelated * skew * Math.Exp(0.25 * rho * _kernel.TotalNu * BackboneSlope(k) / (1 - beta));
    }

    private static double Implied(double distance, double logTimeValue) =>
        double.IsFinite(logTimeValue) ? Bachelier.ImpliedDeviation(0, distance, logTimeValue) : double.NaN;

    private double Distance(double rate) => rate * Math.Pow((rate * rate) + 1, -0.5 * Parameters.Beta);

    // The slope of the backbone's chord from the forward to the strike, arranged so that nothing cancels as they meet.
    private double BackboneSlope(double strike)
    {
        var (level, half) = ((_forward * _forward) + 1, 0.5 * Parameters.Beta);
        var growth = (strike - _forward) * (strike + _forward) / level;
        var log = ElementaryFunctions.Log1POverX(growth);
        return Math.Pow(level, half - 1)
            * (strike + _forward)
            * half
            * log
            * ElementaryFunctions.ExpM1OverX(half * growth * log);
    }
}
