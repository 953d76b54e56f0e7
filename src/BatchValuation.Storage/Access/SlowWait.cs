namespace BatchValuation.Storage.Access;

/// <summary>Says what is being waited for, once that has taken a while and until it is disposed.</summary>
internal sealed class SlowWait(string what) : IDisposable
{
    private readonly Timer _timer = new(
        _ => Report?.Invoke(what),
        null,
        TimeSpan.FromSeconds(10),
        TimeSpan.FromMinutes(1)
    );

    /// <summary>The process's log.</summary>
    public static Action<string>? Report { get; set; }

    public void Dispose() => _timer.Dispose();
}
