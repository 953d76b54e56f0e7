using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Engines.Vanilla;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Paths;
using BatchValuation.Analytics.Risk;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Engines.Lmm;

/// <summary>
/// The risk of a swaption in the market model. Its value is first made a quick function of the model: Black's formula
/// for a European, and for a Bermudan the linear function that the paths' adjoint gives. That is then differenced
/// through the calibration.
/// </summary>
internal sealed class LmmRisk(LmmPricer pricer, MarketRisk risk)
{
    private readonly Lazy<Gradient[]> _shape = new(() => pricer.Calibration.Gradients(risk));

    public Greeks Add(Swaption swaption, bool fitsCoterminals, ulong seed, Gradient gradient)
    {
        var (resolved, (today, now)) = (pricer.Market.Resolve(swaption), pricer.ExercisedToday(swaption));
        if (
            resolved.Exercises.Length == 0
            && swaption.Style == ExerciseStyle.European
            && swaption.Exercises[0].Date == risk.Rates.Today
        )
        {
            return AtFixedVol(swaption, Vol.Normal(0), gradient);
        }
        if (resolved.Exercises.Length == 0)
            return Exercised();

        var smiles = fitsCoterminals
            ? Array.ConvertAll(resolved.Exercises, e => Target(swaption, e.Exercise, e.Option))
            : null;
        var fit = new Fit(swaption, resolved, pricer.Market.CapletVols(resolved), smiles);
        var model = Model(fit);
        var dearest = Enumerable.Range(0, model.Vols.Length).MaxBy(model.European);
        var (steps, paths) = (pricer.Settings.Steps, pricer.Settings.Paths);
        if (
            model.Vols.Length > 1
            && LmmAdjoint.Of(model, steps, paths, seed) is var ((value, _), slopes)
            && value > Math.Max(model.European(dearest), now)
        )
        {
            AddModel(fit, moved => slopes.Dot(LmmSteps.Of(moved, steps)), gradient);

            // A step wide enough that the paths which change their exercise date average out.
            var (expiry, _, forward, _) = resolved.Exercises[dearest].Option;
            var lift = Math.Min(
                0.15 * model.Vols[dearest].Value * Math.Sqrt(expiry) * (forward + resolved.Shift),
                0.5 * resolved.Forwards.Min(f => f.Level)
            );
            var (up, down) = (
                Simulation.Value(new LmmPaths(model, steps, lift), paths, seed).Value,
                Simulation.Value(new LmmPaths(model, steps, -lift), paths, seed).Value
            );
            return new Greeks((up - down) / (2 * lift), (up - (2 * value) + down) / (lift * lift));
        }

        if (now > model.European(dearest))
            return Exercised();
        var european = swaption with { Exercises = [resolved.Exercises[dearest].Exercise] };
        var (option, annuity) = VanillaEngine.ToOptionOnForward(european, risk.Rates);
        var byVol =
            annuity
            * OptionSlopes.Of(resolved.Type, model.Vols[dearest], option.Forward, option.Strike, option.Expiry).ByVol;
        AddModel(fit, moved => byVol * moved.Vols[dearest].Value, gradient);
        return AtFixedVol(european, model.Vols[dearest], gradient);

        Greeks Exercised() => today is null ? new Greeks(0, 0) : LinearRisk.Add(today, gradient);
    }

    // The vol is the model's, and not one from the settings, so it has no bucket of its own.
    private Greeks AtFixedVol(Swaption european, Vol vol, Gradient gradient, double weight = 1)
    {
        var own = gradient.EngineVega;
        var greeks = new VanillaRisk(new VolSource.Constant(vol), risk, gradient).Add(european, weight);
        gradient.EngineVega = own;
        return greeks;
    }

    private void AddModel(Fit fit, Func<LmmModel, double> value, Gradient gradient)
    {
        pricer.Market.AddSlopes(
            fit.Terms,
            (swaption, caplets) => [value(Model(fit, swaption, caplets))],
            risk,
            [gradient]
        );
        foreach (
            var (of, slope) in _shape.Value.Zip(pricer.Calibration.Slopes(shape => value(Model(fit, shape: shape))))
        )
        {
            gradient.Add(of, slope);
        }
        foreach (var (k, smile) in (fit.Smiles ?? []).Index())
        {
            var slope = Differences.Slope(
                by => value(Model(fit, bump: (k, by))),
                Differences.RelativeStep * smile.Vol.Value
            );
            var exercise = fit.Swaption.Exercises[k];
            if (IsBasket(fit.Terms, exercise.Exercise))
                AddBasketVol(fit.Terms with { Exercises = [exercise.Exercise] }, smile.Vol, slope, gradient);
            else
                risk.Swaptions.Value.AddSmile(exercise.Option, smile, withResiduals: false, slope, gradient);
        }
    }

    private bool IsBasket(Swaption swaption, Exercise exercise) =>
        SwapBasket.Of(swaption.Underlying(exercise), exercise.Date, risk.Rates) is not null;

    // A basket's vol has no slopes here: the curves reach it through its own adjoint.
    private SabrSlopes Target(Swaption swaption, Exercise exercise, OptionPoint option) =>
        IsBasket(swaption, exercise)
            ? new SabrSlopes { Vol = VanillaEngine.SabrVol(swaption, exercise, option, risk.Market) }
            : risk.Swaptions.Value.Slopes(option, grid: null, withResiduals: false);

    // The derivatives of a price, less those at a fixed vol, are those of its vol times its vega.
    private void AddBasketVol(Swaption european, Vol vol, double weight, Gradient gradient)
    {
        var (option, annuity) = VanillaEngine.ToOptionOnForward(european, risk.Rates);
        var vega = annuity * OptionSlopes.OutOfTheMoney(vol, option.Forward, option.Strike, option.Expiry).ByVol;
        if (vega < 1e-200)
            return;
        european = european with
        {
            Swap = european.Swap with
            {
                Direction = option.Strike >= option.Forward ? Direction.Payer : Direction.Receiver,
            },
        };
        new VanillaRisk(new VolSource.SabrSmile(), risk, gradient).Add(european, weight / vega);
        AtFixedVol(european, vol, gradient, -weight / vega);
    }

    // The fitted model with some of its inputs replaced. A co-terminal's vol follows its forward and strike along the
    // smile.
    private LmmModel Model(
        Fit fit,
        LmmSwaption? swaption = null,
        double[]? caplets = null,
        LmmShape? shape = null,
        (int Date, double By) bump = default
    )
    {
        swaption ??= fit.Swaption;
        var targets = fit.Smiles?.Select(
            (smile, k) =>
            {
                var (from, to) = (fit.Swaption.Exercises[k].Option, swaption.Exercises[k].Option);
                var move =
                    (smile.ByForward * (to.Forward - from.Forward))
                    + (smile.ByStrike * (to.Strike - from.Strike))
                    + (k == bump.Date ? bump.By : 0);
                return smile.Vol with { Value = smile.Vol.Value + move };
            }
        );
        return pricer.Model(swaption, caplets ?? fit.Caplets, shape ?? pricer.Calibration.Shape, targets?.ToArray());
    }

    private sealed record Fit(Swaption Terms, LmmSwaption Swaption, double[] Caplets, SabrSlopes[]? Smiles);
}
