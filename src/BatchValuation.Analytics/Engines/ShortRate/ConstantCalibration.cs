using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Engines.ShortRate.Models;
using BatchValuation.Analytics.Numerics;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Engines.ShortRate;

/// <summary>
/// Fits the constant parameters that the settings leave out: to the ATM normal vols and, for a model with its own term
/// structure, to the discount curve's zero rates. The two mean squared errors count alike.
/// </summary>
internal sealed class ConstantCalibration
{
    private readonly ShortRateParameters _given;
    private readonly Market _market;
    private readonly Parameter[] _parameters;
    private readonly AtmMatrix? _matrix;
    private readonly (DateOnly Date, double Time, double Rate)[] _zeros = [];

    public ConstantCalibration(ShortRateParameters given, Market market)
    {
        (_given, _market, _parameters) = (given, market, Parameters(given));
        if (_parameters.All(p => p.Given is not null))
            return;
        var rates = market.Rates;
        if (given.Kind != ModelKind.HullWhite)
        {
            var curve = rates.DiscountCurve.Value;
            _zeros = [.. curve.Pillars.Select(d => (d, rates.Today.YearsTo(d), curve.ZeroRate(d)))];
            if (given.Kind == ModelKind.Cir)
                RefuseNegativeRates(curve);
            rates = rates with { ForwardCurve = curve };
        }

        _matrix = given.UsesVolQuotes ? new AtmMatrix(market.Swaptions.Value, rates) : null;
    }

    private Parameter[] Free => Array.FindAll(_parameters, p => p.Given is null);

    public static Calibration Fit(ShortRateParameters given, Market market) =>
        new ConstantCalibration(given, market).Fit();

    /// <summary>The fitted constants that are not on a bound, each with a step for differences.</summary>
    public static List<(int Constant, double Step)> Moving(ShortRateParameters given, double[] values) =>
        [
            .. Parameters(given)
                .Select((p, i) => (p, i, Step: 1e-4 * (p.Upper - p.Lower)))
                .Where(x => x.p.Given is null && values[x.i] > x.p.Lower + x.Step && values[x.i] < x.p.Upper - x.Step)
                .Select(x => (x.i, x.Step)),
        ];

    /// <summary>Half of what the fit minimises, with the vol errors that go into it.</summary>
    public (double Value, double[] VolErrors) Objective(double[] constants)
    {
        var model = _given.Model(constants);
        var errors = _matrix?.Errors(model) ?? [];
        return (0.5 * Weighted(errors).Concat(Weighted(CurveErrors(model))).Sum(r => r * r), errors);
    }

    // With the bounds of the search.
    private static Parameter[] Parameters(ShortRateParameters given)
    {
        var (isHullWhite, isCir) = (given.Kind == ModelKind.HullWhite, given.Kind == ModelKind.Cir);
        Parameter[] all =
        [
            new("mean_reversion", given.MeanReversion, isHullWhite ? -0.2 : 0.001, 2, ShapesVols: true),
            new(ShortRateParameters.SigmaName, given.Sigma, 1e-5, isCir ? 1 : 0.1, ShapesVols: true),
            new("long_term_mean", given.LongTermMean, isCir ? 0 : -0.2, 0.5, ShapesVols: false),
            new("initial_rate", given.InitialRate, isCir ? 0 : -0.2, 0.5, ShapesVols: false),
        ];
        return isHullWhite ? all[..2] : all;
    }

    private static double RmsBp(double[] errors) => 1e4 * Math.Sqrt(errors.Average(error => error * error));

    private static IEnumerable<double> Weighted(double[] errors) =>
        errors.Select(error => 1e4 * error / Math.Sqrt(errors.Length));

    private Calibration Fit()
    {
        var free = Free;
        if (free.Length == 0)
        {
            return new Calibration(
                Model([]),
                [.. _parameters.Select(p => new ModelParameter(p.Name, p.Given!.Value))],
                []
            );
        }
        RefuseTooFewQuotes(free);

        double[] speeds = _given.MeanReversion is { } speed ? [speed] : [0.03, 0.3];
        var fit = LeastSquares.Fit(
            Residuals,
            speeds.Select(Start),
            [.. free.Select(p => p.Lower)],
            [.. free.Select(p => p.Upper)]
        );
        var (model, values) = (Model(fit.Parameters), Complete(fit.Parameters));
        double? volError = _matrix is null ? null : RmsBp(_matrix.Errors(model));
        double? curveError = _zeros.Length == 0 ? null : RmsBp(CurveErrors(model));
        return new Calibration(
            model,
            [
                .. _parameters.Zip(values, (p, value) =>
                    new ModelParameter(
                        p.Name,
                        value,
                        null,
                        p.Given is null ? (p.ShapesVols ? volError : curveError) : null
                    )
                ),
            ],
            [.. FitWarnings(fit, volError, curveError)]
        );
    }

