using System.Security.Claims;
using BatchValuation.Host.Settings;
using BatchValuation.Host.Web.Http;
using BatchValuation.Storage;
using BatchValuation.Valuation;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.DataProtection.XmlEncryption;

namespace BatchValuation.Host.Web.Access;

/// <summary>
/// People sign in with OpenID Connect's code flow, and then carry a cookie that holds their name and role.
/// </summary>
internal static class SignIn
{
    public const string Cookie = CookieAuthenticationDefaults.AuthenticationScheme;
    public const string Provider = OpenIdConnectDefaults.AuthenticationScheme;

    public static ClaimsPrincipal Principal(string name, Role? role, string how) =>
        new(
            new ClaimsIdentity(
                [
                    new Claim(ClaimTypes.Name, name),
                    .. role is { } r ? [new Claim(ClaimTypes.Role, r.Name())] : Array.Empty<Claim>(),
                ],
                how
            )
        );

    public static bool IsOperator(this ClaimsPrincipal user) => user.IsInRole(Role.Operator.Name());

    public static bool IsViewer(this ClaimsPrincipal user) => user.IsInRole(Role.Viewer.Name()) || user.IsOperator();

    public static void AddTo(IServiceCollection services, AccessSettings access, Database database)
    {
        services.AddDataProtection().SetApplicationName("batchval");
        services.Configure<KeyManagementOptions>(keys =>
            (keys.XmlRepository, keys.XmlEncryptor) = (
                new SignInKeys(database, access.Provider?.ClientSecret),
                new NullXmlEncryptor()
            )
        );
        services.AddAntiforgery(forgery => forgery.Cookie.SecurePolicy = CookieSecurePolicy.SameAsRequest);
        if (access.Provider is not { } provider)
            return;

        services
            .AddAuthentication(Cookie)
            .AddCookie(cookie =>
                (cookie.Cookie.Name, cookie.ExpireTimeSpan, cookie.SlidingExpiration) = (
                    "batchval",
                    TimeSpan.FromHours(8),
                    false
                )
            )
            .AddOpenIdConnect(oidc =>
            {
                (oidc.Authority, oidc.ClientId, oidc.ClientSecret) = (
                    provider.Authority!.OriginalString,
                    provider.ClientId,
                    provider.ClientSecret
                );
                (oidc.ResponseType, oidc.ResponseMode, oidc.MapInboundClaims) = ("code", "query", false);
                oidc.RequireHttpsMetadata = provider.Authority.Scheme == "https";
                Array.ForEach(provider.Scopes, oidc.Scope.Add);
                foreach (var cookie in new[] { oidc.NonceCookie, oidc.CorrelationCookie })
                    (cookie.SameSite, cookie.SecurePolicy) = (SameSiteMode.Lax, CookieSecurePolicy.SameAsRequest);
                oidc.Events.OnTicketReceived = ticket =>
                {
                    ticket.Principal = WithNameAndRoleOnly(ticket.Principal!, provider);
                    return Task.CompletedTask;
                };
                oidc.Events.OnRemoteFailure = failure =>
                {
                    failure.HandleResponse();
                    return Problems.Write(
                        failure.HttpContext,
                        StatusCodes.Status401Unauthorized,
                        "Signing in failed. Open the first page to try again."
                    );
                };
            });
    }

    private static ClaimsPrincipal WithNameAndRoleOnly(ClaimsPrincipal signedIn, ProviderSettings provider)
    {
        var roles = signedIn.FindAll(provider.RoleClaim).Select(claim => claim.Value).ToList();
        var name = signedIn.FindFirstValue("preferred_username")
            ?? signedIn.FindFirstValue("email")
            ?? signedIn.FindFirstValue("sub")!;
        return Principal(
            name,
            roles.Intersect(provider.Operators).Any() ? Role.Operator
                : roles.Intersect(provider.Viewers).Any() ? Role.Viewer
                : null,
            Cookie
        );
    }
}
