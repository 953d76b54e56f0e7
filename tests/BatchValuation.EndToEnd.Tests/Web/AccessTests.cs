using System.Net;
using System.Net.Http.Json;
using System.Reflection;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Razor.Hosting;

namespace BatchValuation.EndToEnd.Tests.Web;

public sealed partial class AccessTests : IDisposable
{
    private const string Everything = "?index=EUR-EURIBOR-6M&expiry=5Y&tenor=5Y&trade_id=SYN-EUR-0000001&with=1";

    private readonly Desk _desk = new();
    private readonly IdentityProvider _provider = new();
    private readonly List<HttpClient> _clients = [];
    private string _url = "";

    public void Dispose()
    {
        _clients.ForEach(client => client.Dispose());
        _desk.Dispose();
        _provider.Dispose();
    }

    [Fact]
    public async Task EveryRoute_AsStrangerViewerAndOperator_ByCookieAndByToken()
    {
        _desk.Generate("2024-03-04", "2024-03-05", trades: 5);
        _desk.Do("backfill", "--from", "2024-03-04", "--to", "2024-03-05");
        var (viewing, operating) = (Token("report", "viewer"), Token("feed", "operator"));
        var server = Serve($$"""{ "report": {{viewing.Settings}}, "feed": {{operating.Settings}} }""");
        HttpClient[] strangers =
        [
            Client(),
            Client("bv_wrong"),
            Client(JsonNode.Parse(operating.Settings)!["Sha256"]!.ToString()),
        ];
        HttpClient[] viewers = [Client(viewing.Token), await SignedIn("risk-desk", "risk")];
        HttpClient[] operators = [Client(operating.Token), await SignedIn("ops-desk", "risk", "ops")];
        var roleless = await SignedIn("visitor", "sales");

        var routes = await Routes(operators[0]);
        Assert.True(routes.Count > 40, $"Only {routes.Count} routes were found.");
        foreach (var (method, path) in routes)
        {
            foreach (var stranger in strangers)
                Assert.Equal((path, 401), (path, await Status(stranger, method, path)));
            Assert.Equal((path, 403), (path, await Status(roleless, method, path)));
            foreach (var viewer in viewers)
                Assert.Equal((path, method == "GET" ? 200 : 403), (path, await Status(viewer, method, path)));

            // An empty POST is let in, and then mostly refused for what it lacks.
            foreach (var client in operators)
            {
                Assert.True(
                    await Status(client, method, path) is 200 or 204
                        || (method == "POST" && await Status(client, method, path) is 400 or 422),
                    path
                );
                Assert.Equal(
                    (path, method == "GET" ? 200 : 403),
                    (path, await Status(client, method, path, origin: "https://elsewhere.example"))
                );
            }
        }

        Assert.Equal(403, (int)await RequeueInHangfire(viewers[1]));
        Assert.Equal("""{"status":"up"}""", await strangers[0].GetStringAsync("/health"));
        Assert.Contains("last_good_run", await viewers[0].GetStringAsync("/health"));
        Assert.Equal(
            ["ops-desk", "token feed"],
            _desk.Db.Values<string>("SELECT DISTINCT done_by FROM report.actions WHERE action = 'sign-off' ORDER BY 1")
        );
        Assert.Equal(HttpStatusCode.NoContent, await RequeueInHangfire(operators[1]));
        Assert.Equal(
            ["ops-desk /hangfire/jobs/succeeded/requeue 1"],
            _desk.Db.Values<string>("SELECT done_by || ' ' || detail FROM report.actions WHERE action = 'hangfire'")
        );
        Assert.All([IdentityProvider.ClientSecret, viewing.Token, operating.Token], secret =>
            Assert.DoesNotContain(secret, server.Errors + server.Output)
        );
    }

    [Fact]
    public async Task SignIn_RefusesForgery_HoldsOnAnotherHost_AndEndsWithSigningOut()
    {
        Serve("{}");
        (_provider.Person, _provider.Forges) = (("forger", ["ops"]), true);
        Assert.Equal(HttpStatusCode.Unauthorized, (await Page(Client(), "/")).StatusCode);

        _provider.Forges = false;
        var client = await SignedIn("ops-desk", "ops");
        var page = await Page(client, "/actions");
        var token = FormToken().Match(await page.Content.ReadAsStringAsync()).Groups[1].Value;

        Assert.StartsWith("default-src 'self'", page.Headers.GetValues("Content-Security-Policy").Single());
        // Cookies do not tell ports apart, so this is the same browser on another host.
        Serve("{}");
        var actions = $"{_url}/actions?handler=Run";
        Assert.Equal(HttpStatusCode.BadRequest, (await client.PostAsync(actions, Form(""))).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await client.PostAsync(actions, Form(token))).StatusCode);
        Assert.Equal(["ops-desk"], _desk.Db.Values<string>("SELECT requested_by FROM valuation.requests"));
        await client.PostAsync("/sign-out", null);
        Assert.Equal(401, await Status(client, "GET", "/api/runs"));

