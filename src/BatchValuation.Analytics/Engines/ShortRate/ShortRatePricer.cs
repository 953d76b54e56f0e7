using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Engines.ShortRate.Methods;
using BatchValuation.Analytics.Engines.ShortRate.Models;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Engines.ShortRate;

/// <summary>A short-rate engine on one market, with its constant parameters.</summary>
internal sealed class ShortRatePricer : IPricer
{
    private readonly Outcome<Calibration> _constants;
    private ShortRateRisk? _risk;

    public ShortRatePricer(
        ShortRateParameters given,
        IShortRateMethod method,
        Market market,
        Outcome<Calibration> constants
    )
    {
        (Settings, Method, Quoted, Market, _constants) = (given, method, market, market, constants);
        if (given.Kind == ModelKind.HullWhite)
            return;
        var curve = ModelCurve((IEquilibriumModel)constants.Value.Model, market.Today);
        Market = market with { Rates = market.Rates with { DiscountCurve = curve, ForwardCurve = curve } };
    }

    public ShortRateParameters Settings { get; }

    public IShortRateMethod Method { get; }

    /// <summary>The market as it is quoted.</summary>
    public Market Quoted { get; }

    /// <summary>The market that trades are priced on: Vasicek and CIR bring their own curve.</summary>
    public Market Market { get; }

    public IReadOnlyList<ModelParameter> Parameters => _constants.OrNull?.Parameters ?? [];

    public IReadOnlyList<Notice> Notices => IsFitShared ? _constants.OrNull?.Notices ?? [] : [];

    /// <summary>
    /// Whether every option depends on the constant fit. If Bermudans do not, its warnings go to the trades that do,
    /// and not to the run.
    /// </summary>
    public bool IsFitShared => !Settings.FitsCoterminals || Settings.MeanReversion is null;

    public double[] ConstantValues => [.. _constants.Value.Parameters.Select(p => p.Value)];

    public Price Price(Product product, ulong seed) =>
        product switch
        {
            Swaption swaption => Option(swaption, FitsCoterminals(product), seed),
            CancellableSwap swap => DiscountingEngine.Price(
                swap,
                Market.Rates,
                Option(swap.Cancellation, FitsCoterminals(product), seed)
            ),
            CapFloor cap => ShortRateCaps.Price(cap, Market.Rates, Constants().Model) with
            {
                Notices = Constants().Notices,
            },
            _ => DiscountingEngine.Price(product, Market.Rates),
        };

    public Greeks Risk(Product product, MarketRisk risk, Gradient gradient, ulong seed) =>
        LazyInitializer.EnsureInitialized(ref _risk, () => new ShortRateRisk(this, risk)).Add(product, gradient);

    public bool FitsCoterminals(Product product) =>
        Settings.FitsCoterminals && product is CancellableSwap or Swaption { Style: ExerciseStyle.Bermudan };

    public Calibration Constants() => new(_constants.Value.Model, [], IsFitShared ? [] : _constants.Value.Notices);

    /// <summary>The model that prices a swaption. Null when no exercise lies after today.</summary>
    public Calibration? Calibrate(Swaption swaption, List<Coterminal> coterminals, bool fitsCoterminals)
    {
        var ahead = coterminals.FindAll(c => c.Flows.Expiry > 0);
        if (ahead.Count == 0)
            return null;

        if (!fitsCoterminals)
            return Constants();

        var meanReversion = Settings.MeanReversion ?? _constants.Value.Model.MeanReversion;
        return CoterminalCalibration.Fit(meanReversion, swaption, ahead, Market);
    }

    // A pillar on every day that a calendar covers, so that nothing is interpolated.
    private static DiscountCurve ModelCurve(IEquilibriumModel model, DateOnly today)
    {
        var days = new DateOnly[new DateOnly(BusinessCalendar.LastYear + 1, 1, 1).DayNumber - today.DayNumber];
        for (var i = 0; i < days.Length; i++)
            days[i] = today.AddDays(i + 1);
        return new DiscountCurve(
            "of the model",
            today,
            days,
            Array.ConvertAll(days, day => model.LogDiscount(today.YearsTo(day)))
        );
    }

    private Price Option(Swaption swaption, bool fitsCoterminals, ulong seed)
    {
        var coterminals = Coterminal.Of(swaption, Market.Rates);
        var calibration = Calibrate(swaption, coterminals, fitsCoterminals);
        return ShortRateSwaptions.Price(swaption, coterminals, calibration, Method, seed);
    }
}
