using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Engines.Vanilla;
using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Volatility;
using static BatchValuation.Analytics.Risk.Differences;

namespace BatchValuation.Analytics.Engines.LocalVol;

/// <summary>An option's implied vol under the local vol that is fitted at its own expiry and tenor.</summary>
internal sealed record LocalVolSource : VolSource.Fitted
{
    // A fit is exact to 1e-11, and can bend sharply where quotes are all but an arbitrage.
    private const double Step = 1e-7;

    public override Vol At(IVolSurface surface, in OptionPoint option) =>
        Vol.Normal(LocalVolFit.Of(surface, option).Smile.Vol(option.Strike));

    public override OptionRisk AddRisk(
        OptionType type,
        OptionPoint option,
        SurfaceRisk risk,
        double weight,
        Gradient gradient
    )
    {
        var (expiry, _, forward, strike) = option;
        var fit = LocalVolFit.Of(risk.Surface, option);
        var vol = Vol.Normal(fit.Smile.Vol(strike));
        var slopes = OptionSlopes.Of(type, vol, forward, strike, expiry);
        var byVol = weight * slopes.ByVol;
        foreach (var (i, quoted) in fit.Strikes.Index())
        {
            var byQuote = Slope(
                by =>
                    new LocalVolFit(
                        forward,
                        expiry,
                        fit.Strikes,
                        [.. fit.Quotes[..i], fit.Quotes[i] + by, .. fit.Quotes[(i + 1)..]],
                        fit
                    ).Smile.Vol(strike),
                Step
            );
            risk.AddQuotedVol(option with { Strike = quoted }, VolBasis.Normal, byVol * byQuote, gradient);
        }

        risk.AddQuotedStrikes(
            option,
            strikes => byVol * LocalVolFit.Of(risk.Surface, option, fit, strikes).Smile.Vol(strike),
            gradient
        );
        var byForward = Slope(
            by => LocalVolFit.Of(risk.Surface, option with { Forward = forward + by }, fit).Smile.Vol(strike),
            RateStep
        );
        var byStrike = Slope(by => fit.Smile.Vol(strike + by), Step);

        // Delta and gamma are the model's own: the local vol stays where it is while the forward moves.
        var (value, width) = (
            vol.Price(type, forward, strike, expiry),
            0.05 * fit.Smile.Vol(forward) * Math.Sqrt(expiry)
        );
        var greeks = new Greeks(
            weight * Slope(AtFixedLocalVol, 0.01 * width),
            weight * (AtFixedLocalVol(width) - (2 * value) + AtFixedLocalVol(-width)) / (width * width)
        );
        return new OptionRisk(
            value,
            (weight * slopes.ByForward) + (byVol * byForward),
            (weight * slopes.ByStrike) + (byVol * byStrike),
            greeks
        );

        double AtFixedLocalVol(double by) => fit.MovedTo(forward + by).Price(type, strike);
    }
}
