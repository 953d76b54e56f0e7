using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Warnings;

namespace BatchValuation.Valuation.Checks;

/// <summary>Tells checks from notes.</summary>
/// <param name="rateOf">A currency's price in the reporting currency; null without one.</param>
internal sealed class Materiality(double amount, Func<string, double?> rateOf)
{
    /// <summary>Without a rate, the amount is taken in the currency itself.</summary>
    public double In(string? currency) => amount / ((currency is null ? null : rateOf(currency)) ?? 1);

    /// <summary>For a warning about one trade.</summary>
    public WarningRow Judge(WarningRow warning, double? impact, string? currency) =>
        new(warning.Code, warning.Subject, warning.Message)
        {
            Severity = warning.Code.Kind().SeverityOf(isRead: true, isSmall: impact < In(currency)),
            Impact = impact is { } known && double.IsFinite(known) ? known : null,
            Currency = impact is null ? null : currency,
        };
}
