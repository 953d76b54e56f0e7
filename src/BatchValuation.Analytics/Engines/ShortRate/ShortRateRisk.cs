using BatchValuation.Analytics.Engines.ShortRate.Methods;
using BatchValuation.Analytics.Engines.ShortRate.Models;
using BatchValuation.Analytics.Engines.Vanilla;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Paths;
using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Engines.ShortRate;

/// <summary>
/// The risk of a short-rate price. It is the model's and not the method's, so it always comes from the closed form or
/// the PDE, and carries no noise from a tree or a simulation.
/// </summary>
internal sealed class ShortRateRisk
{
    // A fifth of a basis point.
    private const double RateStep = 2e-5;
    private const double SigmaStep = 1e-3;

    private readonly ShortRatePricer _pricer;
    private readonly MarketRisk _risk;
    private readonly Pde _pde;
    private readonly Lazy<List<(ShortRatePricer Up, ShortRatePricer Down, double Step, Gradient Of)>> _constants;

    public ShortRateRisk(ShortRatePricer pricer, MarketRisk risk)
    {
        (_pricer, _risk, _pde) = (pricer, risk, pricer.Method as Pde ?? new Pde());
        _constants = new(() =>
            [
                .. ConstantSlopes
                    .Of(pricer, risk)
                    .Select(c => (Moved(c.Constant, c.Step), Moved(c.Constant, -c.Step), c.Step, c.Gradient)),
            ]
        );
    }

    private bool IsOnMarketCurves => _pricer.Settings.Kind == ModelKind.HullWhite;

    public Greeks Add(Product product, Gradient gradient)
    {
        var fitsCoterminals = _pricer.FitsCoterminals(product);
        var greeks = product switch
        {
            Swaption swaption => Add(swaption, fitsCoterminals, gradient),
            CancellableSwap swap => Linear(swap.Swap, gradient) + Add(swap.Cancellation, fitsCoterminals, gradient),
            CapFloor cap => Add(cap, gradient),
            _ => Linear(product, gradient),
        };

        // The market also moves the constants that are fitted to it.
        var usesConstants = !DiscountingEngine.IsLinear(product) && (!fitsCoterminals || _pricer.IsFitShared);
        if (!IsOnMarketCurves || usesConstants)
        {
            foreach (var (up, down, step, of) in _constants.Value)
                gradient.Add(of, (up.Price(product, 0).Npv - down.Price(product, 0).Npv) / (2 * step));
        }

        return greeks;
    }

    private ShortRatePricer Moved(int constant, double by)
    {
        var values = _pricer.ConstantValues;
        values[constant] += by;
        return new ShortRatePricer(
            _pricer.Settings,
            new ClosedFormOr(_pde),
            _pricer.Quoted,
            new Calibration(_pricer.Settings.Model(values), [], [])
        );
    }

    private Greeks Linear(Product product, Gradient gradient)
    {
        if (IsOnMarketCurves)
            return LinearRisk.Add(product, gradient);
        if (product is Bond)
            return default;

        var direction = product is Swap swap ? swap.Direction : ((Fra)product).Direction;
        return new Greeks((int)direction * DiscountingEngine.Price(product, _pricer.Market.Rates).Annuity, 0);
    }

    private Greeks Add(Swaption swaption, bool fitsCoterminals, Gradient gradient)
    {
        var coterminals = Coterminal.Of(swaption, _pricer.Market.Rates);
        var calibration = _pricer.Calibrate(swaption, coterminals, fitsCoterminals);
        if (IsOnMarketCurves && coterminals.Count > 0)
        {
            var adjoint = new HullWhiteAdjoint(swaption, coterminals, _risk, gradient);
            adjoint.Add((HullWhite?)calibration?.Model, fitsCoterminals, _pde);
        }

        if (calibration is not null && _pricer.Settings.Sigma > 0)
            gradient.EngineVega += VegaOfGivenSigma(swaption, coterminals.First(c => c.Flows.Expiry > 0));

        // Raising all forwards is the same as lowering the strike, with the annuities and the model held.
        var strike = swaption.Swap.FixedRate;
        var up = Value(Struck(swaption, strike - RateStep), calibration);
        var down = Value(Struck(swaption, strike + RateStep), calibration);
        var gamma = calibration is null ? 0 : (up - (2 * Value(swaption, calibration)) + down) / (RateStep * RateStep);
        return new Greeks((up - down) / (2 * RateStep), gamma);
    }