        static FormUrlEncodedContent Form(string token) =>
            new([new("date", "2024-03-04"), new("__RequestVerificationToken", token)]);
    }

    [Fact]
    public async Task WithoutSignIn_OnlyDirectLocalRequestsAreServed()
    {
        _url = _desk.Start("serve", "--urls", Desk.AnyPort).Ready();

        foreach (var path in new[] { "/", "/api/runs", "/hangfire", "/metrics", "/site.css" })
        {
            Assert.Equal(200, await Status(Client(), "GET", path));
            foreach (
                var (name, value) in new[]
                {
                    ("X-Forwarded-For", "127.0.0.1"),
                    ("Forwarded", "for=127.0.0.1"),
                    ("Host", "rebound.example"),
                }
            )
            {
                var client = Client();
                client.DefaultRequestHeaders.Add(name, value);
                Assert.Equal(403, await Status(client, "GET", path));
                Assert.Equal("""{"status":"up"}""", await client.GetStringAsync("/health"));
            }
        }

        Assert.Equal(403, await Status(Client(), "POST", "/api/runs", origin: "http://127.0.0.1:1"));
    }

    private static async Task<HttpResponseMessage> Page(HttpClient client, string path)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, path) { Headers = { { "Accept", "text/html" } } };
        return await client.SendAsync(request);
    }

    private static async Task<int> Status(HttpClient client, string method, string path, string? origin = null)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), path);
        if (origin is not null)
            request.Headers.Add("Origin", origin);
        using var response = await client.SendAsync(request);
        return (int)response.StatusCode;
    }

    // From the OpenAPI document and the compiled pages, so that a new route cannot be left out.
    private static async Task<List<(string Method, string Path)>> Routes(HttpClient client)
    {
        var api = (await client.GetFromJsonAsync<JsonNode>("/api/openapi.json"))!["paths"]!
            .AsObject()
            .SelectMany(path =>
                path.Value!.AsObject().Select(operation => (operation.Key.ToUpperInvariant(), path.Key))
            );
        var pages = Assembly
            .Load("batchval")
            .GetTypes()
            .SelectMany(type => type.GetCustomAttributes<RazorCompiledItemMetadataAttribute>())
            .Where(item => item.Key == "RouteTemplate")
            .Select(item => ("GET", item.Value));
        (string, string)[] others =
        [
            ("POST", "/actions"),
            ("POST", "/upload"),
            ("GET", "/metrics"),
            ("GET", "/site.js"),
            ("GET", "/openapi/v1.json"),
            ("GET", "/hangfire"),
            ("GET", "/hangfire/jobs/succeeded"),
        ];
        return
        [
            .. api.Concat(pages)
                .Concat(others)
                .Select(route =>
                    (route.Item1, Parameter().Replace(route.Item2.Replace("{table}", "prices"), "1") + Everything)
                ),
        ];
    }

    private static async Task<HttpStatusCode> RequeueInHangfire(HttpClient client)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/hangfire/jobs/succeeded/requeue")
        {
            Content = new FormUrlEncodedContent([new("jobs[]", "1")]),
        };
        request.Headers.Add(
            "RequestVerificationToken",
            HangfireToken().Match(await client.GetStringAsync("/hangfire")).Groups[1].Value
        );
        return (await client.SendAsync(request)).StatusCode;
    }

    [GeneratedRegex("name=\"csrf-token\" content=\"([^\"]+)\"")]
    private static partial Regex HangfireToken();

    [GeneratedRegex(@"\{[^}]+\}")]
    private static partial Regex Parameter();

    [GeneratedRegex("name=\"__RequestVerificationToken\"[^>]*value=\"([^\"]+)\"")]
    private static partial Regex FormToken();

    private (string Token, string Settings) Token(string name, string role) =>
        _desk.Do("token", name, "--role", role).Output.Split('\n') is [var token, var json, _]
            ? (token, JsonNode.Parse(json)!["Access"]!["Tokens"]![name]!.ToJsonString())
            : throw new InvalidOperationException("Two lines were expected.");

    private Batchval Serve(string tokens)
    {
        _desk.Configure(
            $$"""
            { "Logging": { "Level": "debug" }, "Access": { "Tokens": {{tokens}}, "OpenIdConnect": { "Authority": "{{_provider.Url}}", "ClientId": "batchval",
              "ClientSecret": "{{IdentityProvider.ClientSecret}}", "RoleClaim": "groups", "Viewers": ["risk"], "Operators": ["ops"] } } }
            """
        );
        var server = _desk.Start("serve", "--urls", Desk.AnyPort);
        _url = server.Ready();
        return server;
    }

    private HttpClient Client(string? token = null)
    {
        _clients.Add(
            new HttpClient
            {
                BaseAddress = new Uri(_url),
                DefaultRequestHeaders = { Authorization = token is null ? null : new("Bearer", token) },
            }
        );
        return _clients[^1];
    }

    private async Task<HttpClient> SignedIn(string name, params string[] groups)
    {
        var client = Client();
        _provider.Person = (name, groups);
        Assert.Contains(name, await (await Page(client, "/runs")).Content.ReadAsStringAsync());
        return client;
    }
}
