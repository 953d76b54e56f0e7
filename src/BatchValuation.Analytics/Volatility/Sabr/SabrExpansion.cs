namespace BatchValuation.Analytics.Volatility;

/// <summary>A smile by one of the closed forms, which are expansions for short expiries.</summary>
internal sealed class SabrExpansion(SabrFormula formula, SabrParameters parameters, double forward, double expiry)
    : ApproximateSmile(formula, parameters, forward)
{
    public override double Vol(double strike) => Sabr.Vol(Formula, Parameters, Forward, strike, expiry);

    protected override double Deviation(double strike) =>
        Math.Sqrt(expiry)
        * new SabrStrike(Formula, Parameters.Beta, Parameters.Shift, Forward, strike, expiry).Vol(
            Parameters.Alpha,
            Parameters.Rho,
            Parameters.Nu
        );
}
