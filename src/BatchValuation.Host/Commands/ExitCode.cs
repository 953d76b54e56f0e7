namespace BatchValuation.Host.Commands;

internal enum ExitCode
{
    /// <summary>Done, perhaps with warnings.</summary>
    Done = 0,

    /// <summary>The run failed, or the database cannot be reached.</summary>
    Failed = 1,

    /// <summary>Usage, settings or input were refused; nothing was changed.</summary>
    Refused = 2,

    /// <summary>The run finished, but some trades, smiles or curves failed.</summary>
    Partial = 3,
}
