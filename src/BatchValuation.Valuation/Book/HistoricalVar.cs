using System.Collections.Concurrent;
using BatchValuation.Analytics;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Pricing;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Var;

namespace BatchValuation.Valuation.Book;

/// <summary>Revalues trades in full under each past day's changes.</summary>
internal sealed class HistoricalVar
{
    private readonly Pricers _today;
    private readonly VarHistory _history;
    private readonly ScenarioPricers _scenarios;
    private readonly DateOnly[] _dates;

    private readonly ILookup<DateOnly, FxRate> _fxRates;
    private readonly ConcurrentDictionary<string, (double? Today, double?[] Moved)> _fx = new();

    public HistoricalVar(Pricers today, IReadOnlyList<FxRate> fxRates)
    {
        (_today, _fxRates, _history) = (
            today,
            fxRates.ToLookup(rate => rate.Date),
            VarHistory.Of(today.Markets, today.Markets.Settings.Var!)
        );
        _dates = [.. _history.Days.Select(day => day.Date)];

        _scenarios = new ScenarioPricers(
            today,
            [.. _history.Days.Select(day => new Outcome<Pricers>(() => Outcome.Of(() => Under(day))))]
        );

        Pricers Under(DayMoves day) => new(new PastScenario(day).Apply(today.Markets));
    }

    public IEnumerable<WarningRow> Warnings =>
        _history.Warnings(_today.Markets).Concat(SkewSlide.Warnings(_today.Markets, _history.Days));

    public VarSums NewSums() => new(Array.ConvertAll(_dates, date => date.DayNumber));

    public void Add(PriceRow price, Holding? holding, VarSums sums, List<WarningRow> warnings)
    {
        var isValued = holding is not null && price.Status is PriceStatus.Priced or PriceStatus.Expired;
        if (!isValued && price.Status != PriceStatus.Carried)
        {
            warnings.Add(
                new WarningRow(
                    WarningCode.VarIncomplete,
                    price.TradeId,
                    "it has no value on today's quotes, and is left out of value at risk"
                )
            );
        }

        if (price.Currency is not { } currency)
            return;

        Span<double> values = stackalloc double[isValued ? _dates.Length : 0];
        Span<double> changes = stackalloc double[values.Length];
        if (values.Length > 0 && _scenarios.Value(holding!, values) is var (day, cause))
        {
            warnings.Add(
                new WarningRow(
                    WarningCode.VarIncomplete,
                    price.TradeId,
                    $"it fails on {values.Count(double.NaN)} of the {values.Length} days, which its book and its total "
                        + $"go without; the first is {_dates[day]:O}: {cause}"
                )
            );
        }

        var npv = price.Npv ?? 0;
        for (var i = 0; i < values.Length; i++)
            changes[i] = values[i] - npv;
        sums.Add(price, currency, converted: false, changes);
        if (_today.Markets.Settings.ReportingCurrency is not { } reporting)
            return;

        var (rate, moved) = FxOf(currency);
        for (var i = 0; i < values.Length; i++)
            changes[i] = ((values[i] * moved[i]) - (npv * rate)) ?? double.NaN;
        sums.Add(price, reporting, converted: true, changes);
    }

    /// <summary>One warning for a whole market, since on its holiday all of its trades are carried.</summary>
    public static EngineResults CarriedWarning(string index) =>
        new(
            index,
            "value at risk",
            [],
            [
                new WarningRow(
                    WarningCode.VarIncomplete,
                    $"{index} trades",
                    "those that are carried are left out of value at risk"
                ),
            ]
        );

    /// <summary>Null if its FX rate has a change on every day.</summary>
    public WarningRow? FxWarning(string currency) =>
        FxOf(currency).Moved.Count(rate => rate is null) is > 0 and var count
            ? new WarningRow(
                WarningCode.VarIncomplete,
                currency,
                $"its FX rate has no change on {count} of the {_dates.Length} days, which are left out of the "
                    + "converted value at risk"
            )
            : null;

    private (double? Today, double?[] Moved) FxOf(string currency) =>
        _fx.GetOrAdd(
            currency,
            static (own, self) => self.FxRates(own, self._today.Markets.Settings.ReportingCurrency!),
            this
        );

    // A rate moves in proportion, from its last earlier quote.
    private (double? Today, double?[] Moved) FxRates(string currency, string reporting)
    {
        var today = On(_today.Markets.Data.Date);
        return (
            today,
            Array.ConvertAll(_dates, date =>
                today
                * On(date)
                / Enumerable
                    .Range(1, MarketData.PreviousDays)
                    .Select(back => On(date.AddDays(-back)))
                    .FirstOrDefault(rate => rate is not null)
            )
        );

        double? On(DateOnly date) =>
            new CurrencyConversion(reporting, [.. _fxRates[date]], date, null).Of(currency).Rate;
    }
}