    // The settings' sigma stands in for the quotes: it is moved so that the first European's ATM vol gains one unit.
    private double VegaOfGivenSigma(Swaption swaption, Coterminal first)
    {
        var (up, down) = (WithScaledSigma(1 + SigmaStep), WithScaledSigma(1 - SigmaStep));
        var forward = first.Legs.Forward + first.Legs.AsFixedRate(swaption.Swap.Spread);
        var atm = Struck(swaption with { Exercises = [first.Exercise] }, forward);
        var atmVolChange =
            (Value(atm, up) - Value(atm, down)) / first.Legs.Annuity * Math.Sqrt(Math.Tau / first.Flows.Expiry);
        return atmVolChange > 0 ? (Value(swaption, up) - Value(swaption, down)) / atmVolChange : 0;
    }

    private Calibration WithScaledSigma(double factor)
    {
        var values = _pricer.ConstantValues;
        values[1] *= factor;
        return new Calibration(_pricer.Settings.Model(values), [], []);
    }

    private static Swaption Struck(Swaption swaption, double rate) =>
        swaption with
        {
            Swap = swaption.Swap with { FixedRate = rate },
        };

    private double Value(Swaption swaption, Calibration? calibration)
    {
        var coterminals = Coterminal.Of(swaption, _pricer.Market.Rates);
        return ShortRateSwaptions.Price(swaption, coterminals, calibration, new ClosedFormOr(_pde), seed: 0).Npv;
    }

    private Greeks Add(CapFloor cap, Gradient gradient)
    {
        var (rates, model, sum) = (_pricer.Market.Rates, _pricer.Constants().Model, new Greeks(0, 0));
        foreach (var period in cap.Leg.Periods.Where(p => p.Payment > rates.Today))
        {
            var (annuity, point) = (rates.Annuity(period), VanillaEngine.ToOptionOnForward(cap, period, rates));
            var (up, middle, down) = (Value(RateStep), Value(0), Value(-RateStep));
            var projection = cap.Leg.Coupon.Project(period, rates);
            var delta = projection.IsFixed ? 0 : (up - down) / (2 * RateStep);
            sum += new Greeks(delta, point.Expiry > 0 ? (up - (2 * middle) + down) / (RateStep * RateStep) : 0);
            if (IsOnMarketCurves)
            {
                gradient.AddFlow(period.Payment, middle);
                projection.AddSlopes(point.Forward, delta, gradient);
            }

            if (_pricer.Settings.Sigma is not null && point.Expiry > 0)
            {
                var normal = Vol.Normal(VolAt(0).In(VolBasis.Normal, point.Forward, point.Strike, point.Expiry));
                gradient.EngineVega +=
                    annuity * OptionSlopes.Of(cap.Type, normal, point.Forward, point.Strike, point.Expiry).ByVol;
            }

            Vol VolAt(double move) =>
                point.Expiry > 0
                    ? ShortRateCaps.CapletVol(
                        model,
                        rates,
                        cap.Leg.Coupon,
                        period,
                        point with
                        {
                            Forward = point.Forward + move,
                        }
                    )
                    : Vol.Normal(0);

            double Value(double move) =>
                annuity * VolAt(move).Price(cap.Type, point.Forward + move, point.Strike, point.Expiry);
        }

        return sum;
    }

    private sealed class ClosedFormOr(Pde pde) : IShortRateMethod
    {
        public Estimate Value(ShortRateModel model, CashFlows[] exercises, ulong seed) =>
            exercises is [var only]
                ? new Estimate(Jamshidian.European(model, only))
                : pde.Value(model, exercises, seed);
    }
}
