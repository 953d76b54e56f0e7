using System.Diagnostics;

namespace BatchValuation.Host.Terminal;

/// <summary>Keeps progress to a line every two seconds.</summary>
internal sealed class Throttle
{
    private readonly Stopwatch _sinceLast = Stopwatch.StartNew();

    public bool IsDue()
    {
        if (_sinceLast.Elapsed.TotalSeconds < 2)
            return false;
        _sinceLast.Restart();
        return true;
    }
}
