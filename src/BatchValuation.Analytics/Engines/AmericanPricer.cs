using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Risk;

namespace BatchValuation.Analytics.Engines;

/// <summary>Prices an American whose window is open as the better of exercising today and waiting.</summary>
internal sealed class AmericanPricer(IPricer plain, DateOnly today) : IPricer
{
    public static bool Applies(Product product) => product is Swaption { American: not null };

    public Price Price(Product product, ulong seed) => plain.Price(Best(product, seed), seed);

    public double Npv(Product product, ulong seed) => Choices(product).Max(choice => plain.Npv(choice, seed));

    public Greeks Risk(Product product, MarketRisk risk, Gradient gradient, ulong seed) =>
        plain.Risk(Best(product, seed), risk, gradient, seed);

    private Product Best(Product product, ulong seed)
    {
        var choices = Choices(product);
        return choices is [var only] ? only : choices.MaxBy(choice => plain.Npv(choice, seed))!;
    }

    private Product[] Choices(Product product)
    {
        var swaption = (Swaption)product;
        var right = swaption.American!;
        var next = right.Index.Calendar.Advance(today, 1);
        var canWait = next <= right.Last && right.Index.Spot(next) < right.Whole.Fixed.Periods[^1].End;
        if (today < right.First || !canWait)
            return [product];

        var waiting = (right with { First = next }).AsBermudan(swaption.Settlement);
        return right.Allows(today) ? [waiting, right.Entered(today)] : [waiting];
    }
}
