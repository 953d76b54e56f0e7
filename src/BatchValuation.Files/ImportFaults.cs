using BatchValuation.Valuation;

namespace BatchValuation.Files;

/// <summary>Collects an import's errors, so that they are reported together.</summary>
internal sealed class ImportFaults
{
    private const int MaxFaults = 20;
    private readonly List<string> _faults = [];
    private readonly List<string> _unsupported = [];

    public int Count => _faults.Count + _unsupported.Count;

    /// <summary>A user's text in a message, cut to a readable length.</summary>
    public static string Quote(string text) => $"'{(text.Length > 60 ? text[..60] + "..." : text)}'";

    /// <exception cref="RefusedException">The limit on faults has been reached.</exception>
    public void Add(string file, long? line, string? column, string cause)
    {
        if (_faults.Count == MaxFaults)
            throw new RefusedException($"Nothing was imported. The first {MaxFaults} faults:", _faults);
        _faults.Add(
            $"{file}{(line is null ? "" : $", line {line}")}{(column is null ? "" : $", column {column}")}: {cause}"
        );
    }

    /// <summary>Unsupported trades have no limit, so that the user sees every trade that would be skipped.</summary>
    public void AddUnsupported(string text) => _unsupported.Add(text);

    public void ThrowIfAny()
    {
        var advice =
            _unsupported.Count == 0
                ? ""
                : " --skip-unsupported leaves out the unsupported trades and imports the rest.";
        if (Count > 0)
        {
            throw new RefusedException(
                $"Nothing was imported.{advice} {Count} {(Count == 1 ? "fault" : "faults")}:",
                [.. _faults, .. _unsupported]
            );
        }
    }
}
