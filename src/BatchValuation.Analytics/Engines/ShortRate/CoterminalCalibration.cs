using BatchValuation.Analytics.Engines.ShortRate.Methods;
using BatchValuation.Analytics.Engines.ShortRate.Models;
using BatchValuation.Analytics.Engines.Vanilla;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Numerics;
using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Engines.ShortRate;

/// <summary>
/// Fits Hull-White's volatility, a piece per exercise date, to the prices that the SABR cube gives a trade's own
/// Europeans.
/// </summary>
/// <remarks>
/// A European depends on the state's variance at its expiry and on no other, so each is a root search of its own.
/// </remarks>
internal static class CoterminalCalibration
{
    private const double ToleranceBp = 0.01;

    /// <param name="coterminals">At least one, and all after today.</param>
    public static Calibration Fit(double meanReversion, Swaption swaption, List<Coterminal> coterminals, Market market)
    {
        // A missing cube must fail as such, and not as the first co-terminal.
        _ = market.Swaptions.Value;
        var sigmas = new double[coterminals.Count];
        var (time, variance) = (0.0, 0.0);
        List<ModelParameter> parameters = [];
        List<Notice> notices = [];
        for (var k = 0; k < sigmas.Length; k++)
        {
            var (exercise, flows, _) = coterminals[k];
            try
            {
                var alone = swaption with { Exercises = [exercise] };
                var (option, annuity) = VanillaEngine.ToOptionOnForward(alone, market.Rates);
                var target = VanillaEngine
                    .SabrVol(swaption, exercise, option, market)
                    .In(VolBasis.Normal, option.Forward, option.Strike, option.Expiry);
                var european = new European(
                    meanReversion,
                    flows.PresentValue > 0 ? flows.Opposite() : flows,
                    option,
                    annuity
                );

                var length = flows.Expiry - time;
                var inherited = variance * Math.Exp(-2 * meanReversion * length);
                (time, variance) = (flows.Expiry, Math.Max(european.VarianceFor(target), inherited));
                sigmas[k] = Math.Sqrt((variance - inherited) / ExponentialDecay.Integral(2 * meanReversion, length));

                var error = 1e4 * (european.NormalVol(Math.Sqrt(variance)) - target);
                parameters.Add(
                    new ModelParameter(ShortRateParameters.SigmaName, sigmas[k], exercise.Date, Math.Abs(error))
                );
                if (!(Math.Abs(error) <= ToleranceBp))
                {
                    var cause = sigmas[k] == 0 ? "even with no volatility since the date before" : "at the nearest fit";
                    notices.Add(
                        new Notice(
                            WarningCode.CoterminalMissed,
                            $"the co-terminal that expires on {exercise.Date:O} "
                                + $"is {error:0.00} bp off its vol of {1e4 * target:0.00} bp, {cause}"
                        )
                        {
                            Doubt = Math.Abs(error) / 1e4 / sigmas.Length,
                        }
                    );
                }
            }
            catch (ValuationException e)
            {
                throw new ValuationException(
                    e.Failure.Prefixed($"the co-terminal that expires on {exercise.Date:O} cannot be calibrated: ")
                );
            }
        }

        return new Calibration(
            new HullWhite(meanReversion, [.. coterminals.SkipLast(1).Select(c => c.Flows.Expiry)], sigmas),
            parameters,
            notices
        );
    }

    // Taken out of the money, where the price is all time value.
    private sealed class European(double meanReversion, CashFlows flows, OptionPoint option, double annuity)
    {
        // The bonds' slopes do not depend on the variance, so only their levels are worked out again.
        private readonly ExponentialSum _payoff = new GaussianLaw(meanReversion, option.Expiry, default).Value(flows);

        public double VarianceFor(double vol)
        {
            if (!(vol > 0))
                throw new ValuationException($"the cube gives it a vol of {vol}");

            // The vol is nearly proportional to the state's deviation.
            var guess = vol * Math.Sqrt(option.Expiry);
            guess *= NormalVol(guess) is > 0 and var first ? vol / first : 1;
            for (var width = 1.01; width < 1000; width *= width)
            {
                if (Roots.Between(Miss, guess / width, guess * width) is { } deviation)
                    return deviation * deviation;
            }

            throw new ValuationException($"no Hull-White volatility gives its vol of {1e4 * vol:0.00} bp");

            // Below this the search would chase rounding.
            double Miss(double deviation) =>
                (NormalVol(deviation) / vol) - 1 is var miss && Math.Abs(miss) < 1e-12 ? 0 : miss;
        }

        public double NormalVol(double deviation)
        {
            var law = new GaussianLaw(meanReversion, option.Expiry, new GaussianMoments(deviation * deviation, 0, 0));
            for (var j = 0; j < _payoff.Levels.Length; j++)
                _payoff.Levels[j] = law.Level(_payoff.Slopes[j]);

            var price = Jamshidian.European(law, flows, _payoff) / annuity;
            if (price > 1e-250)
            {
                return Bachelier.ImpliedDeviation(option.Forward, option.Strike, Math.Log(price))
                    / Math.Sqrt(option.Expiry);
            }

            // The price underflows days before an expiry far from the money. There, equal vols put the strike equally
            // many deviations away.
            return Jamshidian.Boundary(law, _payoff) is { } boundary
                ? Math.Abs((option.Forward - option.Strike) * deviation / boundary) / Math.Sqrt(option.Expiry)
                : double.NaN;
        }
    }
}
