using System.Net;
using System.Net.Sockets;

namespace BatchValuation.EndToEnd.Tests.Work;

/// <summary>A path to the test's own server that can fall silent: its connections stay open, and nothing passes.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stop = new();

    public Relay(int target)
    {
        _listener.Start();
        _ = Task.Run(async () =>
        {
            while (true)
                _ = Join(await _listener.AcceptTcpClientAsync(_stop.Token), target);
        });
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public bool IsSilent { get; set; }

    public void Dispose()
    {
        _stop.Cancel();
        _listener.Dispose();
    }

    private async Task Join(TcpClient client, int target)
    {
        using var server = new TcpClient("127.0.0.1", target) { NoDelay = true };
        using (client)
        {
            client.NoDelay = true;
            await Task.WhenAny(
                Pass(client.GetStream(), server.GetStream()),
                Pass(server.GetStream(), client.GetStream())
            );
        }
    }

    private async Task Pass(Stream from, Stream to)
    {
        var buffer = new byte[1 << 16];
        while (await from.ReadAsync(buffer, _stop.Token) is > 0 and var count)
        {
            while (IsSilent)
                await Task.Delay(50, _stop.Token);
            await to.WriteAsync(buffer.AsMemory(0, count), _stop.Token);
        }
    }
}
