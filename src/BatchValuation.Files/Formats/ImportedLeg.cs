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
    /// <summary>Adds the terms of its coupon.</summary>
    public Func<Trade, Trade> Coupon { get; init; } = trade => trade;

    /// <summary>Of each period; null for none.</summary>
    public double[]? Caps { get; init; }

    /// <inheritdoc cref="Caps"/>
    public double[]? Floors { get; init; }

    /// <inheritdoc cref="Caps"/>
    public DateOnly[]? Fixings { get; init; }

    /// <summary>Keeps the payment of every so many periods, and the last.</summary>
    /// <param name="periods">Zero for the last alone.</param>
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

    /// <summary>Null where it stays as in the first period.</summary>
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
