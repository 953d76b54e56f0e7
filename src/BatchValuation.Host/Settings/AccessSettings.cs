using System.Net;
using System.Security.Cryptography;
using System.Text;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Host.Settings;

internal enum Role
{
    Viewer,
    Operator,
}

/// <param name="Sha256">
/// The token's hash; the token is not stored. It is random and long, so a fast hash is enough.
/// </param>
internal sealed record ApiToken(string Name, Role Role, byte[] Sha256)
{
    public static byte[] Hash(string token) => SHA256.HashData(Encoding.UTF8.GetBytes(token));
}

/// <summary>
/// The <c>Access</c> section. With neither a provider nor a token, only direct local requests are served.
/// </summary>
internal sealed class AccessSettings(SettingsNode node)
{
    public const string DefaultUrl = "http://127.0.0.1:5080";

    public ProviderSettings? Provider { get; } =
        node["OpenIdConnect"].Exists ? new ProviderSettings(node["OpenIdConnect"]) : null;

    public IReadOnlyList<ApiToken> Tokens { get; } =
    [
        .. node["Tokens"]
            .Entries()
            .Select(t => new ApiToken(
                t.Name,
                t.Node["Role"].Required().Choice<Role>() ?? default,
                ReadHash(t.Node["Sha256"])
            )),
    ];

    /// <summary>The address at which people reach the service, when a proxy stands in between.</summary>
    public Uri? PublicUrl { get; } = ReadUrl(node["PublicUrl"], rootOnly: true);

    /// <summary>PEM files, for listening on https.</summary>
    public (string Certificate, string Key)? Tls { get; } =
        node["Tls"].Exists
            ? (node["Tls"]["Certificate"].Required().Text() ?? "", node["Tls"]["Key"].Required().Text() ?? "")
            : null;

    public bool HasSignIn => Provider is not null || Tokens.Count > 0;

    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    public static Uri? ReadUrl(SettingsNode node, bool rootOnly)
    {
        if (node.Text() is not { } text)
            return null;
        if (
            Uri.TryCreate(text, UriKind.Absolute, out var url)
            && (url.Scheme == "https" || (url.Scheme == "http" && IsLoopback(url.Host)))
            && !(rootOnly && url.PathAndQuery != "/")
        )
        {
            return url;
        }

        node.Fault($"must be an https address{(rootOnly ? " without a path" : "")}");
        return null;
    }

    /// <exception cref="RefusedException">
    /// An address is malformed, or is not on loopback although no sign-in is set up.
    /// </exception>
    public string[] CheckUrls(string urls)
    {
        var list = urls.Split(';', StringSplitOptions.TrimEntries);
        foreach (var url in list)
        {
            if (
                !Uri.TryCreate(
                    url.Replace("//*", "//0.0.0.0").Replace("//+", "//0.0.0.0"),
                    UriKind.Absolute,
                    out var uri
                )
                || uri.Scheme is not ("http" or "https")
                || uri.PathAndQuery != "/"
                || (uri.Port == 0 && uri.HostNameType == UriHostNameType.Dns)
            )
            {
                throw new RefusedException($"--urls: '{url}' is not an address such as {DefaultUrl}.");
            }

            if (!HasSignIn && !IsLoopback(uri.Host))
            {
                throw new RefusedException(
                    $"--urls: {url} is not on loopback. Set up sign-in first, with Access.OpenIdConnect or "
                        + "Access.Tokens in the settings."
                );
            }
            if (uri.Scheme == "https" && Tls is null)
                throw new RefusedException($"--urls: {url} needs Access.Tls in the settings.");
        }

        return list;
    }

    private static byte[] ReadHash(SettingsNode node)
    {
        if (node.Required().Text() is { Length: 64 } text && text.All(char.IsAsciiHexDigit))
            return Convert.FromHexString(text);
        node.Fault("must be the 64 hex digits that 'batchval token' prints");
        return [];
    }
}

internal sealed class ProviderSettings
{
    public ProviderSettings(SettingsNode node)
    {
        Authority = AccessSettings.ReadUrl(node["Authority"].Required(), rootOnly: false);
        ClientId = node["ClientId"].Required().Text();
        ClientSecret = node["ClientSecret"].Text() ?? Environment.GetEnvironmentVariable("BATCHVAL_CLIENT_SECRET");
        RoleClaim = node["RoleClaim"].Text() ?? "roles";
        (Scopes, Viewers, Operators) = (
            Texts(node["Scopes"]) ?? [],
            Texts(node["Viewers"]) ?? ["viewer"],
            Texts(node["Operators"]) ?? ["operator"]
        );

        static string[]? Texts(SettingsNode list) =>
            list.Exists ? [.. list.Items().Select(item => item.Text()).OfType<string>()] : null;
    }

    public Uri? Authority { get; }

    public string? ClientId { get; }

    public string? ClientSecret { get; }

    public string[] Scopes { get; }

    public string RoleClaim { get; }

    /// <summary>The values of the role claim that make someone a viewer.</summary>
    public string[] Viewers { get; }

    public string[] Operators { get; }
}
