using BatchValuation.Analytics;
using BatchValuation.Analytics.Engines;
using BatchValuation.Analytics.Engines.Vanilla;
using BatchValuation.Analytics.Instruments;

namespace BatchValuation.Valuation.Pricing;

/// <summary>The error of a smile's fit in money: a price, less the one that SABR with its residuals gives.</summary>
internal sealed class QuoteGap(Market market)
{
    private readonly VanillaPricer _fitted = new(new VolSource.SabrSmile(), market);
    private readonly VanillaPricer _quoted = new(new VolSource.SabrSmile(Residuals: true), market);

    /// <summary>For the long side. Null where no quote bears on the price, or the quotes give none.</summary>
    public double? Of(Product product, IEngine engine, double npv)
    {
        if (
            !engine.UsesVolQuotes
            || (product.Option is null && product is not (CapFloor or Structure { IsOptional: true }))
        )
        {
            return null;
        }

        if (engine.ReturnsQuotes)
            return 0;
        try
        {
            IPricer quoted = StraddleAndFeePricer.Applies(product)
                ? new StraddleAndFeePricer(_quoted, market.Rates)
                : _quoted;
            return product is CapFloor or Structure or Swaption { Style: ExerciseStyle.European }
                ? npv - quoted.Npv(product, 0)
                : OfCoterminals(product.Option!);
        }
        catch (ValuationException)
        {
            return null;
        }
    }

    // A Bermudan has no quote. It is fitted to its co-terminals, and takes the largest of their gaps.
    private double OfCoterminals(Swaption option) =>
        option
            .Exercises.Where(exercise =>
                exercise.Date > market.Today
                && Array.Exists(option.Swap.Fixed.Periods[exercise.FirstFixed..], p => p.Notional > 0)
            )
            .Select(exercise => option with { Exercises = [exercise] })
            .Select(european => _fitted.Npv(european, 0) - _quoted.Npv(european, 0))
            .DefaultIfEmpty()
            .MaxBy(Math.Abs);
}
