using BatchValuation.Analytics;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.LifeCycle;

/// <summary>A premium or an event's amount: cash that we receive.</summary>
internal readonly record struct Payment(string Name, string Currency, DateOnly Date, double Amount)
{
    public double DiscountFactor(Rates rates) => rates.DiscountCurveOf(Currency).Value.Discount(Date);
}

/// <summary>What a trade has become by a date. All its amounts have the sign of our position.</summary>
/// <param name="Terms">The terms as they now apply: scaled by an unwind, and those of a swap after an exercise.</param>
/// <param name="Product">Null once nothing but its payments is left.</param>
internal sealed record Holding(Trade Terms, Product? Product)
{
    public Payment[] Payments { get; init; } = [];

    /// <summary>
    /// The settlement of an expired cash swaption that no event confirms. It counts as cash, but never in the value.
    /// </summary>
    public Payment? PresumedSettlement { get; init; }

    public DateOnly? ExercisedOn { get; init; }

    /// <summary>What has happened to it, for its price's message.</summary>
    public string? Remark { get; init; }

    public Notice[] Notices { get; init; } = [];

    /// <summary>The product, while it has something left to pay or exercise.</summary>
    public Product? LiveProduct(DateOnly today) => Product?.HasExpired(today) == false ? Product : null;

    public bool HasExpired(DateOnly today) => LiveProduct(today) is null && Due(today).Length == 0;

    /// <summary>The payments that are still part of its value.</summary>
    public Payment[] Due(DateOnly today) => Payments.Length == 0 ? Payments : Between(today, DateOnly.MaxValue);

    /// <summary>The product's value plus that of the payments still due.</summary>
    public double WithPayments(double npv, Rates rates)
    {
        foreach (var payment in Due(rates.Today))
            npv += payment.Amount * payment.DiscountFactor(rates);

        return npv;
    }

    /// <summary>What its legs pay after one date, up to and including another.</summary>
    public double Coupons(DateOnly after, DateOnly until, Rates rates) =>
        (int)Terms.Position * (Product?.Legs.Paid(after, until, rates) ?? 0);

    /// <summary>Its coupons and payments after a date, up to and including the rates' own.</summary>
    public double Received(DateOnly after, Rates rates)
    {
        var coupons = Coupons(after, rates.Today, rates);
        return Payments.Length == 0 ? coupons : coupons + Between(after, rates.Today).Sum(payment => payment.Amount);
    }

    /// <summary>All its cash apart from coupons, up to and including a date.</summary>
    public double PaidUpTo(DateOnly date)
    {
        var paid = PresumedSettlement is { } settlement && settlement.Date <= date ? settlement.Amount : 0;
        foreach (var payment in Payments)
            paid += payment.Date <= date ? payment.Amount : 0;

        return paid;
    }

    /// <summary>What is still to be paid, by date.</summary>
    /// <param name="legs">Its product's legs, or those of an option's underlying.</param>
    public List<CashFlowRow> CashFlows(Leg[] legs, Rates rates)
    {
        var payments = Due(rates.Today)
            .Select(p => new CashFlowRow(
                p.Name,
                p.Currency,
                p.Date,
                p.Date,
                p.Date,
                Terms.Notional,
                null,
                p.Amount,
                p.DiscountFactor(rates)
            ));
        return [.. legs.CashFlows((int)Terms.Position, rates).Concat(payments).OrderBy(flow => flow.Payment)];
    }

    private Payment[] Between(DateOnly after, DateOnly until) =>
        Array.FindAll(Payments, p => p.Date > after && p.Date <= until);
}
