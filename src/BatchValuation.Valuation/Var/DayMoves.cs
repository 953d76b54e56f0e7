using System.Collections.Concurrent;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Markets;
using Levels = System.Collections.Generic.Dictionary<string, BatchValuation.Valuation.Var.Level>;

namespace BatchValuation.Valuation.Var;

/// <summary>One past day's changes. A quote without a change of its own takes its neighbours'.</summary>
/// <param name="moves">The changes of the quotes that both days of the pair have.</param>
internal sealed class DayMoves(DateOnly date, Dictionary<QuoteFamily, Levels> moves)
{
    private readonly ConcurrentDictionary<QuoteFamily, (double Years, double Shift)[]> _byMaturity = new();

    public DateOnly Date => date;

    /// <summary>The earlier day of each family's pair.</summary>
    public Dictionary<QuoteFamily, DateOnly> Since { get; private init; } = [];

    public bool IsEmpty => moves.Count == 0;

    public static DayMoves From(
        Dictionary<QuoteFamily, Levels> before,
        Dictionary<QuoteFamily, Levels> now,
        DateOnly date
    ) =>
        new(
            date,
            now.Select(family => (family.Key, Moves: Changes(before.GetValueOrDefault(family.Key, []), family.Value)))
                .Where(family => family.Moves.Count > 0)
                .ToDictionary()
        );

    public bool Has(QuoteFamily family) => moves.ContainsKey(family);

    /// <summary>How many of its quotes have a change of their own.</summary>
    public int Count(QuoteFamily family) => moves.GetValueOrDefault(family)?.Count ?? 0;

    /// <summary>The change at the nearest node; null if the cube has no change.</summary>
    public double? OfSwaption(string index, Tenor expiry, Tenor tenor)
    {
        if (!moves.TryGetValue(QuoteFamily.OfSwaptions(index), out var cube))
            return null;

        return cube.TryGetValue(DayLevels.Key(expiry, tenor), out var own)
            ? own.Value
            : cube.Values.MinBy(move => (Distance(move), move.Years, move.Tenor)).Value;

        double Distance(Level node) =>
            Math.Abs(Math.Log(node.Years / expiry.Years)) + Math.Abs(Math.Log(node.Tenor / tenor.Years));
    }

    /// <summary>
    /// The ATM cap's change, or else the mean change of the strikes; null if the surface has no change.
    /// </summary>
    public double? OfCap(string index, Tenor maturity) => At(QuoteFamily.OfCaps(index), maturity.Years);

    /// <summary>A curve quote's change; zero if its curve has none.</summary>
    public double OfRate(CurveQuote quote)
    {
        // A contract or a date was further off then, so it takes the move at its present distance.
        var rolls = quote.Tenor.From is not null || quote.Tenor.Date is not null;
        return
            !rolls
            && moves.TryGetValue(QuoteFamily.Of(quote), out var curve)
            && curve.TryGetValue(DayLevels.Key(quote), out var own)
            ? own.Value
            : At(QuoteFamily.Of(quote), quote.Date.YearsTo(quote.End())) ?? 0;
    }

    /// <summary>The same without those families.</summary>
    public DayMoves Without(Func<QuoteFamily, bool> drops) =>
        new(date, moves.Where(family => !drops(family.Key)).ToDictionary());

    public DayMoves Starting(Dictionary<QuoteFamily, DateOnly> since) => new(date, moves) { Since = new(since) };

    public bool IsUnchanged(QuoteFamily family) => moves[family].Values.All(move => move.Value == 0);

    private static Levels Changes(Levels before, Levels now)
    {
        Levels changes = [];
        foreach (var (key, level) in now)
        {
            if ((before.TryGetValue(key, out var own) ? own.Value : AtSameDistance(level, before)) is { } earlier)
                changes[key] = level with { Value = level.Value - earlier };
        }

        return changes;
    }

    // A vendor's curve gives its points for other dates every day.
    private static double? AtSameDistance(Level level, Levels before)
    {
        if (level.DatedPoint is null)
            return null;

        (double, double)[] alike =
        [
            .. before
                .Values.Where(other => other.DatedPoint == level.DatedPoint)
                .Select(other => (other.Years, other.Value))
                .Order(),
        ];
        return alike.Length == 0 ? null : QuoteShocks.Between(alike, level.Years);
    }

    // A cap's level has Tenor 0 at the money and 1 at a fixed strike, so the ATM cap is preferred.
    private static (double Years, double Shift)[] ByMaturity(Levels levels) =>
        [
            .. levels
                .Values.GroupBy(move => move.Years)
                .Select(row =>
                    (row.Key, row.GroupBy(move => move.Tenor).MinBy(kind => kind.Key)!.Average(move => move.Value))
                )
                .Order(),
        ];

    /// <summary>The change at a maturity, interpolated; null if the family has no change.</summary>
    public double? At(QuoteFamily family, double years) =>
        moves.TryGetValue(family, out var levels)
            ? QuoteShocks.Between(_byMaturity.GetOrAdd(family, static (_, own) => ByMaturity(own), levels), years)
            : null;
}
