using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Valuation.Checks;

/// <param name="Expected">What the rate would be if the doubt were right.</param>
internal sealed record SlippedRate(FxRate Quote, double Expected, string Finding);

/// <summary>Sets a day's FX rates against the days before, and against each other.</summary>
/// <param name="mostMove">As a share of the rate.</param>
internal sealed class FxScreening(IReadOnlyList<FxRate> today, IReadOnlyList<FxRate> earlier, double mostMove)
{
    private const int DaysUnchanged = 3;

    // Fixings of one day that are taken hours apart can differ by this much.
    private const double CrossTolerance = 0.01;

    // About what a major rate moves in a day.
    private const double UsualMove = 0.005;

    public IEnumerable<SlippedRate> Slips()
    {
        var overTime = today.Select(quote => Jump(quote) ?? Unchanged(quote)).OfType<SlippedRate>().ToList();
        var named = overTime.Select(slip => slip.Quote).ToHashSet();
        return
        [
            .. overTime,
            .. today.Except(named).Select(quote => AgainstCrosses(quote, named)).OfType<SlippedRate>(),
        ];
    }

    private static double Move(double rate, double from) => Math.Abs(Math.Log(rate / from));

    private static double? Price(FxRate quote, string from, string to) =>
        quote.Pair == from + to ? quote.Rate
        : quote.Pair == to + from ? 1 / quote.Rate
        : null;

    // The latest first, whichever way round it was quoted. Some feeds repeat Friday's rate over the weekend.
    private List<(DateOnly Date, double Rate)> History(FxRate quote) =>
        [
            .. from old in earlier
            where old.Date.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday)
            let rate = Price(old, quote.Pair[..3], quote.Pair[3..])
            where rate is not null
            orderby old.Date descending, old.Pair != quote.Pair
            group (old.Date, rate!.Value) by old.Date into day
            select day.First(),
        ];

    private SlippedRate? Jump(FxRate quote)
    {
        var history = History(quote);
        if (history is not [var (since, last), ..] || Math.Abs((quote.Rate / last) - 1) <= mostMove)
            return null;

        var moved =
            $"its rate of {quote.Rate:G6} is {100 * ((quote.Rate / last) - 1):+0.#;-0.#}% from the {last:G6} of {since:O}";
        var agreeing = history.Skip(1).Count(day => Move(quote.Rate, day.Rate) <= mostMove);
        var cause =
            2 * agreeing > history.Count - 1 ? ", which was probably the wrong one"
            : Move(1 / quote.Rate, last) <= mostMove ? $", and is probably inverted: {1 / quote.Rate:G6} would fit"
            : "; check it against its source";
        return new SlippedRate(quote, last, moved + cause);
    }

    private SlippedRate? Unchanged(FxRate quote) =>
        History(quote).TakeWhile(day => day.Rate == quote.Rate).Count() >= DaysUnchanged - 1
            ? new SlippedRate(
                quote,
                quote.Rate * (1 + UsualMove),
                $"its rate has been {quote.Rate:G6} for {DaysUnchanged} days or more, so its feed may be stuck"
            )
            : null;

    // Of the rates in a triangle that does not close, the one that has moved most is blamed.
    private SlippedRate? AgainstCrosses(FxRate quote, HashSet<FxRate> named)
    {
        var (from, to) = (quote.Pair[..3], quote.Pair[3..]);
        foreach (var (rate, legs) in Crosses(from, to).Where(cross => !cross.Legs.Contains(quote)))
        {
            var isBlamed = !legs.Any(named.Contains) && !legs.Any(leg => LastMove(leg) > LastMove(quote));
            if (!isBlamed || Move(quote.Rate, rate) <= CrossTolerance)
                continue;

            var inverted = Move(1 / quote.Rate, rate) <= CrossTolerance ? ", so it is probably inverted" : "";
            var others = string.Join(" and ", legs.Select(leg => leg.Pair));
            return new SlippedRate(
                quote,
                rate,
                $"its rate of {quote.Rate:G6} disagrees with the {rate:G6} from {others}{inverted}"
            );
        }

        return null;
    }

    private double? LastMove(FxRate quote) => History(quote) is [var last, ..] ? Move(quote.Rate, last.Rate) : null;

    private IEnumerable<(double Rate, FxRate[] Legs)> Crosses(string from, string to)
    {
        foreach (var first in today.Where(quote => quote.Pair[..3] == from || quote.Pair[3..] == from))
        {
            var via = first.Pair[..3] == from ? first.Pair[3..] : first.Pair[..3];
            var toVia = Price(first, from, via)!.Value;
            if (via == to)
                yield return (toVia, [first]);

            foreach (var second in today)
            {
                if (Price(second, via, to) is { } onward)
                    yield return (toVia * onward, [first, second]);
            }
        }
    }
}
