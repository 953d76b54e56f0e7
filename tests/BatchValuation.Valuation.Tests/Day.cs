using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Time;
using BatchValuation.Files;
using BatchValuation.Files.Import;
using BatchValuation.Valuation.Book;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Pnl;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Valuation.Tests;

/// <summary>Small synthetic markets and trades, built in code.</summary>
internal static class Day
{
    public const string Euribor = "EUR-EURIBOR-6M";
    public static readonly DateOnly Today = new(2024, 3, 14);

    public static IEnumerable<InputRow> EurCurves => [.. Flat("EUR-ESTR", 0.02), .. Flat(Euribor, 0.025)];

    public static IEnumerable<InputRow> Flat(string curve, double rate) =>
        [Quote(curve, CurveInstrumentType.Zero, "1Y", rate), Quote(curve, CurveInstrumentType.Zero, "30Y", rate)];

    public static CurveQuote Quote(string curve, CurveInstrumentType type, string term, double rate) =>
        new(Today, curve, type, CurveTerm.Parse(term), rate);

    public static IEnumerable<SwaptionVol> Smile(string expiry, string tenor, string index = Euribor) =>
        new[] { (-0.01, 78.0), (-0.005, 73), (0, 70), (0.005, 72), (0.01, 77) }.Select(q => new SwaptionVol(
            Today,
            index,
            Tenor.Parse(expiry),
            Tenor.Parse(tenor),
            q.Item1,
            null,
            VolType.Normal,
            q.Item2 / 1e4
        ));

    public static Trade Swap(string id, string index = Euribor) =>
        new(id, "B", TradeType.Swap, index, 1e6, new(2025, 3, 18), new(2030, 3, 18))
        {
            Direction = Direction.Payer,
            Strike = 0.025,
        };

    public static Trade Swaption(string id, string index = Euribor) =>
        Swap(id, index) with
        {
            Type = TradeType.Swaption,
            Expiry = new(2025, 3, 14),
        };

    public static (MarketResults Markets, BookResults Book) Value(IEnumerable<InputRow> inputs, string settings = "{}")
    {
        var rows = inputs.ToList();
        var day = new DayValuation(MarketData.From(Today, rows), ValuationSettings.OverDefaults(settings));
        return (day.Markets.Results, day.Price([.. rows.OfType<Trade>()]));
    }

    public static PriceRow Of(this BookResults book, string id) =>
        book.Prices.Single(row => row.TradeId == id && row.Primary);

    /// <summary>Values trades that an earlier run held as they are.</summary>
    public static BookResults PriceSince(
        this DayValuation day,
        EarlierRun previous,
        IEnumerable<Trade> trades,
        int threads = 1
    )
    {
        return day.Price(new BookPart([.. trades.Select(Held)], new ExerciseChecks()), threads);

        BookEntry Held(Trade trade)
        {
            var booking = new Booking(trade);
            return BookEntry.Of(
                booking,
                new PriorValuation(previous, booking, previous.Pricers.Npv(trade, previous.Pricers.Resolve(trade)))
            );
        }
    }

    /// <summary>Trades of a million from text such as <c>type=swap;strike=0.01</c>, each named by its place.</summary>
    public static List<Trade> Booked(string common, params string[] trades)
    {
        using var folder = new TempFolder();
        var files = trades.Select(
            (own, i) =>
            {
                var terms = $"trade_id=T{i};book=B;index={Euribor};notional=1000000;{common};{own}"
                    .Split(';', StringSplitOptions.RemoveEmptyEntries)
                    .Select(term => term.Split('=', 2))
                    .GroupBy(term => term[0], term => term[1])
                    .ToList();
                return folder.Write(
                    $"{i}.csv",
                    $"{string.Join(',', terms.Select(t => t.Key))}\n{string.Join(',', terms.Select(t => t.Last()))}\n"
                );
            }
        );
        return
        [
            .. new InputReader([.. files], new ImportOptions(ValuationSettings.OverDefaults())).Read().Cast<Trade>(),
        ];
    }

    /// <summary>The quotes under another date, with rates 7 bp higher and vols 2 bp lower for each step.</summary>
    public static MarketData Shifted(this MarketData data, int steps, DateOnly date) =>
        data with
        {
            Curves = [.. data.Curves.Select(q => q with { Date = date, Rate = q.Rate + (steps * 7e-4) })],
            SwaptionVols = [.. data.SwaptionVols.Select(q => q with { Date = date, Vol = q.Vol - (steps * 2e-4) })],
            CapVols = [.. data.CapVols.Select(q => q with { Date = date, Vol = q.Vol - (steps * 2e-4) })],
        };
}
