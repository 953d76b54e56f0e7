using System.Text.Json;
using System.Text.Json.Serialization;
using BatchValuation.Storage.Reports;

namespace BatchValuation.Host.Web.Views;

/// <summary>Series differ in shape as well as in colour.</summary>
internal enum Mark
{
    Line,
    Dashed,
    Points,
    Crosses,
    Bars,

    /// <summary>Bars that each start at their <see cref="Point.From"/>, or at zero for a total.</summary>
    Steps,
}

/// <param name="X">A number, a date or a name. The first point determines the type of the axis.</param>
internal sealed record Point(
    object X,
    double? Y,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? From = null
);

internal sealed record Series(string Name, Mark Mark, List<Point> Points)
{
    /// <summary>A line that breaks at each weekday without an item.</summary>
    /// <param name="items">By rising date; at least one.</param>
    public static Series Daily<T>(string name, IReadOnlyList<T> items, Func<T, DateOnly> date, Func<T, double?> y)
    {
        var (known, first) = (items.ToDictionary(date, y), date(items[0]));
        var days = Enumerable
            .Range(0, date(items[^1]).DayNumber - first.DayNumber + 1)
            .Select(first.AddDays)
            .Where(day => known.ContainsKey(day) || day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday));
        return Of(name, Mark.Line, days, day => day, known.GetValueOrDefault);
    }

    public static Series Waterfall(IEnumerable<PnlCause> lines)
    {
        var (points, level) = (new List<Point>(), 0.0);
        foreach (var line in lines)
        {
            points.Add(
                line.IsTotal
                    ? new Point(line.Name, line.Day)
                    : new Point(line.Name, From: level, Y: level += line.Day ?? 0)
            );
        }

        return new("P&L", Mark.Steps, points);
    }

    /// <summary>Counts in √n bins of equal width, each labelled with its midpoint.</summary>
    public static Series Histogram(string name, IReadOnlyList<double> amounts)
    {
        var (lowest, ranges) = (amounts.Min(), (int)Math.Ceiling(Math.Sqrt(amounts.Count)));
        var width = (amounts.Max() - lowest) / ranges;
        var counts = amounts
            .CountBy(amount => width > 0 ? Math.Min((int)((amount - lowest) / width), ranges - 1) : 0)
            .ToDictionary();
        return Of(
            name,
            Mark.Bars,
            Enumerable.Range(0, width > 0 ? ranges : 1),
            i => PageFormat.Number(lowest + ((i + 0.5) * width)),
            i => counts.GetValueOrDefault(i)
        );
    }

    public static Series Of<T>(string name, Mark mark, IEnumerable<T> items, Func<T, object> x, Func<T, double?> y) =>
        new(name, mark, [.. items.Select(i => new Point(x(i), y(i)))]);
}

/// <summary>What site.js hands to Chart.js. Both axis titles carry their unit.</summary>
internal sealed record Chart(string Title, string X, string Y, params Series[] Series)
{
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    public bool HasDates => Series.Any(series => series.Points is [{ X: DateOnly }, ..]);

    public string ToJson() =>
        JsonSerializer.Serialize(
            this with
            {
                Series = Array.FindAll(Series, series => series.Points.Count > 0),
            },
            Options
        );
}
