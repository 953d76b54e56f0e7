using BatchValuation.Analytics.Caplets;
using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Engines.Vanilla;

/// <summary>A vanilla engine on one market.</summary>
internal sealed class VanillaPricer(VolSource vols, Market market) : IPricer
{
    // The largest ATM residual that is taken as free of arbitrage, as a share of the vol.
    private const double MostAtmBump = 0.05;

    // The tolerance of a repriced cap, in flat vol.
    private const double ReturnedWithin = 0.01e-4;

    private readonly Func<OptionPoint, double, Vol> _swaptionVol = (option, _) => vols.At(market.Swaptions, option);
    private readonly Func<Period, OptionPoint, Vol> _capletVol = (_, option) => vols.At(market.Caplets, option);
    private readonly Lazy<Notice[]> _notices = new(() =>
        vols is VolSource.SabrSmile { Residuals: true } ? CapsNotReturned(market) : []
    );

    public IReadOnlyList<Notice> Notices => _notices.Value;

    public Price Price(Product product, ulong seed)
    {
        var unsound = 0;
        var price = product switch
        {
            Swaption swaption => VanillaEngine.European(swaption, market, vols, (option, _) =>
                Checked(market.Swaptions, option, ref unsound)
            ),
            CapFloor cap => VanillaEngine.PriceCapFloor(cap, market.Rates, (_, option) =>
                Checked(market.Caplets, option, ref unsound)
            ),
            Structure structure => VanillaEngine.PriceStructure(structure, market, vols, (option, isSwapRate) =>
                isSwapRate
                    ? Checked(market.Swaptions, option, ref unsound)
                    : Checked(market.Caplets, option, ref unsound)
            ),
            _ => DiscountingEngine.Price(product, market.Rates),
        };
        if (unsound == 0)
            return price;

        var where = product switch
        {
            CapFloor => $" for {unsound} of its caplets",
            Structure => $" for {unsound} of the options in its coupons",
            _ => "",
        };
        var message = vols.ReturnsQuotes
            ? "the density of the smile with its residuals is negative, or an ATM cap contradicts the strikes "
                + $"beside it, at or near its strike{where}"
            : $"the SABR formula's density is negative at its strike{where}; the pde formula's never is";
        // Where the formula fails, its vol is worth no more than an extrapolated one.
        return price with
        {
            Notices = [new Notice(WarningCode.NegativeDensity, message) { Doubt = 0.1 * price.NormalVol }],
        };
    }

    public double Npv(Product product, ulong seed) =>
        product switch
        {
            Swaption swaption => VanillaEngine.EuropeanNpv(swaption, market, vols, _swaptionVol),
            CapFloor cap => VanillaEngine.PriceCapFloor(cap, market.Rates, _capletVol, explained: false).Npv,
            Structure structure => VanillaEngine
                .PriceStructure(structure, market, vols, (option, isSwapRate) =>
                    isSwapRate ? vols.At(market.Swaptions, option) : vols.At(market.Caplets, option)
                )
                .Npv,
            _ => DiscountingEngine.Price(product, market.Rates).Npv,
        };

    public Greeks Risk(Product product, MarketRisk risk, Gradient gradient, ulong seed) =>
        new VanillaRisk(vols, risk, gradient).Add(product);

    // A quote that the stripping left out has its own warning.
    private static Notice[] CapsNotReturned(Market market)
    {
        if (market.Caplets.OrNull is not { } caps)
            return [];
        var missed = CapFits
            .Of(caps, withResiduals: true)
            .Where(fit =>
                Math.Abs(fit.Miss ?? 0) > (ReturnedWithin * fit.Vega) + 1e-12
                && !caps.LeftOut.Any(left => left.Quote == fit.Quote)
            )
            .ToList();
        if (missed.Count == 0)
            return [];
        var worst = missed.MaxBy(fit => Math.Abs(fit.Miss!.Value));
        return
        [
            new Notice(
                WarningCode.CapNotReturned,
                $"{missed.Count} quoted caps are not returned; the {worst.Quote.Maturity} at "
                    + $"{100 * worst.Strike:0.###}% is {1e4 * worst.Miss:0.###} bp of notional off"
            ),
        ];
    }

    // Counts the options that are priced where their smile's own density is negative.
    private Vol Checked<TSurface>(Outcome<TSurface> surface, in OptionPoint option, ref int unsound)
        where TSurface : class, IVolSurface
    {
        if (
            vols is not VolSource.SabrSmile { Grid: null } smile
            || (!smile.Residuals && surface.Value.Cube.Settings.Formula == SabrFormula.Pde)
        )
        {
            return vols.At(surface, option);
        }

        var cube = surface.Value.Cube;
        var parameters = cube.Parameters(option);
        var (curve, vol) = (
            SmileCurve.Of(cube.Settings.Formula, parameters, option.Forward, option.Expiry),
            cube.SabrVol(option, parameters)
        );
        var isNegative = smile.Residuals
            ? HasArbitrage(surface.Value, curve, vol, option)
            : curve.IsDensityNegative(option.Strike);
        unsound += isNegative ? 1 : 0;
        return smile.Residuals ? vol.Plus(surface.Value.Residual(option)) : vol;
    }

    // Where an ATM cap contradicts the strikes beside it, all that reads its bump is unsound, and not only its peak.
    private static bool HasArbitrage(IVolSurface surface, SmileCurve curve, Vol vol, OptionPoint option) =>
        HasNegativeButterfly(surface, curve, vol, option)
        || (surface is CapletSurface bumped && Math.Abs(bumped.AtmResiduals.At(option)) > MostAtmBump * vol.Value)
        || (
            surface is CapletSurface caps
            && caps.AtmResiduals.PeaksRead(option)
                .Any(peak => HasNegativeButterfly(surface, curve, vol, option with { Strike = peak }))
        );

    private static bool HasNegativeButterfly(IVolSurface surface, SmileCurve curve, Vol vol, OptionPoint option)
    {
        var (expiry, _, forward, strike) = option;
        var deviation = vol.In(VolBasis.Normal, forward, strike, expiry) * Math.Sqrt(expiry);
        var room = strike - new VolSource.SabrSmile().Floor(surface.Cube, option);
        var (width, type) = (0.02 * Math.Min(deviation, room), strike >= forward ? OptionType.Call : OptionType.Put);
        return (At(strike - width) - (2 * At(strike)) + At(strike + width)) * deviation < -1e-4 * width * width;

        double At(double k) =>
            (vol with { Value = curve.Vol(k) })
                .Plus(surface.Residual(option with { Strike = k }))
                .Price(type, forward, k, expiry);
    }
}
