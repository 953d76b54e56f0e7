using System.Security.Claims;
using BatchValuation.Host.Web.Actions;
using BatchValuation.Host.Web.Http;
using BatchValuation.Host.Web.Views;
using BatchValuation.Storage.Reports;
using BatchValuation.Valuation;
using Microsoft.AspNetCore.Mvc;

namespace BatchValuation.Host.Web.Api;

/// <param name="Subject">Null for all warnings with the code.</param>
/// <param name="Undo">Makes acknowledged warnings new again.</param>
internal sealed record AcknowledgeOrder(
    string? Code,
    string? Subject = null,
    string? Comment = null,
    bool Undo = false
);

internal sealed record Acknowledged(int Warnings);

/// <summary>Declares the book's filters for OpenAPI. <see cref="QueryValues.Book"/> reads them.</summary>
internal sealed record BookFilters(
    [FromQuery(Name = "search")] string? Search,
    [FromQuery(Name = "book")] string? Book,
    [FromQuery(Name = "currency")] string? Currency,
    [FromQuery(Name = "type")] string? Type,
    [FromQuery(Name = "counterparty")] string? Counterparty,
    [FromQuery(Name = "show")] string? Show,
    [FromQuery(Name = "failed")] bool? Failed,
    [FromQuery(Name = "sort")] string? Sort,
    [FromQuery(Name = "descending")] bool? Descending
);

/// <summary>Routes for the book, trade changes, the arrival of market data, and acknowledging warnings.</summary>
internal static class BookRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet(
                "/runs/{id:long}/book",
                (
                    PageQueries queries,
                    HttpRequest request,
                    long id,
                    [AsParameters] BookFilters filters,
                    [AsParameters] Paging paging
                ) => queries.Book(id, QueryValues.Book(request.Query, BookScope.Held), paging.Request()).Lines
            )
            .WithSummary($"The primary prices; sort is one of {string.Join(", ", EnumNames.All<BookSort>())}")
            .WithDescription(
                $"show is one of {string.Join(", ", EnumNames.All<BookScope>())}; with current or all, P&L adds up to the totals."
            );
        api.MapGet(
                "/runs/{id:long}/book/sums",
                (PageQueries queries, HttpRequest request, long id, [AsParameters] BookFilters filters) =>
                    queries.Read(c =>
                        BookLines.Sums(c, queries.Published(id).RunId, QueryValues.Book(request.Query, BookScope.Held))
                    )
            )
            .WithSummary("The sums by currency over all pages of the same");
        api.MapGet("/runs/{id:long}/activity", (PageQueries queries, long id) => queries.Activity(id))
            .WithSummary("The first changed trades, the largest movers, and what is due");
        api.MapGet("/runs/{id:long}/changes", (PageQueries queries, long id, [AsParameters] Paging paging) =>
                queries.Changes(id, paging.Request())
            )
            .WithSummary("New, ended and amended trades, with what changed");
        api.MapPost(
                "/runs/{id:long}/acknowledge",
                (PageQueries queries, Operations operations, ClaimsPrincipal user, long id, AcknowledgeOrder order) =>
                    new Acknowledged(
                        operations.Acknowledge(
                            user,
                            queries.Run(id).RunId,
                            order.Code,
                            order.Subject,
                            order.Comment,
                            order.Undo
                        )
                    )
            )
            .WithSummary("Marks warnings as known, with a comment");
        api.MapGet(
                "/history/books",
                (PageQueries queries, string? book, string? currency, bool? converted, string? from, string? to) =>
                    queries.Read(c =>
                        (
                            QueryValues.Text(currency) is { } given
                                ? new BookKey(book ?? "", given, converted == true)
                                : BookHistory.Books(c).Find(first => first.Converted == (converted == true))
                        )
                            is { } key
                            ? new BookSeries(
                                key.Book,
                                key.Currency,
                                BookHistory.Of(
                                    c,
                                    key,
                                    QueryValues.Date(from, nameof(from)),
                                    QueryValues.Date(to, nameof(to))
                                )
                            )
                            : new BookSeries("", null, [])
                    )
            )
            .WithSummary(
                "A book's value, P&L and VaR by date; without a book, its currency's total; converted takes in all currencies"
            );
        api.MapGet("/data", (PageQueries queries, string? from, string? to) =>
                queries.Read(c =>
                    (QueryValues.Date(to, nameof(to)) ?? Arrivals.LastDate(c)) is { } last
                        ? Arrivals.Between(c, QueryValues.Date(from, nameof(from)) ?? last, last)
                        : []
                )
            )
            .WithSummary("The market data that has arrived for some dates; by default for the last");
    }

    private sealed record BookSeries(string Book, string? Currency, List<BookPoint> Days);
}
