using BatchValuation.Analytics.Legs;

namespace BatchValuation.Valuation.Trades;

/// <summary>A leg as consecutive parts, each with constant terms.</summary>
internal static class LegParts
{
    /// <summary>Applies a rate that may change from some periods on, and cuts the parts where it does.</summary>
    /// <param name="parts">It may overwrite them.</param>
    /// <param name="first">Null for a rate that the trade does not have.</param>
    /// <param name="what">The rate's name, for messages.</param>
    public static Leg[] Stepped(
        this Leg[] parts,
        double? first,
        RateSchedule? changes,
        string what,
        Func<Leg, double, Leg> apply
    )
    {
        if (first is not { } rate)
            return parts;

        if (changes is not { } schedule)
        {
            foreach (ref var part in parts.AsSpan())
                part = apply(part, rate);

            return parts;
        }

        Leg[] byPeriod = [.. parts.SelectMany(leg => leg.Periods.Select(period => leg with { Periods = [period] }))];
        var starts = Array.ConvertAll(byPeriod, leg => leg.Periods[0].Start);
        var rates = Enumerable.Repeat(rate, starts.Length).ToArray();
        foreach (var (from, value) in schedule.Changes())
            rates.AsSpan(PeriodBuilder.Place(starts, from, what)).Fill(value);

        return byPeriod.Zip(rates, apply).Joined();
    }

    /// <summary>Joins neighbouring parts that differ in nothing but their periods.</summary>
    public static Leg[] Joined(this IEnumerable<Leg> parts)
    {
        List<Leg> joined = [];
        foreach (var part in parts)
        {
            if (joined is [.., var last] && part with { Periods = last.Periods } == last)
                joined[^1] = last with { Periods = [.. last.Periods, .. part.Periods] };
            else
                joined.Add(part);
        }

        return [.. joined];
    }
}
