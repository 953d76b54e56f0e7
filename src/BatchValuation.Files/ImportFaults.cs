using BatchValuation.Valuation;

namespace BatchValuation.Files;

/// <summary>Collects what is wrong with an import, so that a user can mend many things at once.</summary>
internal sealed class ImportFaults
{
    private const int Most = 20;
    private readonly List<string> _faults = [];
    private readonly List<string> _unsupported = [];

    public int Count => _faults.Count + _unsupported.Count;

    /// <summary>A user's text in a message, cut to a readable length.</summary>
    public static string Quote(string text) => $"'{(text.Length > 60 ? text[..60] + "..." : text)}'";

    /// <exception cref="RefusedException">The list is full, so reading on is pointless.</exception>
    public void Add(string file, long? line, string? column, string cause)
    {
        if (_faults.Count == Most)
            throw new RefusedException($"Nothing was imported. The first {Most} faults:", _faults);
        _faults.Add(
            $"{file}{(line is null ? "" : $", line {line}")}{(column is null ? "" : $", column {column}")}: {cause}"
        );
    }

    /// <summary>These are all listed, as the user must know what skipping them leaves out.</summary>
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
