using System.Text.Json;
using System.Text.Json.Serialization;

namespace BatchValuation.Host.Web.Views;

/// <summary>Series differ in shape as well as in colour.</summary>
internal enum Mark
{
    Line,
    Dashed,
    Points,
    Crosses,
    Bars,
}

/// <param name="X">A number, a date or a name; the first point's decides the axis.</param>
internal sealed record Point(object X, double? Y);

internal sealed record Series(string Name, Mark Mark, List<Point> Points)
{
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
