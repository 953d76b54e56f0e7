using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Volatility;
using static BatchValuation.Analytics.Risk.Differences;

namespace BatchValuation.Analytics.Engines.Vanilla;

/// <summary>
/// The derivatives of annuity times option value, back through the vol surface and the legs to the curves.
/// </summary>
internal readonly struct VanillaRisk(VolSource vols, MarketRisk risk, Gradient gradient)
{
    private readonly Rates _rates = risk.Rates;

    public Gradient Gradient => gradient;

    public SurfaceRisk Swaptions => risk.Swaptions.Value;

    public Greeks Add(Product product) =>
        product switch
        {
            Swaption swaption => Add(swaption, 1),
            CapFloor cap => Add(cap),
            Structure structure => Add(structure),
            _ => WithoutSmileRisk(LinearRisk.Add(product, gradient)),
        };

    /// <summary>The adjoint of a European swaption's value, times a weight.</summary>
    public Greeks Add(Swaption swaption, double weight)
    {
        var swap = swaption.Underlying(swaption.Exercises[0]);
        var legs = _rates.Value(swap);
        var (point, annuity) = VanillaEngine.ToOptionOnForward(swaption, swap, legs, _rates);
        var spread = legs.AsFixedRate(swap.Spread);
        var (value, byForward, byStrike, greeks) = AddOption(swap, swaption.Exercises[0].Date, point, weight * annuity);

        // The forward is floating leg over annuity, and the strike is the fixed rate less the spread on the fixed leg.
        var (bySpread, byAnnuity) = (-byStrike, weight * value);
        if (swaption.Settlement == Settlement.CashParYield)
        {
            var byRate = byAnnuity * CashAnnuitySlope(swap, legs.Forward + spread);
            gradient.AddFlow(
                swap.Fixed.Periods[0].Start > _rates.Today ? swap.Fixed.Periods[0].Start : _rates.Today,
                byAnnuity * annuity
            );
            (byForward, bySpread, byAnnuity) = (byForward + byRate, bySpread + byRate, 0);
        }

        swap.Floating.AddSlopes(byForward / legs.Annuity, bySpread * swap.Spread / legs.Annuity, gradient);
        swap.Fixed.AddSlopes(
            0,
            byAnnuity - (((byForward * legs.Forward) + (bySpread * spread)) / legs.Annuity),
            gradient
        );
        return greeks;
    }

    /// <summary>The adjoint of an option on one of the cube's own swap rates.</summary>
    public OptionRisk AddSwaptionPoint(OptionType type, OptionPoint point, double weight) =>
        Add(type, point, risk.Swaptions, weight);

    /// <summary>The adjoint of an option on a swap rate or on a caplet's rate.</summary>
    public OptionRisk AddPoint(OptionType type, OptionPoint point, bool isSwapRate, double weight) =>
        Add(type, point, isSwapRate ? risk.Swaptions : risk.Caplets, weight);

    /// <summary>Completes the Greeks of a payoff that does not depend on the smile.</summary>
    public Greeks WithoutSmileRisk(Greeks greeks) => vols is VolSource.SabrSmile ? greeks.WithoutSmile() : greeks;

    private OptionRisk AddOption(Swap swap, DateOnly expiry, OptionPoint point, double weight)
    {
        var (type, source, cube) = ((OptionType)swap.Direction, vols, risk.Market.Swaptions);
        if (point.Expiry <= 0 || vols is VolSource.Constant || SwapBasket.Of(swap, expiry, _rates) is not { } swaps)
            return AddSwaptionPoint(type, point, weight);
        return BasketRisk.Add(
            new BasketOption(swaps, point, risk.Market, vols, (member, _) => source.At(cube, member)),
            swaps,
            type,
            point,
            weight,
            this
        );
    }

    private double CashAnnuitySlope(Swap swap, double rate) =>
        (
            VanillaEngine.CashAnnuity(swap, rate + RateStep, _rates)
            - VanillaEngine.CashAnnuity(swap, rate - RateStep, _rates)
        ) / (2 * RateStep);

    private Greeks Add(Structure structure)
    {
        var sum = WithoutSmileRisk(new Greeks(0, 0));
        foreach (var leg in structure.Parts)
        {
            sum += leg.IsOptional
                ? new OptionalLegRisk(leg, vols, risk.Market, this).Add()
                : WithoutSmileRisk(LinearRisk.Add(leg, gradient));
        }

        return sum;
    }

    private Greeks Add(CapFloor cap)
    {
        var sum = WithoutSmileRisk(new Greeks(0, 0));
        foreach (var period in cap.Leg.Periods)
        {
            if (period.Payment <= _rates.Today)
                continue;
            var (annuity, point) = (_rates.Annuity(period), VanillaEngine.ToOptionOnForward(cap, period, _rates));
            var (value, byForward, _, greeks) = Add(cap.Type, point, risk.Caplets, annuity);
            gradient.AddFlow(period.Payment, annuity * value);
            var projection = cap.Leg.Coupon.Project(period, _rates);
            projection.AddSlopes(point.Forward, byForward, gradient);
            if (!projection.IsFixed)
                sum += greeks;
        }

        return sum;
    }

    // Adds the derivatives through the vol surface. Those by forward and strike are returned.
    private OptionRisk Add(OptionType type, OptionPoint point, Lazy<SurfaceRisk> surface, double weight)
    {
        var (expiry, _, forward, strike) = point;
        if (expiry > 0 && vols is VolSource.SabrSmile smile)
            return AddSabr(type, point, surface.Value, weight, smile);
        if (expiry > 0 && vols is VolSource.Fitted fitted)
            return fitted.AddRisk(type, point, surface.Value, weight, gradient);

        var vol = expiry > 0 ? Read(surface, point) : Vol.Normal(0);
        var option = OptionSlopes.Of(type, vol, forward, strike, expiry);
        var (byVol, volByForward, volByStrike) = (weight * option.ByVol, 0.0, 0.0);
        if (byVol != 0 && vols is VolSource.Constant)
        {
            gradient.EngineVega += byVol * vol.PerNormalVol(forward, forward, expiry);
        }
        else if (byVol != 0)
        {
            if (vols is VolSource.Atm)
                surface.Value.AddAtmVol(point, vol.Basis, byVol, gradient);
            else
                surface.Value.AddQuotedVol(point, vol.Basis, byVol, gradient);
            volByForward =
                (
                    Read(surface, point with { Forward = forward + RateStep }).Value
                    - Read(surface, point with { Forward = forward - RateStep }).Value
                ) / (2 * RateStep);
            volByStrike =
                (
                    Read(surface, point with { Strike = strike + RateStep }).Value
                    - Read(surface, point with { Strike = strike - RateStep }).Value
                ) / (2 * RateStep);
        }

        return new OptionRisk(
            vol.Price(type, forward, strike, expiry),
            (weight * option.ByForward) + (byVol * volByForward),
            (weight * option.ByStrike) + (byVol * volByStrike),
            WithoutSmileRisk(new Greeks(weight * option.ByForward, weight * option.Gamma))
        );
    }

    private OptionRisk AddSabr(
        OptionType type,
        in OptionPoint point,
        SurfaceRisk surface,
        double weight,
        VolSource.SabrSmile smile
    )
    {
        var (expiry, _, forward, strike) = point;
        var sabr = surface.Slopes(point, smile.Grid, smile.Residuals);
        var vol = sabr.Vol;
        var option = OptionSlopes.Of(type, vol, forward, strike, expiry);
        var byVol = weight * option.ByVol;
        surface.AddSmile(point, sabr, smile.Residuals, byVol, gradient);
        return new OptionRisk(
            vol.Price(type, forward, strike, expiry),
            (weight * option.ByForward) + (byVol * sabr.ByForward),
            (weight * option.ByStrike) + (byVol * sabr.ByStrike),
            sabr.Greeks(option, forward, weight)
        );
    }

    private Vol Read(Lazy<SurfaceRisk> surface, in OptionPoint point) =>
        vols is VolSource.Constant constant ? constant.Vol : vols.At(surface.Value.Surface, point);
}
