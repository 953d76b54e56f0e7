using System.Security.Claims;
using BatchValuation.Host.Web.Actions;
using BatchValuation.Host.Web.Views;
using BatchValuation.Storage.Imports;
using BatchValuation.Valuation;
using Microsoft.AspNetCore.Mvc;

namespace BatchValuation.Host.Web.Api;

/// <summary>The routes that take a file, and those about past imports.</summary>
internal static class ImportRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapPost("/imports", Import)
            .WithSummary("Imports the file that is the request's body; with dry_run, only says how it reads")
            .WithDescription(
                "The import command's flags are query parameters: "
                    + $"{string.Join(", ", ImportFlag.All.Select(flag => flag.Name))}."
            );
        api.MapGet("/imports", (PageQueries queries, [AsParameters] Paging paging) =>
                queries.Read(c => ImportList.Read(c, paging.Request()))
            )
            .WithSummary("Imports, the newest first");
        api.MapPost("/imports/{id:long}/undo", (Operations operations, ClaimsPrincipal user, long id) =>
                operations.Undo(user, id)
            )
            .WithSummary("Puts back what was current before an import");
        api.MapPost("/price", Price)
            .WithSummary("Values the trades in the request's body on a date's market, and stores nothing");
    }

    private static Task<ImportOutcome> Import(
        HttpContext context,
        Operations operations,
        Uploads uploads,
        string? name,
        [FromQuery(Name = "dry_run")] bool? dryRun
    ) =>
        WithBody(context, uploads, name, upload =>
            operations.Import(context.User, upload, flag => context.Request.Query[flag], preview: dryRun ?? false)
        );

    private static Task<WhatIfPrices> Price(
        HttpContext context,
        Operations operations,
        Uploads uploads,
        string? name,
        string date
    ) =>
        WithBody(context, uploads, name, upload =>
            operations.Price(context.User, upload, flag => flag == nameof(date) ? date : context.Request.Query[flag])
        );

    private static async Task<T> WithBody<T>(HttpContext context, Uploads uploads, string? name, Func<Guid, T> use)
    {
        // A misspelt dry_run would store the file.
        string[] known = ["name", "dry_run", .. ImportFlag.All.Select(flag => flag.Name)];
        if (context.Request.Query.Keys.Except(known).FirstOrDefault() is { } unknown)
            throw new RefusedException($"'{unknown}' is not a parameter of an import.");

        var upload = await uploads.Keep(name ?? "upload.csv", context.Request.Body, Operations.Name(context.User));
        try
        {
            return use(upload);
        }
        finally
        {
            uploads.Discard(upload);
        }
    }
}
