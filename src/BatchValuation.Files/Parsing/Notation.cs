namespace BatchValuation.Files.Parsing;

/// <summary>
/// How one sheet writes dates and numbers. Its other cells are searched only when a cell cannot speak for itself.
/// </summary>
internal sealed class Notation(Sheet sheet, ImportOptions options)
{
    // The mark shows in nearly every row, so a sample is enough. The order may show only once a month.
    private readonly Lazy<DecimalMark[]> _marks = new(() => Proven(sheet.Lines.Take(5000), Numbers.MarkOf));
    private readonly Lazy<DateOrder[]> _orders = new(() => Proven(sheet.Lines, Dates.OrderOf));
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
            var settled = _orders.Value is [var proven] ? proven : options.DateOrder ?? UsualOrder;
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

    private static T[] Proven<T>(IEnumerable<Line> lines, Func<string, T?> proof)
        where T : struct => [.. lines.SelectMany(line => line.Cells).Select(proof).OfType<T>().Distinct()];

    private DecimalMark? Mark() => _marks.Value is [var proven] ? proven : options.DecimalMark;
}
