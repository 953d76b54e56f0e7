using BatchValuation.Valuation;

namespace BatchValuation.Files;

/// <summary>Collects what is wrong with an import, so that a user can mend many things at once.</summary>
internal sealed class Faults
{
    private const int Most = 20;
    private readonly List<string> _faults = [];

    public int Count => _faults.Count;

    /// <exception cref="RefusedException">The list is full, so reading on is pointless.</exception>
    public void Add(string file, long? line, string? column, string cause)
    {
        if (_faults.Count == Most)
            throw new RefusedException($"Nothing was imported. The first {Most} faults:", _faults);
        _faults.Add($"{file}{(line is null ? "" : $", line {line}")}{(column is null ? "" : $", column {column}")}: {cause}");
    }

    public void ThrowIfAny()
    {
        if (_faults.Count > 0)
            throw new RefusedException($"Nothing was imported. {_faults.Count} {(_faults.Count == 1 ? "fault" : "faults")}:", _faults);
    }
}
