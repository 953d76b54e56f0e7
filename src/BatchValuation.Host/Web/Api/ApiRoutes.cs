using System.Security.Claims;
using BatchValuation.Files.Writing;
using BatchValuation.Host.Web.Actions;
using BatchValuation.Host.Web.Http;
using BatchValuation.Host.Web.Views;
using BatchValuation.Jobs.Runs;
using BatchValuation.Storage;
using BatchValuation.Storage.Access;
using BatchValuation.Storage.Reports;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc;

namespace BatchValuation.Host.Web.Api;

internal sealed record RunOrder(string? Date, bool Force = false, string? Label = null);

internal sealed record RangeOrder(
    string? From,
    string? To,
    bool Force = false,
    bool CalibrateOnly = false,
    string? Label = null
);

internal sealed record SignOffOrder(string? Comment = null, bool Replace = false);

/// <summary>The state of a request to value a date. <c>RunId</c> is null until the run has been planned.</summary>
internal sealed record RequestInfo(
    long RequestId,
    DateOnly Date,
    string Status,
    bool IsOver,
    long? RunId,
    string? Message
);

internal sealed record Paging([FromQuery(Name = "page")] int? Page, [FromQuery(Name = "page_size")] int? PageSize)
{
    public PageRequest Request() => new(Page, PageSize);
}

/// <summary>The pages' data and actions as JSON.</summary>
internal static class ApiRoutes
{
    public static void Map(WebApplication app)
    {
        app.MapOpenApi();
        app.MapOpenApi("/api/openapi.json");
        var api = app.MapGroup("/api")
            .WithTags("BatchValuation")
            .ProducesProblem(400)
            .ProducesProblem(401)
            .ProducesProblem(403)
            .ProducesProblem(404);
        MapRuns(api);
        MapActions(api);
        ImportRoutes.Map(api);
        BookRoutes.Map(api);
    }

    private static void MapRuns(RouteGroupBuilder api)
    {
        api.MapGet("/overview", (PageQueries queries) => queries.Overview())
            .WithSummary("The latest run, what is waiting, and the next scheduled runs");
        api.MapGet("/runs", (PageQueries queries, string? from, string? to, [AsParameters] Paging paging) =>
                queries.Read(c =>
                    RunReport.List(
                        c,
                        QueryValues.Date(from, nameof(from)),
                        QueryValues.Date(to, nameof(to)),
                        paging.Request()
                    )
                )
            )
            .WithSummary("Runs, the latest date first");
        api.MapGet("/runs/{id:long}", (PageQueries queries, long id) => queries.Report(id))
            .WithSummary("A run with its progress, totals, failures and warnings");

        api.MapGet(
                "/runs/{id:long}/trade",
                (PageQueries queries, long id, [FromQuery(Name = "trade_id")] string tradeId) =>
                    queries.Trade(queries.Published(id), tradeId)
            )
            .WithSummary("A trade's terms, prices, cash flows, risk, explain and history");
        api.MapGet(
                "/runs/{id:long}/smile",
                (PageQueries queries, long id, string index, string? kind, string expiry, string tenor) =>
                    queries.Smile(queries.Published(id), QueryValues.Node(index, kind, expiry, tenor))
            )
            .WithSummary("A smile's quotes, fitted curve and density");
        api.MapGet("/runs/{id:long}/rates", (PageQueries queries, long id) => queries.Curves(queries.Published(id)))
            .WithSummary("Zero and forward rates, with the previous day's");
        api.MapGet("/runs/{id:long}/compare", (PageQueries queries, long id, long with) => queries.Compare(with, id))
            .WithSummary("What changed since another run");
        api.MapGet(
                "/runs/{id:long}/{table}",
                (PageQueries queries, long id, string table, [AsParameters] Paging paging) =>
                    queries.Read(c =>
                        RunTables.Read(c, KnownTable(table), queries.Published(id).RunId, paging.Request())
                    )
            )
            .WithSummary($"A page of one of {string.Join(", ", RunTables.Names)}");
        api.MapGet("/runs/{id:long}/{table}/download", Download)
            .WithSummary("A whole table as csv, json or xlsx; 'all' is a workbook of them all");
        api.MapGet(
                "/history",
                (
                    PageQueries queries,
                    string index,
                    string? kind,
                    string expiry,
                    string tenor,
                    string? label,
                    string? from,
                    string? to,
                    [AsParameters] Paging paging
                ) =>
                {
                    var (page, points) = (
                        paging.Request(),
                        queries.Read(c =>
                            NodeHistory.Of(
                                c,
                                QueryValues.Node(index, kind, expiry, tenor),
                                QueryValues.Text(label),
                                QueryValues.Date(from, nameof(from)),
                                QueryValues.Date(to, nameof(to))
                            )
                        )
                    );
                    return page.Of(points.Chunk(page.Size).ElementAtOrDefault(page.Page - 1) ?? [], points.Count);
                }
            )
            .WithSummary("A node's parameters and error by date");
    }

