using System.Collections.Concurrent;
using BatchValuation.Analytics;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Pricing;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Var;

namespace BatchValuation.Valuation.Book;

/// <summary>Revalues trades in full under each past day's changes.</summary>
internal sealed class HistoricalVar
{
    private readonly Pricers _today;
    private readonly List<DayMoves> _moves;
    private readonly Outcome<Pricers>[] _scenarios;
    private readonly DateOnly[] _dates;
    private readonly int[] _dayNumbers;
    private readonly ILookup<DateOnly, FxRate> _fxRates;
    private readonly ConcurrentDictionary<string, (double? Today, double?[] Moved)> _fx = new();

    public HistoricalVar(Pricers today, IReadOnlyList<FxRate> fxRates)
    {
        (_today, _fxRates, _moves) = (
            today,
            fxRates.ToLookup(rate => rate.Date),
            VarHistory.Moves(today.Markets, today.Markets.Settings.Var!)
        );
        _dates = [.. _moves.Select(day => day.Date)];
        _dayNumbers = Array.ConvertAll(_dates, date => date.DayNumber);
        _scenarios =
        [
            .. _moves.Select(day => new Outcome<Pricers>(() =>
                Outcome.Of(() => new Pricers(new DayMarkets(day.Apply(today.Markets), today.Markets.Settings)))
            )),
        ];
    }

    public IEnumerable<WarningRow> Warnings =>
        VarHistory.Warnings(_today.Markets.Data, _moves, _today.Markets.Settings.Var!);

    /// <summary>One part for each book and currency, under the first of its trades.</summary>
    public static List<VarPartRow> Merged(IEnumerable<VarPartRow> parts) =>
        [
            .. parts
                .GroupBy(part => (part.Book, part.Currency, part.Converted))
                .Select(book =>
                    book.Aggregate(
                        (sum, part) =>
                            sum with
                            {
                                Amounts = [.. sum.Amounts.Zip(part.Amounts, (a, b) => a + b)],
                                Failures = [.. sum.Failures.Zip(part.Failures, (a, b) => a + b)],
                                TradesLeftOut = sum.TradesLeftOut + part.TradesLeftOut,
                            }
                    )
                ),
        ];

    public void Add(PriceRow price, Holding? holding, BookResults results)
    {
        if (price.Currency is not { } currency)
            return;
        var (reporting, isValued) = (
            _today.Markets.Settings.ReportingCurrency,
            holding is not null && price.Status is PriceStatus.Priced or PriceStatus.Expired
        );
        if (!isValued)
        {
            results.Warnings.Add(
                new WarningRow(
                    "var-incomplete",
                    price.TradeId,
                    "it has no value on today's quotes, and is left out of value at risk"
                )
            );
        }

        var (npv, values) = isValued
            ? (_today.Npv(holding!), Revalued(holding!, price.TradeId, results))
            : (0, new double?[_dates.Length]);
        AddPart(currency, converted: false, i => values[i] - npv);
        if (reporting is null)
            return;

        var (rate, moved) = _fx.GetOrAdd(currency, own => FxRates(own, reporting));
        AddPart(reporting, converted: true, i => (values[i] * moved[i]) - (npv * rate));

        void AddPart(string unit, bool converted, Func<int, double?> change)
        {
            double?[] changes = [.. _dates.Select((_, i) => isValued ? change(i) : 0)];
            results.VarParts.Add(
                new VarPartRow(
                    price.TradeId,
                    price.Book,
                    unit,
                    converted,
                    _dayNumbers,
                    Array.ConvertAll(changes, amount => Math.Round((amount ?? 0) * VarPartRow.Units)),
                    Array.ConvertAll(changes, amount => amount is null ? 1 : 0),
                    isValued ? 0 : 1
                )
            );
        }
    }

    /// <summary>Null if its FX rate has a change on every day.</summary>
    public WarningRow? FxWarning(string currency) =>
        _fx.GetOrAdd(currency, own => FxRates(own, _today.Markets.Settings.ReportingCurrency!))
            .Moved.Count(rate => rate is null)
            is > 0
                and var count
            ? new WarningRow(
                "var-incomplete",
                currency,
                $"its FX rate has no change on {count} of the {_dates.Length} days, which are left out of the "
                    + "converted value at risk"
            )
            : null;

    private double?[] Revalued(Holding holding, string tradeId, BookResults results)
    {
        var (values, firstFailure) = (new double?[_scenarios.Length], (string?)null);
        for (var i = 0; i < values.Length; i++)
        {
            try
            {
                values[i] = _scenarios[i].Value.Npv(holding);
            }
            catch (Exception e) when (e is not OutOfMemoryException)
            {
                firstFailure ??= $"{_dates[i]:O}: {FailureMessage.Cause(e)}";
            }
        }

        if (firstFailure is not null)
        {
            results.Warnings.Add(
                new WarningRow(
                    "var-incomplete",
                    tradeId,
                    $"it fails on {values.Count(value => value is null)} of the {values.Length} days, which "
                        + $"its book and its total go without; the first is {firstFailure}"
                )
            );
        }

        return values;
    }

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
