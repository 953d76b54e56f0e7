using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Files.Synthetic;

/// <summary>Kinds of trade to draw from. <c>Bermudan</c> is a swaption with that exercise.</summary>
internal enum SyntheticProduct
{
    Swaption,
    Bermudan,
    Swap,
    CancellableSwap,
    Fra,
    Cap,
    Floor,
    ZeroBond,
    FixedBond,
    FloatingBond,
}

/// <summary>
/// Synthetic trades near the money. Most are in the book from the first date; some are added later, and a few
/// terminated.
/// </summary>
/// <param name="parRate">The par swap rate as a function of years to maturity.</param>
internal sealed class SyntheticBook(
    RateIndex index,
    DateOnly from,
    DateOnly to,
    Func<double, double> parRate,
    SeededNoise noise
)
{
    /// <summary>No trade starts earlier than this before the first date, which bounds the fixings it needs.</summary>
    public const int SeasoningDays = 360;

    public static IReadOnlyList<SyntheticProduct> UsualMix(RateIndex index) =>
        [
            .. Enumerable.Repeat(SyntheticProduct.Swaption, 11),
            .. Enumerable.Repeat(SyntheticProduct.Swap, 4),
            SyntheticProduct.Cap,
            SyntheticProduct.Floor,
            SyntheticProduct.FixedBond,
            SyntheticProduct.FloatingBond,
            index.IsOvernight ? SyntheticProduct.ZeroBond : SyntheticProduct.Fra,
        ];

    public Trade Trade(int number, SyntheticProduct product)
    {
        var draw = noise.For(number);
        var span = to.DayNumber - from.DayNumber;
        var isAddedOnTheWay = draw.Uniform(0) < 0.2 && span > 0;
        var tradedAfter = isAddedOnTheWay ? (int)(span * draw.Uniform(1)) : -(int)(SeasoningDays * draw.Uniform(1));
        var traded = index.Calendar.Preceding(from.AddDays(tradedAfter));
        var isOption = product is SyntheticProduct.Swaption or SyntheticProduct.Bermudan;
        var waitYears = product switch
        {
            SyntheticProduct.Swaption => draw.Pick(2, 0.5, 1, 2, 3, 5, 7, 10, 15),
            SyntheticProduct.Bermudan => draw.Pick(2, 1, 2, 3, 5),
            SyntheticProduct.Fra => draw.Pick(2, 1, 1.5),
            _ => 0,
        };
        var waitsFrom = waitYears > 0 && traded < from ? from : traded;
        var waitDays = (int)(365 * waitYears * (0.7 + (0.3 * draw.Uniform(3))));
        var expiry = index.Calendar.ModifiedFollowing(waitsFrom.AddDays(waitDays));
        var years = product is SyntheticProduct.Bermudan or SyntheticProduct.CancellableSwap
            ? draw.Pick(4, 5, 7, 10, 15)
            : draw.Pick(4, 2, 3, 5, 7, 10, 10, 15, 20);
        var start = index.Spot(expiry);
        var forward = ((parRate(waitYears + years) * (waitYears + years)) - (parRate(waitYears) * waitYears)) / years;

        var type = isOption ? TradeType.Swaption : Enum.Parse<TradeType>(product.ToString());
        var isSwap = type is TradeType.Swap or TradeType.CancellableSwap or TradeType.Fra;
        var isBond = type is TradeType.ZeroBond or TradeType.FixedBond or TradeType.FloatingBond;
        var isEndedOnTheWay = draw.Uniform(10) < 0.03 && span > 1 && traded < from;
        return new Trade(
            $"SYN-{index.Currency}-{number:D7}",
            isBond ? "SYNTHETIC-BONDS"
                : isSwap ? "SYNTHETIC-SWAPS"
                : "SYNTHETIC-OPTIONS",
            type,
            index.Name,
            draw.Pick(5, 1e6, 5e6, 10e6, 25e6, 50e6),
            start,
            type == TradeType.Fra ? start.AddMonths(index.Floating.Months) : start.AddYears(years)
        )
        {
            Position = isSwap || isBond || draw.Uniform(6) < 0.55 ? Position.Long : Position.Short,
            Direction = isOption || isSwap ? draw.Pick(7, Direction.Payer, Direction.Receiver) : null,
            Strike = type is TradeType.ZeroBond or TradeType.FloatingBond
                ? null
                : Math.Round(forward + (0.015 * (draw.Uniform(8) - 0.5)), 5),
            Expiry =
                isOption ? expiry
                : type == TradeType.CancellableSwap
                    ? index.Calendar.Advance(index.Calendar.ModifiedFollowing(start.AddYears(2)), -index.SpotLag)
                : null,
            Exercise = product is SyntheticProduct.Bermudan or SyntheticProduct.CancellableSwap
                ? ExerciseStyle.Bermudan
                : ExerciseStyle.European,
            Settlement =
                product == SyntheticProduct.Swaption
                    ? draw.Pick(9, Settlement.Physical, Settlement.Physical, Settlement.CashPrice)
                    : Settlement.Physical,
            Spread = type == TradeType.FloatingBond ? 0.004 : 0,
            TradeDate = traded,
            TerminatedOn = isEndedOnTheWay ? from.AddDays(1 + (int)((span - 1) * draw.Uniform(11))) : null,
        };
    }
}