    private IEnumerable<Notice> FitWarnings(LeastSquaresFit fit, double? volError, double? curveError)
    {
        if (!fit.Converged)
        {
            yield return new Notice(
                WarningCode.ModelFitUnfinished,
                "the search for the model's parameters stopped before it converged"
            );
        }
        if (volError > _given.ToleranceBp)
        {
            yield return new Notice(
                WarningCode.ModelFitPoor,
                $"constant parameters miss the ATM vols by {volError:0.0} bp, root mean square"
            );
        }
        if (curveError > _given.ToleranceBp)
        {
            yield return new Notice(
                WarningCode.ModelFitPoor,
                $"the model's own curve misses the zero rates by {curveError:0.0} bp, root mean square"
            );
        }

        foreach (var (p, value) in Free.Zip(fit.Parameters))
        {
            if (Math.Min(value - p.Lower, p.Upper - value) < 1e-5 * (p.Upper - p.Lower))
            {
                yield return new Notice(
                    WarningCode.ModelParameterAtBound,
                    $"{p.Name} is {value:0.#####}, at an end of its range from {p.Lower} to {p.Upper}"
                );
            }
        }

        if (
            _zeros.Length > 0
            && _market.Rates.ForwardCurve.OrNull is { } forward
            && RmsBp(Array.ConvertAll(_zeros, zero => forward.ZeroRate(zero.Date) - zero.Rate)) is > 0.5 and var basis
        )
        {
            yield return new Notice(
                WarningCode.ModelIgnoresBasis,
                $"the model has one curve, fitted to the discount curve; {forward.Name} lies {basis:0.0} bp from that"
            );
        }
    }

    private void RefuseNegativeRates(DiscountCurve curve)
    {
        var (from, log) = (curve.Today, 0.0);
        foreach (var (date, time, rate) in _zeros)
        {
            if (((rate * time) - log) / from.YearsTo(date) is < -1e-12 and var forward)
            {
                throw new ValuationException(
                    $"CIR cannot be fitted to {curve.Name}: its rates are never negative, "
                        + $"but the curve's is {100 * forward:0.###}% from {from:O} to {date:O}"
                );
            }

            (from, log) = (date, rate * time);
        }
    }

    private void RefuseTooFewQuotes(Parameter[] free)
    {
        var (vols, pillars) = (_matrix?.Count ?? 0, _zeros.Length);
        if (vols + pillars < free.Length || pillars < free.Count(p => !p.ShapesVols) || _matrix?.Count == 0)
        {
            throw new ValuationException(
                $"{vols} ATM vols and {pillars} zero rates cannot fix {string.Join(", ", free.Select(p => p.Name))}"
            );
        }
    }

    private double[] Start(double meanReversion)
    {
        var (near, far) = _zeros.Length > 0 ? (_zeros[0].Rate, _zeros[^1].Rate) : (0, 0);
        var sigma =
            (_matrix?.MeanVol ?? 0) / (_given.Kind == ModelKind.Cir ? Math.Sqrt(Math.Max((near + far) / 2, 1e-3)) : 1);
        return
        [
            .. _parameters
                .Zip([meanReversion, sigma, far, near])
                .Where(pair => pair.First.Given is null)
                .Select(pair => Math.Clamp(pair.Second, pair.First.Lower + 1e-3, pair.First.Upper - 1e-3)),
        ];
    }

    private double[] Residuals(double[] free)
    {
        var model = Model(free);
        return [.. Weighted(_matrix?.Errors(model) ?? []), .. Weighted(CurveErrors(model))];
    }

    private double[] CurveErrors(ShortRateModel model) =>
        model is IEquilibriumModel own
            ? Array.ConvertAll(_zeros, zero => (-own.LogDiscount(zero.Time) / zero.Time) - zero.Rate)
            : [];

    private double[] Complete(double[] free)
    {
        var next = 0;
        return Array.ConvertAll(_parameters, p => p.Given ?? free[next++]);
    }

    private ShortRateModel Model(double[] free) => _given.Model(Complete(free));

    private sealed record Parameter(string Name, double? Given, double Lower, double Upper, bool ShapesVols);
}
