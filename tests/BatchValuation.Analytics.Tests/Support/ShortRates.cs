using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Engines.ShortRate.Methods;
using BatchValuation.Analytics.Engines.Vanilla;
using BatchValuation.Analytics.Smiles;

namespace BatchValuation.Analytics.Tests.Support;

/// <summary>Short-rate engines and trades on a notional of a million, of which a basis point is 100.</summary>
internal static class ShortRates
{
    public static ShortRateParameters FixedHullWhite { get; } = new(ModelKind.HullWhite, 0.03, 0.01);

    public static ShortRateParameters Fixed(ModelKind kind) =>
        kind == ModelKind.HullWhite ? FixedHullWhite : new(kind, 0.1, kind == ModelKind.Cir ? 0.06 : 0.01, 0.04, 0.025);

    public static IPricer Pricer(ShortRateParameters parameters, Market market, IShortRateMethod? method = null) =>
        new ShortRateEngine(parameters, method ?? new Pde()).Bind(market);

    public static Price PriceOn(
        Rates rates,
        Product product,
        IShortRateMethod? method = null,
        ShortRateParameters? parameters = null
    ) => Pricer(parameters ?? FixedHullWhite, WithoutVols(rates), method).Price(product, 1);

    /// <summary>First exercised on the fixing date of its first period.</summary>
    public static Swaption OptionOn(Swap swap, ExerciseStyle style = ExerciseStyle.Bermudan) =>
        Swaption.On(swap, swap.Fixed.Periods[0].Fixing, style);

    public static Swaption Alone(this Swaption bermudan, Exercise exercise) =>
        bermudan with
        {
            Style = ExerciseStyle.European,
            Exercises = [exercise],
        };

    /// <summary>A cube without smiles, from normal vols in basis points.</summary>
    public static Market WithAtmVols(Rates rates, params (string Expiry, string Tenor, double VolBp)[] nodes) =>
        WithoutVols(rates) with
        {
            Swaptions = SabrCube.Calibrate(
                "swaption",
                NormalSabr,
                nodes.Select(node =>
                {
                    var (expiry, tenor) = (Tenor.Parse(node.Expiry), Tenor.Parse(node.Tenor));
                    var (option, _) = VanillaEngine.ToOptionOnForward(
                        Swaption.Quoted(rates.Index, rates.Today, expiry, tenor),
                        rates
                    );
                    return Smile.From(
                        expiry,
                        tenor,
                        option.Expiry,
                        option.Forward,
                        [new SmileQuote(option.Forward, Vol.Normal(node.VolBp / 1e4))]
                    );
                })
            ),
        };
}
