using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Valuation.Book;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Benchmarks;

/// <summary>The worst gaps of the approximations to Hull-White, on a cube that Hull-White itself has priced.</summary>
internal static class ApproximationBenchmark
{
    private const string Index = "EUR-EURIBOR-6M";
    private const double Notional = 1e4;
    private static readonly DateOnly Today = new(2024, 3, 14);
    private static readonly int[] Expiries = [1, 5, 10];
    private static readonly int[] Lengths = [2, 5, 10, 20];
    private static readonly double[] Offsets = [-0.01, 0, 0.01];

    private static readonly ValuationSettings Settings = ValuationSettings.OverDefaults(
        """
        {
          "Markets": { "EUR-EURIBOR-6M": { "DiscountCurve": "EUR-EURIBOR-6M", "TenorCorrelation": 1 } },
          "Engines": { "model": { "Model": "hull-white", "Method": "jamshidian", "MeanReversion": 0.03, "Sigma": 0.01 } },
          "Risk": { "Sensitivities": false }
        }
        """
    );

    public static void Run()
    {
        InputRow[] curve = [Zero("1Y", 0.02), Zero("10Y", 0.03), Zero("60Y", 0.03)];
        var model = new DayValuation(MarketData.From(Today, curve), Settings);
        var day = new DayValuation(MarketData.From(Today, [.. curve, .. Cube(model)]), Settings);
        (string Name, Func<Trade, int, Trade> Shape)[] kinds =
        [
            ("Standard swap", (trade, _) => trade),
            ("Midcurve, starting 1 year late", (trade, _) => Later(trade, 365)),
            ("Midcurve, starting 5 years late", (trade, _) => Later(trade, 1826)),
            ("46 days of notice, read as standard", (trade, _) => Later(trade, 42)),
            ("Amortising to nothing", (trade, years) => trade with { NotionalStep = -Notional / years }),
            ("Accreting to twice the notional", (trade, years) => trade with { NotionalStep = Notional / years }),
            ("Quarterly Act/360 fixed leg", (trade, _) =>
                trade with
                {
                    FixedTenor = Tenor.Parse("3M"),
                    FixedDayCount = DayCount.Act360,
                }
            ),
        ];
        Console.WriteLine("| Swaption | Worst gap, bp of notional |\n|---|--:|");
        foreach (var (name, shape) in kinds)
        {
            var gaps =
                from expiry in Expiries
                from years in Lengths
                from offset in Offsets
                let trade = Struck(day, shape(Standard(expiry, years), years), offset)
                select Math.Abs(Price(day, trade, "quoted").Npv!.Value - Price(day, trade, "model").Npv!.Value);
            Console.WriteLine($"| {name} | {gaps.Max():0.0} |");
        }
    }

    private static CurveQuote Zero(string tenor, double rate) =>
        new(Today, Index, CurveInstrumentType.Zero, CurveTerm.Parse(tenor), rate);

    private static Trade Standard(int expiry, int years)
    {
        var date = Calendars.Target.ModifiedFollowing(Today.AddYears(expiry));
        var start = Calendars.Target.Advance(date, 2);
        return new Trade("T", "B", TradeType.Swaption, Index, Notional, start, start.AddYears(years))
        {
            Expiry = date,
            Direction = Direction.Payer,
            Strike = 0,
        };
    }

    private static Trade Later(Trade trade, int days) =>
        trade with
        {
            Start = trade.Start.AddDays(days),
            End = trade.Start.AddDays(days).AddYears(trade.End.Year - trade.Start.Year),
        };

    private static Trade Struck(DayValuation day, Trade trade, double offset) =>
        trade with
        {
            Strike = offset + Price(day, trade with { Type = TradeType.Swap, Expiry = null }, "discounting").Forward,
        };

    private static PriceRow Price(DayValuation day, Trade trade, string engine) =>
        day.Price([trade with { Engine = engine }]).Prices[0];

    private static IEnumerable<SwaptionVol> Cube(DayValuation model) =>
        from expiry in Expiries
        from years in Enumerable.Range(1, 25)
        from offset in Offsets.Concat([-0.02, 0.02])
        let vol = Price(model, Struck(model, Standard(expiry, years), offset), "model").NormalVol!.Value
        select new SwaptionVol(
            Today,
            Index,
            Tenor.FromMonths(12 * expiry),
            Tenor.FromMonths(12 * years),
            offset,
            null,
            VolType.Normal,
            vol
        );
}
