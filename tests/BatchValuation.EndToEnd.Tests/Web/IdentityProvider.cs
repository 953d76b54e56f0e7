using System.Buffers.Text;
using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace BatchValuation.EndToEnd.Tests.Web;

/// <summary>
/// An OpenID Connect provider on loopback: discovery, the code flow with PKCE and a client secret, and signed tokens.
/// </summary>
internal sealed class IdentityProvider : IDisposable
{
    public const string ClientSecret = "provider-s3cret";

    private readonly RsaSecurityKey _key = new(RSA.Create(2048)) { KeyId = "key" };
    private readonly ConcurrentDictionary<string, (string Nonce, string Challenge)> _codes = new();
    private readonly WebApplication _app;

    public IdentityProvider()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls(Desk.AnyPort);
        builder.Services.AddRouting();
        _app = builder.Build();
        _app.MapGet("/.well-known/openid-configuration", () => new
            {
                issuer = Url,
                authorization_endpoint = $"{Url}/authorize",
                token_endpoint = $"{Url}/token",
                jwks_uri = $"{Url}/keys",
            });
        _app.MapGet("/keys", () => _key.Rsa.ExportParameters(false) is var key
                ? new
                {
                    keys = new[]
                    {
                        new
                        {
                            kty = "RSA",
                            kid = "key",
                            n = Base64Url.EncodeToString(key.Modulus),
                            e = Base64Url.EncodeToString(key.Exponent),
                        },
                    },
                }
                : null);
        _app.MapGet("/authorize", (HttpRequest request) =>
        {
            var code = Guid.NewGuid().ToString("N");
            _codes[code] = (request.Query["nonce"]!, request.Query["code_challenge"]!);
            return TypedResults.Redirect(
                $"{request.Query["redirect_uri"]}?code={code}&state={Uri.EscapeDataString(request.Query["state"]!)}"
            );
        });
        _app.MapPost("/token", Token);
        _app.StartAsync().GetAwaiter().GetResult();
    }

    public string Url => _app.Urls.Single();

    /// <summary>Who signs in next.</summary>
    public (string Name, string[] Groups) Person { get; set; } = ("nobody", []);

    /// <summary>Signs with a key that it has not published.</summary>
    public bool Forges { get; set; }

    public void Dispose() => ((IDisposable)_app).Dispose();

    private async Task<object> Token(HttpRequest request)
    {
        var form = await request.ReadFormAsync();
        if (
            !_codes.TryRemove(form["code"]!, out var grant)
            || form["client_secret"] != ClientSecret
            || Base64Url.EncodeToString(SHA256.HashData(Encoding.ASCII.GetBytes(form["code_verifier"]!)))
                != grant.Challenge
        )
        {
            return new { error = "invalid_grant" };
        }

        var token = new JsonWebTokenHandler().CreateToken(
            new SecurityTokenDescriptor
            {
                Issuer = Url,
                Audience = form["client_id"],
                Claims = new Dictionary<string, object>
                {
                    ["sub"] = "1",
                    ["preferred_username"] = Person.Name,
                    ["groups"] = Person.Groups,
                    ["nonce"] = grant.Nonce,
                },
                SigningCredentials = new SigningCredentials(
                    Forges ? new RsaSecurityKey(RSA.Create(2048)) { KeyId = "key" } : _key,
                    SecurityAlgorithms.RsaSha256
                ),
            }
        );
        return new
        {
            id_token = token,
            access_token = "unused",
            token_type = "Bearer",
        };
    }
}
