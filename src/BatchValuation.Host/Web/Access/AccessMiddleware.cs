using System.Net;
using System.Security.Claims;
using System.Security.Cryptography;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Settings;
using BatchValuation.Host.Web.Http;
using Microsoft.AspNetCore.Authentication;

namespace BatchValuation.Host.Web.Access;

/// <summary>
/// Every request passes here, whatever its route, so a new route is closed by default. Reading needs a viewer. Anything
/// else needs an operator, and must not come from another site.
/// </summary>
internal sealed class AccessMiddleware(AccessSettings access)
{
    public const string SignOutPath = "/sign-out";

    private const string Policy =
        "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'; "
        + "frame-ancestors 'none'";
    private static readonly string[] ForwardingHeaders =
    [
        "Forwarded",
        "Via",
        "X-Real-IP",
        "X-Original-For",
        "X-Client-IP",
        "True-Client-IP",
    ];

    /// <summary>A request that changes nothing. Hangfire's pages poll their counters by POST.</summary>
    public static bool IsRead(HttpRequest request) =>
        request.Method is "GET" or "HEAD" || request.Path == "/hangfire/stats";

    /// <summary>
    /// Sets the public address and the security headers. It runs first, so that they apply to sign-in redirects too.
    /// </summary>
    public Task Prepare(HttpContext context, RequestDelegate next)
    {
        if (access is { HasSignIn: true, PublicUrl: { } url })
            (context.Request.Scheme, context.Request.Host) = (url.Scheme, new HostString(url.Authority));

        // Hangfire's pages have style attributes.
        var policy = context.Request.Path.StartsWithSegments("/hangfire")
            ? $"{Policy}; style-src 'self' 'unsafe-inline'"
            : Policy;
        context.Response.OnStarting(() =>
        {
            var headers = context.Response.Headers;
            headers.ContentSecurityPolicy = policy;
            headers.XContentTypeOptions = "nosniff";
            headers["Referrer-Policy"] = "same-origin";
            headers.CacheControl = headers.CacheControl.Count == 0 ? "private, no-cache" : headers.CacheControl;
            return Task.CompletedTask;
        });
        return next(context);
    }

    public Task Admit(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        context.User = Identify(context) ?? new ClaimsPrincipal();
        if (request.Path == "/health" && IsRead(request))
            return next(context);
        if (context.User.Identity?.IsAuthenticated != true)
            return RejectAnonymous(context);
        if (!IsRead(request) && IsCrossSite(request))
        {
            return Problems.Write(
                context,
                StatusCodes.Status403Forbidden,
                "A request from another site may not change anything."
            );
        }
        if (request.Path == SignOutPath || (IsRead(request) ? context.User.IsViewer() : context.User.IsOperator()))
            return next(context);
        return Problems.Write(
            context,
            StatusCodes.Status403Forbidden,
            $"{context.User.Identity.Name} lacks the role {(IsRead(request) ? "viewer" : "operator")}. Ask for it."
        );
    }

    // A proxy on the same host, or a DNS name rebound to loopback, does not count as local.
    private static bool IsDirect(HttpContext context) =>
        context.Connection.RemoteIpAddress is { } address
        && IPAddress.IsLoopback(address)
        && AccessSettings.IsLoopback(context.Request.Host.Host)
        && !context.Request.Headers.Keys.Any(name =>
            name.StartsWith("X-Forwarded", StringComparison.OrdinalIgnoreCase)
            || ForwardingHeaders.Contains(name, StringComparer.OrdinalIgnoreCase)
        );

    // Browsers send Sec-Fetch-Site or Origin. A request with neither is not from a browser, so it cannot be forged by
    // another site.
    private static bool IsCrossSite(HttpRequest request) =>
        (request.Headers["Sec-Fetch-Site"] is [{ } site, ..] && site is not ("same-origin" or "none"))
        || (
            request.Headers.Origin is [{ } origin, ..]
            && !(
                Uri.TryCreate(origin, UriKind.Absolute, out var from)
                && from.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase)
            )
        );

    private ClaimsPrincipal? Identify(HttpContext context)
    {
        if (!access.HasSignIn)
            return IsDirect(context) ? SignIn.Principal($"local ({Session.User})", Role.Operator, "local") : null;
        if (context.Request.Headers.Authorization is not [{ } header])
            return context.User;
        var hash = ApiToken.Hash(
            header.StartsWith("Bearer ", StringComparison.OrdinalIgnoreCase) ? header[7..].Trim() : header + "\0"
        );
        return
            access.Tokens.FirstOrDefault(token => CryptographicOperations.FixedTimeEquals(token.Sha256, hash))
                is { } known
            ? SignIn.Principal($"token {known.Name}", known.Role, "token")
            : null;
    }

    private Task RejectAnonymous(HttpContext context)
    {
        var request = context.Request;
        if (!access.HasSignIn)
        {
            return Problems.Write(
                context,
                StatusCodes.Status403Forbidden,
                "Until sign-in is set up, only direct local requests are served."
            );
        }
        if (
            access.Provider is not null
            && request.Method == "GET"
            && Problems.WantsPage(request)
            && request.Headers.Authorization.Count == 0
        )
        {
            return context.ChallengeAsync(
                SignIn.Provider,
                new AuthenticationProperties
                {
                    RedirectUri = $"/{request.Path.ToUriComponent().TrimStart('/')}{request.QueryString}",
                }
            );
        }
        context.Response.Headers.WWWAuthenticate = "Bearer";
        return Problems.Write(
            context,
            StatusCodes.Status401Unauthorized,
            "Sign in, or send an API token in the header 'Authorization: Bearer'."
        );
    }
}
