namespace BatchValuation.Analytics.Paths;

/// <summary>A model and an option as a simulation sees them. An instance serves one thread.</summary>
internal interface IPathSource
{
    /// <summary>How many exercise dates there are.</summary>
    int Dates { get; }

    /// <summary>How many variables explain the value of holding on.</summary>
    int Variables { get; }

    /// <summary>The true mean of each control variate.</summary>
    IReadOnlyList<double> ControlMeans { get; }

    void Fill(PathBlock block, RandomStream random);
}

/// <summary>
/// A few paths at the exercise dates, small enough to stay in cache. Path <c>i + Pairs</c> is the antithetic of path
/// <c>i</c>.
/// </summary>
internal sealed class PathBlock(IPathSource source)
{
    public const int Pairs = 128;
    public const int Paths = 2 * Pairs;

    private readonly int _rowsPerDate = source.Variables + 2;
    private readonly double[] _dates = new double[source.Dates * (source.Variables + 2) * Paths];
    private readonly double[] _controls = new double[source.ControlMeans.Count * Paths];

    /// <summary>What exercise is worth on that date.</summary>
    public Span<double> Exercise(int date) => Row(date, 0);

    /// <summary>What brings a value on that date to today, along the path.</summary>
    public Span<double> Deflator(int date) => Row(date, 1);

    public Span<double> Variable(int date, int variable) => Row(date, 2 + variable);

    public Span<double> Control(int control) => _controls.AsSpan(control * Paths, Paths);

    private Span<double> Row(int date, int row) => _dates.AsSpan(((date * _rowsPerDate) + row) * Paths, Paths);
}
