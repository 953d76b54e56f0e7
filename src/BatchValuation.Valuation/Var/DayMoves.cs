using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Markets;

namespace BatchValuation.Valuation.Var;

/// <summary>Adds one past day's changes to today's quotes. A quote without a change of its own takes its neighbours'.</summary>
/// <param name="moves">Of the quotes that both days of the pair have.</param>
internal sealed class DayMoves(DateOnly date, Dictionary<Family, Dictionary<string, Level>> moves) : QuoteShocks
{
    public DateOnly Date => date;

    public bool Has(Family family) => moves.ContainsKey(family);

    protected override double RateShift(CurveQuote quote, DayMarkets markets)
    {
        if (!moves.TryGetValue(Family.Of(quote), out var curve))
            return 0;
        // A contract or a date was further off then, so it takes the move at its present distance.
        var rolls = quote.Tenor.From is not null || quote.Tenor.Date is not null;
        if (!rolls && curve.TryGetValue(DayLevels.Key(quote), out var own))
            return own.Value;
        return Between(
            [.. curve.Values.Select(move => (move.Years, move.Value)).Order()],
            quote.Date.YearsTo(quote.End())
        );
    }

    protected override double VolShift(SwaptionVol quote)
    {
        if (!moves.TryGetValue(Family.Of(quote), out var cube))
            return 0;
        return (
            cube.TryGetValue(DayLevels.Key(quote), out var own)
                ? own
                : cube.Values.MinBy(move =>
                    (
                        Math.Abs(Math.Log(move.Years / quote.Expiry.Years))
                            + Math.Abs(Math.Log(move.Tenor / quote.Tenor.Years)),
                        move.Years,
                        move.Tenor
                    )
                )
        ).Value;
    }

    // The ATM cap's move; without one, the mean move of the strikes.
    protected override double VolShift(CapVol quote)
    {
        if (!moves.TryGetValue(Family.Of(quote), out var caps))
            return 0;
        var byMaturity = caps
            .Values.GroupBy(move => move.Years)
            .Select(row =>
                (row.Key, row.GroupBy(move => move.Tenor).MinBy(kind => kind.Key)!.Average(move => move.Value))
            );
        return Between([.. byMaturity.Order()], quote.Maturity.Years);
    }
}
