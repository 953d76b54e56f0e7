using BatchValuation.Analytics.Numerics;

namespace BatchValuation.Analytics.Engines.ShortRate.Models;

/// <summary>Vasicek (1977): Hull-White with a constant volatility, on the curve that its own parameters give.</summary>
internal sealed class Vasicek : HullWhite, IEquilibriumModel
{
    private readonly double _longTermMean;
    private readonly double _sigma;
    private readonly double _initialRate;

    public Vasicek(double meanReversion, double longTermMean, double sigma, double initialRate)
        : base(meanReversion, sigma) => (_longTermMean, _sigma, _initialRate) = (longTermMean, sigma, initialRate);

    public override bool HasBinomialTree => true;

    public double LogDiscount(double time) =>
        ((_longTermMean - _initialRate) * ExponentialDecay.Integral(MeanReversion, time))
        - (_longTermMean * time)
        + (_sigma * _sigma * ExponentialDecay.SquaredIntegral(MeanReversion, time) / 2);
}
