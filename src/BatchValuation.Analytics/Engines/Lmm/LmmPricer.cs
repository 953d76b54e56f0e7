using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Engines.Vanilla;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Paths;
using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Engines.Lmm;

/// <summary>
/// The market model on one market. Its shape is fitted when a swaption first needs it, so caps do without a cube.
/// </summary>
internal sealed class LmmPricer(LmmSettings settings, LmmMarket market) : IPricer
{
    private const double ToleranceBp = 0.01;

    private readonly Outcome<LmmCalibration> _calibration = new(() =>
        Outcome.Of(() => new LmmCalibration(settings, market))
    );

    // In the model a caplet is Black's formula, at the vol that its forward is scaled to.
    private readonly IPricer _vanilla = new VanillaEngine(new VolSource.Atm(market.Basis)).Bind(market.Market);
    private LmmRisk? _risk;

    public LmmSettings Settings => settings;

    public LmmMarket Market => market;

    public LmmCalibration Calibration => _calibration.Value;

    public IReadOnlyList<ModelParameter> Parameters =>
        [
            new("factors", settings.Factors),
            new("shift", settings.Shift),
            .. _calibration.OrNull?.Parameters ?? [],
            .. Outcome.Of(CapletScales).OrNull ?? [],
        ];

    public IReadOnlyList<Notice> Notices =>
        market.HasCaplets || _calibration.OrNull is null
            ? _calibration.OrNull?.Notices ?? []
            :
            [
                new(
                    WarningCode.LmmNoCaplets,
                    "the ATM vols of the shortest swaption tenor stand in for the caplets: "
                        + $"{market.Market.Caplets.Failure}"
                ),
                .. Calibration.Notices,
            ];

    private Rates Rates => market.Market.Rates;

    public Price Price(Product product, ulong seed) =>
        product switch
        {
            Swaption swaption => Option(swaption, FitsCoterminals(product), seed),
            CancellableSwap swap => DiscountingEngine.Price(
                swap,
                Rates,
                Option(swap.Cancellation, FitsCoterminals(product), seed)
            ),
            _ => _vanilla.Price(product, seed),
        };

    public Greeks Risk(Product product, MarketRisk risk, Gradient gradient, ulong seed)
    {
        var options = LazyInitializer.EnsureInitialized(ref _risk, () => new LmmRisk(this, risk));
        return product switch
        {
            Swaption swaption => options.Add(swaption, FitsCoterminals(product), seed, gradient),
            CancellableSwap swap => LinearRisk.Add(swap.Swap, gradient)
                + options.Add(swap.Cancellation, FitsCoterminals(product), seed, gradient),
            _ => _vanilla.Risk(product, risk, gradient, seed),
        };
    }

    /// <param name="targets">For each co-terminal, if the model is fitted to them: its vol in any basis.</param>
    public LmmModel Model(LmmSwaption swaption, double[] caplets, LmmShape shape, Vol[]? targets)
    {
        var vols = targets
            ?.Zip(swaption.Exercises, (vol, e) =>
                vol.In(market.Basis, e.Option.Forward, e.Option.Strike, e.Option.Expiry)
            )
            .ToArray();
        if (vols is null || settings.MeanReversion is not { } speed)
            return LmmModel.OnCaplets(swaption, shape, caplets, vols);

        // Hull-White moves the log of a period's growth in proportion to its length.
        var scales = Array.ConvertAll(swaption.Forwards, forward =>
            (1 + (forward.Caplet.Tenor * forward.Caplet.Forward)) / forward.Level
        );
        return new LmmModel(swaption, shape with { Front = 1, Hump = 0, Decay = speed, Floor = 0 }, scales, vols);
    }

    /// <summary>The swap that can be entered today, if there is one and it is worth something.</summary>
    public (Swap? Swap, double Value) ExercisedToday(Swaption swaption)
    {
        var swap = swaption
            .Exercises.Where(exercise => exercise.Date == Rates.Today)
            .Select(swaption.Underlying)
            .FirstOrDefault();
        return swap is not null && Rates.Value(swap).Npv(swap) is > 0 and var value ? (swap, value) : (null, 0);
    }

    private bool FitsCoterminals(Product product) =>
        settings.FitsCoterminals && product is CancellableSwap or Swaption { Style: ExerciseStyle.Bermudan };

