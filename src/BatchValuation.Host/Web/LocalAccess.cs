using System.Net;
using BatchValuation.Valuation;

namespace BatchValuation.Host.Web;

/// <summary>Serves direct requests from this machine only. A proxy on the same host, or a rebound DNS name, does not count as one.</summary>
internal static class LocalAccess
{
    private static readonly string[] ForwardingHeaders = ["Forwarded", "Via", "X-Real-IP", "X-Original-For", "X-Client-IP", "True-Client-IP"];

    /// <exception cref="RefusedException">An address is not on loopback.</exception>
    public static string[] CheckUrls(string urls)
    {
        var list = urls.Split(';', StringSplitOptions.TrimEntries);
        var refused = Array.Find(list, url => !Uri.TryCreate(url, UriKind.Absolute, out var uri) || uri.Scheme != "http" || uri.PathAndQuery != "/" || !IsLoopback(uri.Host));
        return refused is null ? list : throw new RefusedException($"--urls: '{refused}' is not a loopback address such as {Service.DefaultUrl}.");
    }

    public static Task Guard(HttpContext context, RequestDelegate next)
    {
        if (IsDirect(context))
            return next(context);
        context.Response.StatusCode = StatusCodes.Status403Forbidden;
        return context.Response.WriteAsync("Only direct local requests are served.\n");
    }

    private static bool IsDirect(HttpContext context) =>
        context.Connection.RemoteIpAddress is { } address && IPAddress.IsLoopback(address) && IsLoopback(context.Request.Host.Host)
        && !context.Request.Headers.Keys.Any(name =>
            name.StartsWith("X-Forwarded", StringComparison.OrdinalIgnoreCase) || ForwardingHeaders.Contains(name, StringComparer.OrdinalIgnoreCase));

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));
}
