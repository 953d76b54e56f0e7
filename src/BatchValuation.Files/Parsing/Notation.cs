namespace BatchValuation.Files.Parsing;

/// <summary>
/// A sheet's date order and decimal mark. They are inferred from the other cells only when a cell is ambiguous.
/// </summary>
internal sealed class Notation(Sheet sheet, ImportOptions options)
{
    // A sample of rows reveals the decimal mark. The date order needs a day above 12, so all rows are searched.
    private readonly Lazy<DecimalMark[]> _marks = new(() => Detect(sheet.Lines.Take(5000), Numbers.MarkOf));
    private readonly Lazy<DateOrder[]> _orders = new(() => Detect(sheet.Lines, Dates.OrderOf));
    private (string Text, DateOnly Date)? _last;

    /// <summary>The order that the file's format prescribes.</summary>
    public DateOrder? UsualOrder { get; set; }

    /// <param name="ambiguity">Why the text cannot be read, if it is a date at all.</param>
    public DateOnly? Date(string text, out string? ambiguity)
    {
        ambiguity = null;
        if (_last is var (known, date) && known == text)
            return date;
        var order = DateOrder.DayFirst;
        if (Dates.NeedsOrder(text) && Dates.IsDate(text))
        {
            var settled = _orders.Value is [var detected] ? detected : options.DateOrder ?? UsualOrder;
            if (_orders.Value.Length > 1)
            {
                ambiguity =
                    $"'{text}' cannot be trusted, as the file has dates with the day first and others with the month "
                    + "first";
            }
            else if (
                settled is null
                && Dates.Parse(text, DateOrder.DayFirst) != Dates.Parse(text, DateOrder.MonthFirst)
            )
            {
                ambiguity =
                    $"day and month cannot be told apart in '{text}'; pass --date-order day-first or month-first";
            }
            order = settled ?? order;
        }

        var parsed = ambiguity is null ? Dates.Parse(text, order) : null;
        _last = parsed is null ? _last : (text, parsed.Value);
        return parsed;
    }

    /// <summary>
    /// A rate or a vol. It never runs into thousands, so a lone mark is the decimal one unless the file shows
    /// otherwise.
    /// </summary>
    public double? Number(string text, Unit unit) =>
        Numbers.Parse(text, unit, Numbers.IsAmbiguous(text) ? Mark() : null);

    public double? Amount(string text, out string? ambiguity)
    {
        // Where the comma is the decimal mark, programs separate cells by something else.
        var isAmbiguous = Numbers.IsAmbiguous(text);
        var mark = !isAmbiguous
            ? null
            : Mark() ?? (sheet.Delimiter == ',' && _marks.Value.Length == 0 ? DecimalMark.Point : null);
        ambiguity =
            isAmbiguous && mark is null
                ? $"'{text}' may have decimals or thousands; pass --decimal-mark point or comma"
                : null;
        return ambiguity is null ? Numbers.Parse(text, Unit.Decimal, mark) : null;
    }

    private static T[] Detect<T>(IEnumerable<Line> lines, Func<string, T?> detect)
        where T : struct => [.. lines.SelectMany(line => line.Cells).Select(detect).OfType<T>().Distinct()];

    private DecimalMark? Mark() => _marks.Value is [var detected] ? detected : options.DecimalMark;
}
