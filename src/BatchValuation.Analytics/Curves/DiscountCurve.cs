using System.Runtime.CompilerServices;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Analytics.Curves;

/// <summary>
/// Discount factors from 1 today, log-linear in time unless a shape says otherwise. The last forward rate continues
/// beyond the last pillar.
/// </summary>
internal sealed class DiscountCurve
{
    // After so many reads a curve caches its discount factors by day. A bootstrap's trial curves are read less.
    private const int ReadsBeforeTable = 2000;
    private const int TableDays = 62 * 365;

    // Day numbers and log discount factors: today's, then each pillar's.
    private readonly int[] _days;
    private readonly double[] _logs;
    private ILogCurve? _shaped;

    // Zero where not yet known. Threads may race to fill an entry, but with the same value.
    private double[] _factors = [];
    private int[] _uppers = [];
    private int _reads;

    /// <param name="pillars">Rising, and after today.</param>
    public DiscountCurve(
        string name,
        DateOnly today,
        ReadOnlySpan<DateOnly> pillars,
        ReadOnlySpan<double> logDiscounts,
        CurveShape? shape = null
    )
    {
        if (pillars.IsEmpty || pillars.Length != logDiscounts.Length)
            throw new ArgumentException("A curve needs at least one pillar, and one value for each.", nameof(pillars));
        (Name, Today) = (name, today);
        _days = new int[pillars.Length + 1];
        _days[0] = today.DayNumber;
        _logs = [0, .. logDiscounts];
        for (var i = 0; i < pillars.Length; i++)
        {
            _days[i + 1] = pillars[i].DayNumber;
            if (_days[i + 1] <= _days[i])
                throw new ArgumentException("Pillars must rise and lie after today.", nameof(pillars));
        }

        Shape = shape ?? CurveShape.Steps;
        if (!ReferenceEquals(Shape, CurveShape.Steps))
            _shaped = Shape.Through(today, Array.ConvertAll(_days, day => (double)(day - today.DayNumber)), _logs);
    }

    public CurveShape Shape { get; }

    /// <summary>Whether forward rates are flat between pillars.</summary>
    public bool HasFlatForwards => _shaped is null;

    public string Name { get; }

    public DateOnly Today { get; }

    public int PillarCount => _days.Length - 1;

    public IEnumerable<DateOnly> Pillars => _days.Skip(1).Select(DateOnly.FromDayNumber);

    public DateOnly Pillar(int i) => DateOnly.FromDayNumber(_days[i + 1]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Discount(DateOnly date)
    {
        var (factors, day) = (_factors, date.DayNumber - Today.DayNumber);
        return (uint)day < (uint)factors.Length && factors[day] != 0 ? factors[day] : Compute(date);
    }

    public double LogDiscount(DateOnly date) => LogAt(date.DayNumber);

    /// <summary>At a model time, for grids whose steps fall between days.</summary>
    public double LogDiscount(double years) => LogAt(_days[0] + (365 * years));

    /// <summary>Continuously compounded, Act/365F.</summary>
    public double ZeroRate(DateOnly date) => -LogDiscount(date) / Today.YearsTo(date);

    /// <summary>The same curve with one pillar's log discount factor moved.</summary>
    public DiscountCurve Bumped(int pillar, double by)
    {
        var logs = _logs[1..];
        logs[pillar] += by;
        return new DiscountCurve(Name, Today, [.. Pillars], logs, Shape);
    }

    /// <summary>The forward curve as of a later day: P(date, T) = P(T) / P(date).</summary>
    public DiscountCurve RolledTo(DateOnly date)
    {
        DateOnly[] pillars = [.. Pillars.Where(pillar => pillar > date).DefaultIfEmpty(date.AddYears(1))];
        var logs = Array.ConvertAll(pillars, pillar => LogDiscount(pillar) - LogDiscount(date));
        return new DiscountCurve(Name, date, pillars, logs)
        {
            _shaped = HasFlatForwards ? null : new Rolled(this, date),
        };
    }

    /// <summary>Spreads a derivative by the log discount factor of a date over the pillars that set it.</summary>
    public void AddPillarSensitivity(DateOnly date, double derivative, Span<double> byPillar)
    {
        var (uppers, day) = (_uppers, date.DayNumber - Today.DayNumber);
        if (_shaped is not null)
        {
            _shaped.AddPillarSensitivity(day, derivative, byPillar);
            return;
        }

        var upper = (uint)day < (uint)uppers.Length && uppers[day] != 0 ? uppers[day] : Upper(date.DayNumber);
        var weight = Weight(upper, date.DayNumber);
        byPillar[upper - 1] += weight * derivative;
        if (upper > 1)
            byPillar[upper - 2] += (1 - weight) * derivative;
    }

    private double Compute(DateOnly date)
    {
        var (upper, day) = (Upper(date.DayNumber), date.DayNumber - Today.DayNumber);
        var factor = Math.Exp(LogAt(date.DayNumber, upper));
        if (_factors.Length == 0 && ++_reads > ReadsBeforeTable)
            (_uppers, _factors) = (new int[TableDays], new double[TableDays]);
        if (day < _factors.Length && day < _uppers.Length)
            (_factors[day], _uppers[day]) = (factor, upper);
        return factor;
    }

    private double Weight(int upper, double day) => (day - _days[upper - 1]) / (_days[upper] - _days[upper - 1]);

    private double LogAt(double day) => LogAt(day, Upper(day));

    private double LogAt(double day, int upper)
    {
        if (_shaped is not null)
            return _shaped.At(day - _days[0]);
        var weight = Weight(upper, day);
        return ((1 - weight) * _logs[upper - 1]) + (weight * _logs[upper]);
    }

    private int Upper(double day)
    {
        var days = _days;
        if (day < days[0])
            throw new ValuationException($"curve {Name} cannot be read before {Today:O}");
        var (lower, upper) = (0, days.Length - 1);
        while (upper - lower > 1)
        {
            var middle = (lower + upper) >> 1;
            (lower, upper) = days[middle] < day ? (middle, upper) : (lower, middle);
        }

        return upper;
    }

    private sealed class Rolled(DiscountCurve earlier, DateOnly today) : ILogCurve
    {
        public double At(double day) => earlier.LogAt(today.DayNumber + day) - earlier.LogDiscount(today);

        public void AddPillarSensitivity(double day, double derivative, Span<double> byPillar) =>
            throw new InvalidOperationException("A rolled curve has no quotes to take risk on.");
    }
}
