using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using BatchValuation.Analytics;
using BatchValuation.Host.Sessions;
using BatchValuation.Jobs;
using BatchValuation.Storage;
using BatchValuation.Valuation;
using Microsoft.AspNetCore.WebUtilities;
using Npgsql;

namespace BatchValuation.Host.Web.Http;

internal sealed class NotFoundException(string message) : Exception(message);

/// <summary>Errors as problem details (RFC 9457) for programs, and as a plain page for people.</summary>
internal static partial class Problems
{
    public static bool WantsPage(HttpRequest request) =>
        !request.Path.StartsWithSegments("/api")
        && request.Path != "/metrics"
        && request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal);

    public static Task Write(HttpContext context, int status, string detail, IReadOnlyList<string>? faults = null)
    {
        var title = ReasonPhrases.GetReasonPhrase(status);
        if (!WantsPage(context.Request))
        {
            return Results
                .Problem(
                    detail,
                    statusCode: status,
                    title: title,
                    extensions: faults?.Count > 0 ? [new("faults", faults)] : (KeyValuePair<string, object?>[]?)null
                )
                .ExecuteAsync(context);
        }
        return Notice(title, detail, status).ExecuteAsync(context);
    }

    /// <summary>A page that needs no database and no sign-in.</summary>
    public static IResult Notice(string title, string text, int status = StatusCodes.Status200OK) =>
        Results.Content(
            $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><title>{title}</title>
            <link rel="icon" href="data:,"><link rel="stylesheet" href="/site.css"></head>
            <body><main><h1>{title}</h1><p>{HtmlEncoder.Default.Encode(
                text
            )}</p><p><a href="/">Go to the overview</a></p></main></body></html>
            """,
            "text/html; charset=utf-8",
            statusCode: status
        );

    public static async Task Catch(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= 400 and var status, ContentType: null })
            {
                await Write(
                    context,
                    status,
                    status == 404
                        ? "There is nothing at this address."
                        : "The request was not accepted. If it came from a form, load that page again."
                );
            }
        }
        catch (Exception e) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            var (status, detail) = e switch
            {
                NotFoundException => (StatusCodes.Status404NotFound, e.Message),
                RefusedException refused => (StatusCodes.Status400BadRequest, refused.Summary),
                BadHttpRequestException bad => (bad.StatusCode, DescribeBadRequest(bad)),
                ValuationException => (StatusCodes.Status400BadRequest, e.Message),
                PostgresException { SqlState: PostgresErrorCodes.CharacterNotInRepertoire } => (
                    StatusCodes.Status400BadRequest,
                    "Text may not hold a NUL character."
                ),
                PostgresException { SqlState: PostgresErrorCodes.InsufficientPrivilege } denied => (
                    StatusCodes.Status403Forbidden,
                    $"The service's database user may not do this: {denied.MessageText}."
                ),
                _ when e is StorageException || Database.IsOutage(e) => (
                    StatusCodes.Status503ServiceUnavailable,
                    "The database cannot be used just now. Check that it is running, and try again."
                ),
                _ => (
                    StatusCodes.Status500InternalServerError,
                    "Something went wrong. The service's log has the details."
                ),
            };
            if (status == StatusCodes.Status500InternalServerError)
            {
                context
                    .RequestServices.GetRequiredService<Session>()
                    .Jobs.Logger.Unexpected(e, $"{context.Request.Method} {context.Request.Path}");
            }
            context.Response.Clear();
            await Write(context, status, detail, (e as RefusedException)?.Faults);
        }
    }

    // ASP.NET's messages name .NET types, which mean nothing to a client.
    private static string DescribeBadRequest(BadHttpRequestException bad) =>
        bad.InnerException is JsonException json
            ? $"The request's body is not what this route takes{(json.Path is { Length: > 2 } path ? $": see '{path[2..]}'" : "")}."
        : Parameter().Match(bad.Message) is { Success: true } named
            ? $"'{named.Groups[1].Value}' is missing, or has a value that it cannot take."
        : bad.InnerException?.Message ?? bad.Message;

    [GeneratedRegex("""parameter "\S+ (\w+)["]""")]
    private static partial Regex Parameter();
}
