using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Legs;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Files.Formats;

/// <summary>A leg of another system's trade, with its dates worked out by that system's rules.</summary>
/// <param name="Index">Null for a fixed leg.</param>
/// <param name="Rates">The fixed rate, or the spread, of each period.</param>
/// <param name="Payments">Fewer than the periods for a leg that compounds.</param>
/// <param name="Notionals">One for each period.</param>
internal sealed record ImportedLeg(
    bool Pays,
    string Currency,
    RateIndex? Index,
    double[] Rates,
    DayCount DayCount,
    ImportedSchedule Schedule,
    DateOnly[] Dates,
    DateOnly[] Payments,
    int Lag,
    double[] Notionals
)
{
    /// <summary>Copies the leg's coupon terms, such as gearing and lookback, to a trade.</summary>
    public Func<Trade, Trade> Coupon { get; init; } = trade => trade;

    /// <summary>One value for each period; null if the leg has none.</summary>
    public double[]? Caps { get; init; }

    /// <inheritdoc cref="Caps"/>
    public double[]? Floors { get; init; }

    /// <inheritdoc cref="Caps"/>
    public DateOnly[]? Fixings { get; init; }

    /// <summary>Keeps every n-th payment date and the last one, for a leg that compounds.</summary>
    /// <param name="periods">Accrual periods per payment; zero for a single payment at the end.</param>
    public ImportedLeg PayingEvery(int periods, bool fromStart) =>
        this with
        {
            Payments =
            [
                .. Payments.Where(
                    (_, i) =>
                        i == Payments.Length - 1
                        || (periods > 0 && (fromStart ? i + 1 : Payments.Length - 1 - i) % periods == 0)
                ),
            ],
        };

    public List<NotionalChange> Changes() =>
        [.. Steps(Notionals).Select(step => new NotionalChange(step.From, step.Value))];

    /// <summary>The step schedule of values given by period; null if they never change.</summary>
    public RateSchedule? Later(double[]? values) =>
        Steps(values ?? []) is { Count: > 0 } steps ? RateSchedule.Of(steps) : null;

    private List<(DateOnly From, double Value)> Steps(double[] values) =>
        [
            .. Enumerable
                .Range(0, values.Length)
                .Where(i => i > 0 && values[i] != values[i - 1])
                .Select(i => (Dates[i], values[i])),
        ];
}