    private static void MapActions(RouteGroupBuilder api)
    {
        api.MapPost("/runs", (PageQueries queries, Operations operations, ClaimsPrincipal user, RunOrder order) =>
            {
                var id = operations.Run(user, QueryValues.RequiredDate(order.Date, "date"), order.Force, order.Label);
                return TypedResults.Accepted($"/api/requests/{id}", Request(queries, id));
            })
            .WithSummary("Asks for a date to be valued");
        api.MapGet("/requests/{id:long}", Request).WithSummary("How such a request stands");
        api.MapPost(
                "/runs/{id:long}/sign-off",
                (PageQueries queries, Operations operations, ClaimsPrincipal user, long id, SignOffOrder? order) =>
                {
                    operations.SignOff(user, queries.Run(id).RunId, order?.Comment, order?.Replace ?? false);
                    return queries.Run(id);
                }
            )
            .WithSummary("Makes a run its date's official one");

        api.MapGet("/backfills", (PageQueries queries, [AsParameters] Paging paging) =>
                queries.Read(c => OverviewReport.Backfills(c, paging.Request()))
            )
            .WithSummary("Backfills, the newest first");
        api.MapGet("/backfills/{id:long}", Backfill).WithSummary("A backfill's progress");
        api.MapPost(
                "/backfills",
                (PageQueries queries, Operations operations, ClaimsPrincipal user, RangeOrder order) =>
                {
                    var id = operations.Backfill(
                        user,
                        QueryValues.RequiredDate(order.From, "from"),
                        QueryValues.RequiredDate(order.To, "to"),
                        order.Force,
                        order.CalibrateOnly,
                        order.Label
                    );
                    return TypedResults.Accepted($"/api/backfills/{id}", Backfill(queries, id));
                }
            )
            .WithSummary("Starts a backfill");
        api.MapPost(
                "/backfills/{id:long}/cancel",
                (PageQueries queries, Operations operations, ClaimsPrincipal user, long id) =>
                {
                    operations.Cancel(user, Backfill(queries, id).Id);
                    return Backfill(queries, id);
                }
            )
            .WithSummary("Cancels a backfill");

        api.MapGet("/actions", (PageQueries queries, [AsParameters] Paging paging) =>
                queries.Read(c => c.Actions(paging.Request()))
            )
            .WithSummary("Who did what, the newest first");
    }

    private static string KnownTable(string table) =>
        RunTables.Names.Contains(table)
            ? table
            : throw new NotFoundException($"The table {EnumNames.NotOneOf(table, RunTables.Names)}.");

    private static RequestInfo Request(PageQueries queries, long id) =>
        queries.Read(c => c.FindRequestState(id)) is { } state
            ? new RequestInfo(id, state.Date, state.Outcome, state.IsOver, state.RunId, state.Message)
            : throw new NotFoundException($"There is no request {id}.");

    private static BackfillInfo Backfill(PageQueries queries, long id) =>
        queries.Read(c => OverviewReport.Backfills(c, new PageRequest(1, 1), id)).Items is [var backfill]
            ? backfill
            : throw new NotFoundException($"There is no backfill {id}.");

    private static void Download(HttpContext context, PageQueries queries, long id, string table, string? format)
    {
        var run = queries.Published(id);
        var (tables, chosen) =
            table == "all"
                ? (RunTables.InWorkbook, ExportFormat.Xlsx)
                : ([KnownTable(table)], QueryValues.Choice<ExportFormat>(format, nameof(format)) ?? ExportFormat.Csv);

        // The writers are synchronous, and stream a large book straight from the database.
        context.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        context.Response.ContentType = chosen switch
        {
            ExportFormat.Csv => "text/csv; charset=utf-8",
            ExportFormat.Json => "application/json",
            _ => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        };
        context.Response.Headers.ContentDisposition =
            $"attachment; filename={table}-{run.Date:O}-run-{id}.{chosen.Name()}";
        queries.Read(connection =>
        {
            TableWriter.Write(
                tables.Select(name => RunTables.Read(connection, name, [connection.PublishedRun(id)])),
                chosen,
                context.Response.Body
            );
            return true;
        });
    }
}
