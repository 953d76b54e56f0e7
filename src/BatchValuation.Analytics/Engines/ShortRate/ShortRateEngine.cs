using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Models;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Engines.ShortRate;

/// <summary>
/// A short-rate model with a method for its swaptions. Swaps, bonds, caps and floors are in closed form under any method.
/// </summary>
internal sealed class ShortRateEngine(ShortRateParameters given, IShortRateMethod method) : IEngine
{
    public bool UsesVolQuotes => given.UsesVolQuotes;

    public string? Refusal(Product product) => product switch
    {
        CancellableSwap swap => Refusal(swap.Cancellation),
        Swaption { Settlement: Settlement.CashParYield } =>
            "a cash-par-yield payoff is not a sum of bonds, which a short-rate method needs",
        Swaption { Style: ExerciseStyle.Bermudan } when method is Jamshidian =>
            "Jamshidian's method takes one exercise date; use pde, tree or monte-carlo",
        Swaption or CapFloor => null,
        _ => DiscountingEngine.IsLinear(product) ? null : "a short-rate model has no formula for it",
    };

    public IPricer Bind(Market market)
    {
        // Hull-White takes the market's curves, so a failed fit stops only the trades that need its parameters.
        var constants = Outcome.Of(() => ConstantCalibration.Fit(given, market));
        if (given.Kind == ModelKind.HullWhite)
            return new Pricer(given, method, market, constants);
        var curve = OwnCurve((IEquilibriumModel)constants.Value.Model, market.Today);
        return new Pricer(
            given, method, market with { Rates = market.Rates with { DiscountCurve = curve, ForwardCurve = curve } }, constants);
    }

    // A pillar on every day that a calendar covers, so that nothing is interpolated.
    private static DiscountCurve OwnCurve(IEquilibriumModel model, DateOnly today)
    {
        var days = new DateOnly[new DateOnly(BusinessCalendar.LastYear + 1, 1, 1).DayNumber - today.DayNumber];
        for (var i = 0; i < days.Length; i++)
            days[i] = today.AddDays(i + 1);
        return new DiscountCurve("of the model", today, days, Array.ConvertAll(days, day => model.LogDiscount(today.YearsTo(day))));
    }

    private sealed class Pricer(ShortRateParameters given, IShortRateMethod method, Market market, Outcome<Calibration> constants) : IPricer
    {
        public IReadOnlyList<ModelParameter> Parameters => constants.OrNull?.Parameters ?? [];

        public IReadOnlyList<Notice> Notices => IsFitShared ? constants.OrNull?.Notices ?? [] : [];

        // Otherwise a Bermudan owes nothing to the constant fit, whose shortfalls go to the trades that use it.
        private bool IsFitShared => !given.FitsCoterminals || given.MeanReversion is null;

        public Price Price(Product product, ulong seed) => product switch
        {
            Swaption swaption => Option(swaption, given.FitsCoterminals && swaption.Style == ExerciseStyle.Bermudan, seed),
            CancellableSwap swap => Cancellable(swap, seed),
            CapFloor cap => ShortRateCaps.Price(cap, market.Rates, Constants().Model) with { Notices = Constants().Notices },
            _ => DiscountingEngine.Price(product, market.Rates),
        };

        private Calibration Constants() => new(constants.Value.Model, [], IsFitShared ? [] : constants.Value.Notices);

        private Calibration Piecewise(Swaption swaption, List<Coterminal> ahead) =>
            CoterminalCalibration.Fit(given.MeanReversion ?? constants.Value.Model.MeanReversion, swaption, ahead, market);

        private Price Cancellable(CancellableSwap product, ulong seed)
        {
            var swap = DiscountingEngine.Price(product.Swap, market.Rates);
            var option = Option(product.Cancellation, given.FitsCoterminals, seed);
            return option with { Npv = swap.Npv + option.Npv, Forward = swap.Forward, Annuity = swap.Annuity, NormalVol = null };
        }

        private Price Option(Swaption swaption, bool fitsCoterminals, ulong seed)
        {
            var coterminals = Coterminal.Of(swaption, market.Rates);
            var ahead = coterminals.FindAll(c => c.Flows.Expiry > 0);
            var calibration = ahead.Count == 0 ? null : fitsCoterminals ? Piecewise(swaption, ahead) : Constants();
            return ShortRateSwaptions.Price(swaption, coterminals, calibration, method, seed);
        }
    }
}
