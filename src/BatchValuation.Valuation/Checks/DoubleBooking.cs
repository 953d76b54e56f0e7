using BatchValuation.Analytics;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Legs;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Checks;

/// <summary>An exercised option becomes its swap. A front office that also books that swap counts it twice.</summary>
internal static class DoubleBooking
{
    /// <param name="swaps">Live swaps of the book with the option's index and strike.</param>
    public static WarningPartRow? Warning(Holding option, IEnumerable<Trade> swaps, PriceRow price)
    {
        if (option is not { ExercisedOn: { } date, Product: Swap entered })
            return null;

        var twin = swaps.FirstOrDefault(swap =>
            swap.Notional == option.Terms.Notional
            && (int?)swap.Direction * (int)swap.Position == (int)entered.Direction * (int)option.Terms.Position
            && ConventionOverrides.AreNear(swap.Start, entered.Fixed.Periods[0].Start)
            && ConventionOverrides.AreNear(swap.End, option.Terms.End)
            && !(swap.TradeDate < date)
        );
        if (twin is null)
            return null;

        var message =
            $"its exercise of {date:O} made it a swap, and {twin.TradeId} is that same swap, so {price.Npv:N2} is probably "
            + "counted twice; withdraw that trade, or terminate this one";

        // The twin belongs to this exercise, so it cannot also stand for another option that was given up.
        return DealPart.Of(option.Terms, WarningCode.ExerciseDoubtful, message, price.Npv, price.Currency) with
        {
            Profit = null,
        };
    }
}
