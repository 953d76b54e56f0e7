using BatchValuation.Analytics.Numerics;

namespace BatchValuation.Valuation.Results;

/// <summary>What one chunk adds to the totals of a book and currency.</summary>
/// <param name="Figures">The figure that each of the terms adds to.</param>
internal sealed record TotalPartRow(string Book, string? Currency, int[] Figures, double[] Terms);

/// <summary>Adds up the primary prices and the P&amp;L of each book and currency, exactly.</summary>
internal sealed class BookSums
{
    private static readonly int FigureCount = Enum.GetValues<Figure>().Length;

    private readonly Dictionary<Key, Sums> _books = [];

    private enum Figure
    {
        Trades,
        Failed,
        Carried,
        WithoutRisk,
        WithoutProfit,
        Npv,
        Dv01,
        Vega,
        Theta,
        Profit,
        Unexplained,
        Change,
        Predicted,
        PredictionGap,
        Time,
        Rates,
        Vol,
        Smile,
        NewTrades,
        OtherEvents,
        MarketMove,
        WithoutMarketMove,
    }

    public static List<TotalPartRow> Parts(BookResults book)
    {
        var sums = new BookSums();
        foreach (var price in book.Prices.Where(price => price.Primary))
            sums.Of(price.Book, price.Currency).Add(price);

        foreach (var pnl in book.Pnl)
            sums.Of(pnl.Book, pnl.Currency).Add(pnl);

        return [.. sums._books.Values.Select(own => own.Part())];
    }

    public static List<TotalRow> Totals(List<TotalPartRow> parts, List<ConversionRow> conversions) =>
        [.. Merged(parts).Select(own => own.Total(conversions))];

    /// <summary>By book, and for each currency under an empty book.</summary>
    public static List<MarketPnlRow> MarketPnl(List<TotalPartRow> parts) =>
        [
            .. Merged([.. parts, .. parts.Select(part => part with { Book = "" })])
                .Select(own => own.MarketPnl())
                .OfType<MarketPnlRow>(),
        ];

    private static Dictionary<Key, Sums>.ValueCollection Merged(List<TotalPartRow> parts)
    {
        var sums = new BookSums();
        foreach (var part in parts)
            sums.Of(part.Book, part.Currency).Add(part);
        return sums._books.Values;
    }

    private Sums Of(string book, string? currency)
    {
        var key = new Key(book, currency);
        return _books.TryGetValue(key, out var sums) ? sums : _books[key] = new Sums(key);
    }

    private sealed record Key(string Book, string? Currency);

    private sealed class Sums(Key key)
    {
        private readonly ExactSum[] _sums = Array.ConvertAll(new ExactSum[FigureCount], _ => new ExactSum());

        private double? this[Figure figure] => _sums[(int)figure].Total;

        public void Add(PriceRow price)
        {
            Count(Figure.Trades, true);
            Count(Figure.Failed, price.Npv is null);
            Count(Figure.Carried, price.Status == PriceStatus.Carried);
            Count(Figure.WithoutRisk, price.Dv01 is null || price.Theta is null);
            Add(Figure.Npv, price.Npv);
            Add(Figure.Dv01, price.Dv01);
            Add(Figure.Vega, price.Vega);
            Add(Figure.Theta, price.Theta);
        }

        public void Add(PnlRow pnl)
        {
            var isNew = pnl.Change == ChangeKind.New;
            Count(Figure.WithoutProfit, pnl.Profit is null);
            Add(Figure.Profit, pnl.Profit);
            Add(Figure.Unexplained, pnl.Unexplained);
            Add(Figure.Change, pnl.Total);
            Add(Figure.Predicted, pnl.Predicted);
            Add(Figure.PredictionGap, pnl.PredictionGap);
            Add(Figure.Time, pnl.Time);
            Add(Figure.Rates, pnl.Rates);
            Add(Figure.Vol, pnl.Vol);
            Add(Figure.Smile, pnl.Smile);
            Add(Figure.NewTrades, isNew ? pnl.TradeChanges : 0 * pnl.TradeChanges);
            Add(Figure.OtherEvents, isNew ? 0 : pnl.TradeChanges);

            var marketMove = pnl.Change == ChangeKind.Carried ? null : pnl.Rates + pnl.Vol + pnl.Smile;
            Add(Figure.MarketMove, marketMove ?? 0);
            Count(Figure.WithoutMarketMove, marketMove is null);
        }

        public void Add(TotalPartRow part)
        {
            for (var i = 0; i < part.Terms.Length; i++)
                _sums[part.Figures[i]].Add(part.Terms[i]);
        }

        public TotalPartRow Part()
        {
            var (figures, terms) = (new List<int>(), new List<double>());
            for (var figure = 0; figure < FigureCount; figure++)
            {
                foreach (var term in _sums[figure].Terms)
                {
                    figures.Add(figure);
                    terms.Add(term);
                }
            }

            return new TotalPartRow(key.Book, key.Currency, [.. figures], [.. terms]);
        }

        public TotalRow Total(List<ConversionRow> conversions)
        {
            var fx = conversions.Find(conversion => conversion.Currency == key.Currency);
            var opening = (this[Figure.Npv] ?? 0) - this[Figure.Change];
            return new TotalRow(
                key.Book,
                key.Currency,
                Counted(Figure.Trades),
                Counted(Figure.Failed),
                this[Figure.Npv],
                this[Figure.Dv01],
                this[Figure.Vega],
                this[Figure.Theta],
                Counted(Figure.WithoutRisk),
                this[Figure.Profit],
                this[Figure.Unexplained],
                Counted(Figure.WithoutProfit)
            )
            {
                CarriedTrades = Counted(Figure.Carried),
                ReportingCurrency = fx?.ReportingCurrency,
                FxRate = fx?.Rate,
                ReportingNpv = this[Figure.Npv] * fx?.Rate,
                ReportingProfit = this[Figure.Profit] * fx?.Rate,
                FxEffect = opening * (fx?.Rate - fx?.PreviousRate),
                Predicted = this[Figure.Predicted],
                PredictionGap = this[Figure.PredictionGap],
                Time = this[Figure.Time],
                Rates = this[Figure.Rates],
                Vol = this[Figure.Vol],
                Smile = this[Figure.Smile],
                NewTrades = this[Figure.NewTrades],
                OtherEvents = this[Figure.OtherEvents],
            };
        }

        /// <summary>Null for a book without any P&amp;L.</summary>
        public MarketPnlRow? MarketPnl() =>
            key.Currency is { } currency && this[Figure.MarketMove] is { } move
                ? new MarketPnlRow(key.Book, currency, Counted(Figure.WithoutMarketMove) == 0 ? move : null)
                : null;

        private int Counted(Figure figure) => (int)(this[figure] ?? 0);

        private void Count(Figure figure, bool counts) => Add(figure, counts ? 1 : null);

        private void Add(Figure figure, double? amount)
        {
            if (amount is { } known)
                _sums[(int)figure].Add(known);
        }
    }
}
