using BatchValuation.Analytics.Time;
using BatchValuation.Storage.Access;
using BatchValuation.Storage.Reports;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Host.Web.Http;

/// <summary>
/// Parses query and form values. An empty value is null, and an invalid one is refused with the parameter's name.
/// </summary>
internal static class QueryValues
{
    /// <summary>The <c>id</c> route value.</summary>
    public static long Id(this HttpRequest request) => long.Parse((string)request.RouteValues["id"]!);

    public static string? Text(string? text) => string.IsNullOrWhiteSpace(text) ? null : text.Trim();

    public static T? Choice<T>(string? text, string name)
        where T : struct, Enum =>
        Parse(text, name, EnumNames.Find<T>, $"one of {string.Join(", ", EnumNames.All<T>())}");

    public static int? Number(string? text, string name) =>
        Parse<int>(text, name, t => int.TryParse(t, out var n) ? n : null, "a whole number");

    public static DateOnly? Date(string? text, string name) =>
        Parse<DateOnly>(
            text,
            name,
            t => DateOnly.TryParseExact(t, "yyyy-MM-dd", out var date) && BusinessCalendar.Covers(date) ? date : null,
            "a date such as 2020-01-16, from 1980 to 2199"
        );

    public static DateOnly RequiredDate(string? text, string name) => Date(text, name) ?? throw Missing(name);

    public static NodeKey Node(string? index, string? kind, string? expiry, string? tenor) =>
        new(
            Text(index) ?? throw Missing(nameof(index)),
            Choice<SmileKind>(kind, nameof(kind)) ?? SmileKind.Swaption,
            RequiredTenor(expiry, nameof(expiry)),
            RequiredTenor(tenor, nameof(tenor))
        );

    public static BookQuery Book(IQueryCollection query, BookScope usual) =>
        new(
            Text(query["search"]),
            Text(query["book"]),
            Text(query["currency"]),
            Flag(query["failed"], "failed"),
            Choice<BookSort>(query["sort"], "sort") ?? BookSort.Trade,
            Flag(query["descending"], "descending")
        )
        {
            Scope = Choice<BookScope>(query["show"], "show") ?? usual,
            Type = Choice<TradeType>(query["type"], "type"),
            Counterparty = Text(query["counterparty"]),
        };

    public static bool Flag(string? text, string name) =>
        Parse<bool>(text, name, t => bool.TryParse(t, out var flag) ? flag : null, "true or false") ?? false;

    public static PageRequest Page(this HttpRequest request) => new(Number(request.Query["page"], "page"), null);

    private static Tenor RequiredTenor(string? text, string name) =>
        Parse<Tenor>(text, name, t => Tenor.TryParse(t, out var tenor) ? tenor : null, "a tenor such as 5Y")
        ?? throw Missing(name);

    private static RefusedException Missing(string name) => new($"'{name}' is required.");

    private static T? Parse<T>(string? text, string name, Func<string, T?> parse, string expected)
        where T : struct =>
        Text(text) is { } given ? parse(given) ?? throw new RefusedException($"'{name}' must be {expected}.") : null;
}
