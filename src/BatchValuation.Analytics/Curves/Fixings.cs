namespace BatchValuation.Analytics.Curves;

/// <summary>The published rates of one index.</summary>
internal sealed class Fixings
{
    private readonly int _firstDay;

    // By day; NaN where there is none.
    private readonly double[] _rates = [];

    public Fixings(IReadOnlyCollection<(DateOnly Date, double Rate)> fixings)
    {
        if (fixings.Count == 0)
            return;
        _firstDay = fixings.Min(f => f.Date.DayNumber);
        _rates = new double[fixings.Max(f => f.Date.DayNumber) - _firstDay + 1];
        Array.Fill(_rates, double.NaN);
        foreach (var (date, rate) in fixings)
            _rates[date.DayNumber - _firstDay] = rate;
    }

    public static Fixings None { get; } = new([]);

    public double? On(DateOnly date)
    {
        var i = date.DayNumber - _firstDay;
        return (uint)i < (uint)_rates.Length && !double.IsNaN(_rates[i]) ? _rates[i] : null;
    }
}
