using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace BatchValuation.Testing;

/// <summary>A webhook on loopback that keeps what it accepted.</summary>
internal sealed class WebhookListener : IDisposable
{
    public const string Secret = "s3cret-token";

    private readonly HttpListener _listener = new();

    public WebhookListener()
    {
        var root = $"http://127.0.0.1:{FreePort()}/";
        Url = root + Secret;
        _listener.Prefixes.Add(root);
        _listener.Start();
        _ = Task.Run(async () =>
        {
            while (true)
            {
                var context = await _listener.GetContextAsync();
                var body = (await JsonNode.ParseAsync(context.Request.InputStream))!;
                Authorization = context.Request.Headers["Authorization"];
                (Status == 200 ? Accepted : TurnedAway).Enqueue(body);
                context.Response.StatusCode = Status;
                context.Response.Close();
            }
        });
    }

    public string Url { get; }

    public int Status { get; set; } = 200;

    public string? Authorization { get; private set; }

    public ConcurrentQueue<JsonNode> Accepted { get; } = new();

    public ConcurrentQueue<JsonNode> TurnedAway { get; } = new();

    public static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    public void Dispose() => _listener.Close();
}
