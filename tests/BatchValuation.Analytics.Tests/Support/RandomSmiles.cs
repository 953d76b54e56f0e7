using BatchValuation.Analytics.Smiles;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace BatchValuation.Analytics.Tests.Support;

/// <summary>Seeded noisy smiles, and a many-start MathNet fit to hold ours against.</summary>
internal static class RandomSmiles
{
    private static readonly (double Rho, double TotalNu)[] Starts =
    [
        (0, 0.5),
        (-0.7, 0.2),
        (0.7, 0.2),
        (-0.7, 1.2),
        (0.7, 1.2),
        (0.1, 2.5),
    ];

    /// <summary>
    /// One week to 30 years, forwards of -1% to 10%, 3 to 17 quotes, up to 3% of noise, and a wing missing from one in
    /// three.
    /// </summary>
    public static (Smile Smile, SabrSettings Settings, SabrParameters Made) Draw(int seed)
    {
        var random = new Random(seed);
        var formula = (SabrFormula)random.Next(3);
        var beta = formula == SabrFormula.Normal && random.Next(3) > 0 ? 0 : random.Next(5) / 4.0;
        var settings = new SabrSettings(formula, (SabrMethod)random.Next(2), beta, 0.04);
        var (expiry, forward, count) = (
            random.LogBetween(7 / 365.0, 30),
            random.Between(-0.01, 0.1),
            random.Next(3, 18)
        );
        var level = random.Between(0.002, Math.Min(0.012, (forward + 0.04) / Math.Sqrt(expiry)));
        var nu = Math.Min(random.Between(0.05, 1.3) / Math.Sqrt(expiry), 3);
        var made = new SabrParameters(
            level / Math.Pow(forward + 0.04, beta),
            beta,
            random.Between(-0.9, 0.9),
            nu,
            0.04
        );

        var below = random.Next(6) switch
        {
            0 => 0,
            1 => count - 1,
            _ => count / 2,
        };
        var (step, noise) = (
            random.Between(0.005, 0.02) / Math.Max(below, count - 1 - below),
            random.Next(5) == 0 ? 0 : random.LogBetween(0.001, 0.03)
        );
        var quotes = Enumerable
            .Range(-below, count)
            .Select(i => forward + (i * step))
            .Select(strike => new SmileQuote(
                strike,
                new Vol(
                    settings.Basis,
                    Sabr.Vol(formula, made, forward, strike, expiry) * (1 + (noise * random.Between(-1, 1)))
                )
            ));
        return (Smile.From(default, default, expiry, forward, quotes), settings, made);
    }

    /// <summary>Our RMSE less MathNet's best, in bp of the formula's own vol; infinite if our fit fails.</summary>
    public static double ShortfallBp(int seed)
    {
        var (smile, settings, made) = Draw(seed);
        var fit = SmileFit.Of(smile, settings);
        if (fit.Status != FitStatus.Fitted)
            return double.PositiveInfinity;
        var best = Starts
            .Select(start => (start.Rho, Nu: start.TotalNu / Math.Sqrt(smile.ExpiryYears)))
            .Append((made.Rho, made.Nu))
            .Min(start => MathNetRmseBp(smile, settings, start.Rho, start.Nu));
        return (1e4 * Math.Sqrt(fit.Quotes.Average(quote => quote.Error * quote.Error))) - best;
    }

    // The third parameter of a free fit is the log of the ATM vol, so that alpha is the smallest root, as the cube
    // needs it.
    private static double MathNetRmseBp(Smile smile, SabrSettings settings, double rho, double nu)
    {
        var (vectors, best) = (Vector<double>.Build, double.PositiveInfinity);
        var (atm, strikes) = (At(smile.Forward), Array.ConvertAll(smile.Quotes, quote => At(quote.Strike)));
        var zeros = vectors.Dense(strikes.Length);
        var objective = ObjectiveFunction.NonlinearModel((at, _) => Errors(at), zeros, zeros, accuracyOrder: 1);
        double[] start = settings.Method == SabrMethod.Free ? [Math.Asin(rho), nu, 0] : [Math.Asin(rho), nu];
        new LevenbergMarquardtMinimizer(
            gradientTolerance: 1e-7,
            stepTolerance: 1e-8,
            functionTolerance: 1e-10,
            maximumIterations: 100
        ).FindMinimum(objective, vectors.DenseOfArray(start));
        return best;

        SabrStrike At(double strike) =>
            new(settings.Formula, settings.Beta, settings.Shift, smile.Forward, strike, smile.ExpiryYears);

        Vector<double> Errors(Vector<double> at)
        {
            var (r, n) = (0.9999 * Math.Sin(at[0]), at[1]);
            var alpha = atm.AlphaFor(smile.AtmVol!.Value.Value * (at.Count > 2 ? Math.Exp(at[2]) : 1), r, n);
            var errors = vectors.Dense(strikes.Length, i =>
                1e4 * (strikes[i].Vol(alpha, r, n) - smile.Quotes[i].Vol.Value) is var e && double.IsFinite(e) ? e : 1e8
            );
            best = Math.Min(best, Math.Sqrt(errors.DotProduct(errors) / strikes.Length));
            return errors;
        }
    }
}