    private List<ModelParameter> CapletScales() =>
        [
            .. from caplet in market.Market.Caplets.Value.Caplets
            let vol = market.CapletVol(new OptionPoint(caplet.Expiry, 0, caplet.Forward, caplet.Forward))
            select new ModelParameter(
                "caplet_scale",
                LmmModel.Scale(Calibration.Shape, caplet.Expiry, vol),
                caplet.Period.Fixing,
                0
            ),
        ];

    private Price Option(Swaption swaption, bool fitsCoterminals, ulong seed)
    {
        var (resolved, isBermudan) = (market.Resolve(swaption), swaption.Style == ExerciseStyle.Bermudan);
        var (dearest, next) = (
            ExercisedToday(swaption).Value,
            Array.FindIndex(swaption.Exercises, exercise => exercise.Date >= Rates.Today)
        );
        var price = new Price(swaption.Swap.Currency, 0);
        if (resolved.Exercises.Length > 0)
        {
            var targets = fitsCoterminals
                ? Array.ConvertAll(resolved.Exercises, exercise =>
                    VanillaEngine.SabrVol(swaption, exercise.Exercise, exercise.Option, market.Market)
                )
                : null;
            var model = Model(resolved, market.CapletVols(resolved), Calibration.Shape, targets);
            price = ContinuationValue(swaption, model, seed);
            price = targets is null ? price : WithFit(price, model, targets);
            dearest = Math.Max(
                dearest,
                model.Vols.Length > 1 ? Enumerable.Range(0, model.Vols.Length).Max(model.European) : price.Npv
            );
        }
        else if (next >= 0 && !isBermudan && swaption.Exercises[next].Date == Rates.Today)
        {
            return _vanilla.Price(swaption, seed);
        }

        // Regression errs low, which must not take the value below what one date alone is worth.
        var npv = Math.Max(price.Npv, dearest);
        return price with
        {
            Npv = npv,
            NormalVol = isBermudan ? null : price.NormalVol,
            DearestEuropean = isBermudan ? dearest : null,
            SwitchValue = isBermudan ? npv - dearest : null,
        };
    }

    // The value of the exercises after today.
    private Price ContinuationValue(Swaption swaption, LmmModel model, ulong seed)
    {
        var first = model.Swaption.Exercises[0];
        var price = VanillaEngine.European(swaption with { Exercises = [first.Exercise] }, Rates, model.Vols[0]);
        if (model.Vols.Length == 1 && !settings.SimulatesEuropeans)
            return price;

        var (value, error) = Simulation.Value(new LmmPaths(model, settings.Steps), settings.Paths, seed);
        var (expiry, _, forward, strike) = first.Option;
        var intrinsic = TimeValue.Intrinsic(model.Swaption.Type, forward, strike);
        var timeValue = (value / first.Annuity) - intrinsic;
        return price with
        {
            Npv = Math.Max(value, intrinsic * first.Annuity),

            // When no path ends in the money the sample has no spread, yet all that the option is worth has been
            // missed.
            StdError = error > 0 ? error : price.Npv,
            NormalVol =
                timeValue > 1e-12
                    ? Bachelier.ImpliedDeviation(forward, strike, Math.Log(timeValue)) / Math.Sqrt(expiry)
                    : null,
        };
    }

    private static Price WithFit(Price price, LmmModel model, Vol[] targets)
    {
        var (parameters, notices) = (new List<ModelParameter>(), new List<Notice>());
        foreach (var (k, exercise) in model.Swaption.Exercises.Index())
        {
            var ((expiry, _, forward, strike), date) = (exercise.Option, exercise.Exercise.Date);
            var miss =
                1e4
                * (
                    model.Vols[k].In(VolBasis.Normal, forward, strike, expiry)
                    - targets[k].In(VolBasis.Normal, forward, strike, expiry)
                );
            parameters.Add(new ModelParameter("time_scale", model.TimeScales[k], date, Math.Abs(miss)));
            if (miss > ToleranceBp)
            {
                notices.Add(
                    new Notice(
                        WarningCode.CoterminalMissed,
                        $"the co-terminal that expires on {date:O} is {miss:0.00} bp above its vol, even with no "
                            + "volatility since the date before"
                    )
                );
            }
        }

        return price with
        {
            Parameters = parameters,
            Notices = notices,
        };
    }
}
