using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Numerics;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Bootstrapping;

/// <summary>A curve and the instruments that made it, one for each pillar.</summary>
internal sealed record BootstrappedCurve(DiscountCurve Curve, CurveInstrument[] Instruments)
{
    /// <summary>The names of the curves that were solved with it, if any were, and its own.</summary>
    public string[] SolvedWith { get; init; } = [Curve.Name];
}

/// <summary>A curve's quotes, each with the pillar that it sets.</summary>
internal sealed record CurveRecipe(CurveHandle Handle, CurveShape Shape, CurveInstrument[] Instruments)
{
    public CurveInstrument[] Instruments { get; } =
    [.. Instruments.OrderBy(q => PillarOf(q, Shape)).ThenBy(q => q.Type)];

    public DateOnly[] Pillars => Array.ConvertAll(Instruments, q => PillarOf(q, Shape));

    /// <summary>Before the last meeting, a quote sets the rate up to the next one.</summary>
    public static DateOnly PillarOf(CurveInstrument quote, CurveShape shape) =>
        shape.Meetings.FirstOrDefault(meeting => meeting >= quote.End, quote.Pillar);
}

/// <summary>
/// Solves pillar by pillar, which is exact for a log-linear curve whose instruments do not look beyond their pillars. For any
/// other curve, that is the start from which all pillars are solved together.
/// </summary>
internal static class Bootstrap
{
    public const double Tolerance = 1e-12;

    // The forward rates between two pillars that the search allows, continuously compounded.
    private const double LowestForward = -1;
    private const double HighestForward = 3;

    public static BootstrappedCurve Build(string name, DateOnly today, IEnumerable<CurveInstrument> quotes) =>
        Build(today, new CurveRecipe(new CurveHandle(name), CurveShape.Steps, [.. quotes]))[0];

    /// <param name="recipes">Of one curve, or of curves that need each other. Their handles are left on the results.</param>
    public static BootstrappedCurve[] Build(DateOnly today, params CurveRecipe[] recipes)
    {
        foreach (var recipe in recipes.Where(_ => recipes.Length > 1))
            recipe.Handle.Curve = new DiscountCurve(recipe.Handle.Name, today, [today.AddYears(1)], [0]);
        foreach (var recipe in recipes)
            recipe.Handle.Curve = InOnePass(recipe, today);

        if (Missed(recipes) is not null)
        {
            JointSolver.Solve(recipes);
            if (Missed(recipes) is { } missed)
                throw CannotBeMet(missed);
        }
        return Array.ConvertAll(recipes, recipe => new BootstrappedCurve(recipe.Handle.Curve, recipe.Instruments)
        {
            SolvedWith = Array.ConvertAll(recipes, other => other.Handle.Name),
        });
    }

    private static CurveInstrument? Missed(CurveRecipe[] recipes) =>
        recipes
            .SelectMany(recipe =>
                recipe.Instruments.Select(q => (Quote: q, Error: Math.Abs(q.Implied(recipe.Handle.Curve) - q.Quote)))
            )
            .Where(miss => !(miss.Error <= Tolerance))
            .OrderByDescending(miss => miss.Error)
            .Select(miss => miss.Quote)
            .FirstOrDefault();

    private static DiscountCurve InOnePass(CurveRecipe recipe, DateOnly today)
    {
        var (name, instruments, pillars) = (recipe.Handle.Name, recipe.Instruments, recipe.Pillars);
        var logs = new double[pillars.Length];
        for (var i = 0; i < pillars.Length; i++)
        {
            if (pillars[i] <= today)
                throw new ValuationException($"the {instruments[i].Name} quote does not end after {today:O}");
            if (i > 0 && pillars[i] == pillars[i - 1])
            {
                throw new ValuationException(
                    $"the {instruments[i - 1].Name} and {instruments[i].Name} quotes share the pillar {pillars[i]:O}"
                );
            }
            logs[i] = instruments[i].LogDiscount ?? Solve(i);
            if (!double.IsFinite(logs[i]))
                throw CannotBeMet(instruments[i]);
        }

        return new DiscountCurve(name, today, pillars, logs, recipe.Shape);

        double Solve(int i)
        {
            var (before, from) = i == 0 ? (0, today) : (logs[i - 1], pillars[i - 1]);
            var (years, quote) = (from.YearsTo(pillars[i]), instruments[i].Quote);
            var forward = Roots.Between(Error, quote - 0.02, quote + 0.02)
                ?? Roots.Between(Error, LowestForward, HighestForward);
            return before - (years * (forward ?? throw CannotBeMet(instruments[i])));

            double Error(double rate)
            {
                logs[i] = before - (years * rate);
                return instruments[i]
                        .Implied(new DiscountCurve(name, today, pillars.AsSpan(0, i + 1), logs.AsSpan(0, i + 1)))
                    - quote;
            }
        }
    }

    private static ValuationException CannotBeMet(CurveInstrument instrument) =>
        new($"the {instrument.Name} quote of {instrument.Quote} cannot be met by any discount factor");
}
