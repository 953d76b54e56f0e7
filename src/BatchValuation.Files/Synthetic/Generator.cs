using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Files.Synthetic;

/// <summary>
/// Seeded synthetic market history and a book for one market. The same arguments always give the same rows.
/// </summary>
internal sealed record Generator(MarketSettings Market, DateOnly From, DateOnly To, ulong Seed)
{
    public double Level { get; init; } = 0.025;

    public CubeSize Cube { get; init; }

    public int Trades { get; init; }

    /// <summary>Empty for a usual mix.</summary>
    public IReadOnlyList<SyntheticProduct> Products { get; init; } = [];

    /// <summary>The number of Bermudans, in addition to <see cref="Trades"/>.</summary>
    public int Bermudans { get; init; }

    public IEnumerable<InputRow> Rows()
    {
        var (index, noise) = (Market.Index, new SeededNoise(Seed).For(Market.Index.Currency));
        var market = new SyntheticMarket(Market, Level, Cube, noise.For("market"));
        var (history, quotes) = (new SyntheticHistory(noise.Seed), market.Quotes());
        var fixings = BusinessDays(index.Calendar, From.AddDays(-SyntheticBook.SeasoningDays - 10), To)
            .Select(day => new Fixing(
                day,
                index.Name,
                Math.Round(
                    market.ParRate(index.IsOvernight ? 0 : index.Floating.Months / 12.0) + history.ShortRateMove(day),
                    5
                )
            ));

        var book = new SyntheticBook(index, From, To, market.ParRate, noise.For("book"));
        var products = Products.Count > 0 ? Products : SyntheticBook.UsualMix(index);
        var trades = Enumerable
            .Range(1, Trades + Bermudans)
            .Select(n => book.Trade(n, n > Trades ? SyntheticProduct.Bermudan : products[n % products.Count]));
        return BusinessDays(index.Calendar, From, To)
            .SelectMany(day => history.On(day, quotes))
            .Concat(fixings)
            .Concat(trades);
    }

    private static IEnumerable<DateOnly> BusinessDays(BusinessCalendar calendar, DateOnly from, DateOnly to)
    {
        for (var day = calendar.Following(from); day <= to; day = calendar.Advance(day, 1))
            yield return day;
    }
}
