using BatchValuation.Analytics;
using BatchValuation.Valuation.Checks;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Results;

namespace BatchValuation.Valuation.Book;

/// <summary>Rates into the reporting currency, each from its own date's quotes and never from another day's.</summary>
internal sealed class CurrencyConversion(
    string reporting,
    IReadOnlyList<FxRate> quotes,
    DateOnly today,
    DateOnly? previous
)
{
    public ConversionRow Of(string currency) =>
        new(currency, reporting, Rate(currency, today), previous is { } date ? Rate(currency, date) : null);

    public IEnumerable<WarningRow> Warnings(string currency)
    {
        if (Rate(currency, today) is null)
            yield return Missing(currency, today, $"its totals are not in {reporting}");
        if (previous is { } date && Rate(currency, date) is null)
            yield return Missing(currency, date, "its FX effect is not known");
    }

    /// <summary>The doubt reaches the currencies whose conversion would change if the rate were as expected.</summary>
    public WarningRow Warning(SlippedRate slip)
    {
        var expected = new CurrencyConversion(
            reporting,
            [.. quotes.Select(quote => quote == slip.Quote ? quote with { Rate = slip.Expected } : quote)],
            today,
            previous
        );
        var changes = quotes
            .SelectMany(quote => new[] { quote.Pair[..3], quote.Pair[3..] })
            .Distinct()
            .ToDictionary(
                currency => currency,
                currency => expected.Rate(currency, today) - Rate(currency, today) ?? 0
            );
        var doubt = new BookDoubt(price => Change(price) != 0, price => Math.Abs(price.Npv!.Value * Change(price)))
        {
            Currency = reporting,
        };
        return new UnweighedWarning(WarningCode.FxJump, slip.Quote.Pair, slip.Finding, doubt);

        double Change(PriceRow price) => changes.GetValueOrDefault(price.Currency ?? "");
    }

    private WarningRow Missing(string currency, DateOnly date, string effect) =>
        new(
            WarningCode.FxMissing,
            currency,
            $"there is no {reporting}{currency} or {currency}{reporting} rate for {date:O}, so {effect}"
        );

    // Directly, or else across the first currency that both are quoted against.
    private double? Rate(string currency, DateOnly date)
    {
        var day = quotes.Where(quote => quote.Date == date).ToDictionary(quote => quote.Pair, quote => quote.Rate);
        var others = day
            .Keys.SelectMany(pair => new[] { pair[..3], pair[3..] })
            .Distinct()
            .Order(StringComparer.Ordinal);
        return Direct(currency, reporting)
            ?? others
                .Select(via => Direct(currency, via) * Direct(via, reporting))
                .FirstOrDefault(rate => rate is not null);

        double? Direct(string from, string to)
        {
            if (from == to)
                return 1;
            if (day.TryGetValue(from + to, out var rate))
                return rate;

            return day.TryGetValue(to + from, out var inverse) ? 1 / inverse : null;
        }
    }
}
