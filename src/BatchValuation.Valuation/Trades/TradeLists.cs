using System.Globalization;
using BatchValuation.Analytics;
using BatchValuation.Analytics.Legs;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Valuation.Trades;

/// <summary>
/// Dates as the tables hold them: <c>2026-02-25 2027-02-25</c>. As text, equal lists make equal rows.
/// </summary>
internal readonly record struct DateList(string Text)
{
    public static DateList Of(IEnumerable<DateOnly> dates) =>
        new(string.Join(' ', dates.Select(date => date.ToString("O"))));

    /// <exception cref="ValuationException">
    /// The text, which may come from plain SQL, is not a rising list of dates.
    /// </exception>
    public DateOnly[] Dates()
    {
        var dates = Array.ConvertAll(Text.Split(' '), text =>
            DateOnly.TryParseExact(text, "yyyy-MM-dd", out var date)
                ? date
                : throw new ValuationException($"'{text}' is not a date")
        );
        for (var i = 1; i < dates.Length; i++)
        {
            if (dates[i] <= dates[i - 1])
                throw new ValuationException($"the dates must rise, but {dates[i]:O} follows {dates[i - 1]:O}");
        }

        return dates;
    }

    public override string ToString() => Text;
}

/// <summary>Changes of notional as the tables hold them: <c>2027-03-01=900000 2028-03-01=800000</c>.</summary>
internal readonly record struct NotionalSchedule(string Text)
{
    public static NotionalSchedule Of(IEnumerable<NotionalChange> changes) =>
        new(string.Join(' ', changes.Select(c => $"{c.From:O}={c.Amount}")));

    /// <exception cref="ValuationException">The text is not such a list.</exception>
    public NotionalChange[] Changes() =>
        [
            .. DatedValues
                .Parse(Text, InputLimits.Amount with { Lowest = 0 }, "a notional of zero or more")
                .Select(change => new NotionalChange(change.From, change.Value)),
        ];

    public override string ToString() => Text;
}

/// <summary>Changes of a rate, in decimals: <c>2027-03-01=0.025</c>.</summary>
internal readonly record struct RateSchedule(string Text)
{
    public static RateSchedule Of(IEnumerable<(DateOnly From, double Value)> changes) =>
        new(string.Join(' ', changes.Select(c => $"{c.From:O}={c.Value}")));

    /// <exception cref="ValuationException">The text is not such a list.</exception>
    public (DateOnly From, double Value)[] Changes() =>
        DatedValues.Parse(Text, InputLimits.BareRate, "a rate in decimals, such as 0.025");

    public override string ToString() => Text;
}

internal static class DatedValues
{
    public static (DateOnly From, double Value)[] Parse(string text, Bounds bounds, string expected)
    {
        var pairs = Array.ConvertAll(text.Split(' '), pair => pair.Split('=', 2));
        var dates = new DateList(string.Join(' ', pairs.Select(pair => pair[0]))).Dates();
        return
        [
            .. pairs.Zip(dates, (pair, date) =>
                double.TryParse(pair[^1], NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                && bounds.Contains(value)
                    ? (date, value)
                    : throw new ValuationException($"'{pair[^1]}' is not {expected}")
            ),
        ];
    }
}
