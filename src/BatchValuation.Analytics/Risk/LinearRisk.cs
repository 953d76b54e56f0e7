using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;

namespace BatchValuation.Analytics.Risk;

/// <summary>The derivatives of discounted cash flows.</summary>
internal static class LinearRisk
{
    public static Greeks Add(Product product, Rates rates, Gradient gradient) => product switch
    {
        Swap swap => Add(swap, rates, gradient),
        Fra fra => Add(fra, rates, gradient),
        Bond bond => Add(bond, rates, gradient),
        _ => throw new ArgumentException($"Discounting does not price {product.Description}.", nameof(product)),
    };

    private static Greeks Add(Swap swap, Rates rates, Gradient gradient)
    {
        var sign = (int)swap.Direction;
        gradient.AddFloatingLeg(swap.Floating, sign, sign * swap.Spread);
        gradient.AddAnnuity(swap.Fixed, -sign * swap.FixedRate);
        return new Greeks(sign * rates.Annuity(swap.Fixed), 0);
    }

    private static Greeks Add(Fra fra, Rates rates, Gradient gradient)
    {
        var (rate, period) = (rates.Rate(fra.Period), fra.Period);
        var growth = 1 + (period.Accrual * rate);
        var annuity = (int)fra.Direction * rates.Annuity(period) / growth;
        gradient.AddFlow(period.Payment, annuity * (rate - fra.FixedRate));
        gradient.AddRate(period, rate, annuity * (1 + (period.Accrual * fra.FixedRate)) / growth);
        return new Greeks(rates.Project(period).Scale == 0 ? 0 : annuity, 0);
    }

    private static Greeks Add(Bond bond, Rates rates, Gradient gradient)
    {
        if (bond.IsFloating)
            gradient.AddFloatingLeg(bond.Periods, 1, bond.Rate);
        else
            gradient.AddAnnuity(bond.Periods, bond.Rate);
        for (var i = 0; i < bond.Periods.Length; i++)
        {
            if (bond.Periods[i].Payment > rates.Today)
                gradient.AddFlow(bond.Periods[i].Payment, bond.Redemption(i) * rates.Discount(bond.Periods[i].Payment));
        }

        return default;
    }
}
