using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Bootstrapping;

/// <summary>Resolves the dates of curve quotes.</summary>
internal static class CurveInstruments
{
    public static string Spelled(this CurveInstrumentType type) =>
        type.ToString().ToLowerInvariant().Replace("future", "future-");

    /// <summary>Any but a basis swap.</summary>
    /// <param name="convention">Asked for only by par instruments.</param>
    public static CurveInstrument Create(
        CurveInstrumentType type,
        CurveTerm term,
        double quote,
        DateOnly today,
        Func<ParConvention> convention
    )
    {
        if (term.Misfit(type) is { } misfit)
            throw new ValuationException($"'{term}' does not suit the instrument: {misfit}");
        if (type is CurveInstrumentType.Zero or CurveInstrumentType.Discount)
            return new PointQuote(type, term, quote, term.End(today), today);

        var par = convention();
        if (term.IsMonth)
            return Futures.Create(type, term, quote, today, par);
        if (type is CurveInstrumentType.Swap or CurveInstrumentType.Ois)
        {
            var swap = new Swap(SwapTerms(par.Index, term, today), Direction.Payer, quote);
            return new SwapQuote(type, term, quote, swap, par) { HasFixed = swap.Floating.Periods[^1].End <= today };
        }

        var (start, end) = term.Short is { } name ? OneDay(par.Index, name, today) : Deposit(par.Index, term, today);
        return new SimpleRateQuote(type, term, quote, start, end, par.Index.Floating.DayCount.YearFraction(start, end));
    }

    public static LegTerms SwapTerms(RateIndex index, CurveTerm term, DateOnly today)
    {
        if (term is { From: { } from, Date: { } to })
            return new LegTerms(index, from, to);

        var spot = index.Spot(today);
        var terms = new LegTerms(index, spot, EndFrom(index, term, spot));
        return KeepsMonthEnds(index, term, spot)
            ? terms with
            {
                Overrides = ConventionOverrides.None with { Roll = RollDay.Eom },
            }
            : terms;
    }

    private static (DateOnly Start, DateOnly End) OneDay(RateIndex index, ShortDate name, DateOnly today)
    {
        var start = name switch
        {
            ShortDate.ON => today,
            ShortDate.TN => index.Calendar.Advance(today, 1),
            _ => index.Spot(today),
        };
        return (start, index.Calendar.Advance(start, 1));
    }

    private static (DateOnly Start, DateOnly End) Deposit(RateIndex index, CurveTerm term, DateOnly today)
    {
        var spot = index.Spot(today);
        var start = term.Start is { Months: > 0 } wait ? Rolled(index, term, spot, wait.After(spot)) : spot;
        return (
            index.PaymentCalendar.ModifiedFollowing(start),
            index.PaymentCalendar.ModifiedFollowing(EndFrom(index, term, spot))
        );
    }

    private static DateOnly EndFrom(RateIndex index, CurveTerm term, DateOnly spot)
    {
        var calendar = index.PaymentCalendar;
        var (start, end) = (
            calendar.ModifiedFollowing(term.Start?.After(spot) ?? spot),
            Rolled(index, term, spot, term.End(spot))
        );
        if (calendar.ModifiedFollowing(end) > start)
            return end;

        // A quote over a month's last weekend would be rolled back onto its own start.
        return end > start
            ? calendar.Following(end)
            : throw new ValuationException($"{term} does not end after spot, {spot:O}");
    }

    private static DateOnly Rolled(RateIndex index, CurveTerm term, DateOnly spot, DateOnly date) =>
        KeepsMonthEnds(index, term, spot) ? ScheduleRule.MonthEnd(date) : date;

    private static bool KeepsMonthEnds(RateIndex index, CurveTerm term, DateOnly spot) =>
        index.EndOfMonth
        && term.Length is { Months: > 0, Days: 0 }
        && index.PaymentCalendar.Advance(spot, 1).Month != spot.Month;
}
