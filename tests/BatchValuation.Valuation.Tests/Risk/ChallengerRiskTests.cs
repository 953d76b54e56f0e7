using BatchValuation.Analytics.Instruments;
using BatchValuation.Files.Synthetic;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Tests.Book;
using BatchValuation.Valuation.Tests.Settings;
using BatchValuation.Valuation.Trades;
using static BatchValuation.Valuation.Tests.Day;

namespace BatchValuation.Valuation.Tests.Risk;

/// <summary>The challengers' risk against full reruns, which calibrate again.</summary>
public class ChallengerRiskTests
{
    private const string LocalVol = """{ "Model": "local-vol" }""";

    [Theory]
    [InlineData(LocalVol, Euribor, false)]
    [InlineData(LocalVol, Euribor, true)]
    [InlineData("""{ "Model": "lmm" }""", Euribor, false)]
    [InlineData("""{ "Model": "lmm", "Factors": 2, "Shift": 0.02, "Decay": 0.5 }""", "USD-SOFR", false)]
    public void Risk_EuropeansAndCaps_AgreesWithReruns(string engine, string index, bool absoluteStrikes)
    {
        var book = Synthetic(index, engine, 4, SyntheticProduct.Swaption, SyntheticProduct.Cap);
        var vols = book.Data.SwaptionVols.Select(q =>
            absoluteStrikes ? q with { Offset = null, Strike = 0.027 + q.Offset } : q
        );
        book = book with { Data = book.Data with { SwaptionVols = [.. vols] } };

        book.AssertDv01(only: q => q.Tenor.Length.Years is 2 or 10);
        book.AssertVega(only: q => q.Expiry.Years == 5);
    }

    [Fact]
    public void Risk_LocalVolOnSmilesThatHoldAnArbitrage_AgreesWithReruns()
    {
        var reference = Case.Reference("multi-curve");
        var trade = Swaption("T") with
        {
            Engine = "x",
            Notional = 1e7,
            Expiry = new(2042, 3, 14),
            Start = new(2042, 3, 18),
            End = new(2072, 3, 18),
            Strike = 0.006,
        };
        var data = reference.Data with
        {
            CapVols = [],
            SwaptionVols = [.. reference.Data.SwaptionVols.Where(q => q is { Expiry.Years: >= 20, Tenor.Years: 30 })],
        };
        var book = new Case(data, [trade], ChallengerDayTests.Engine(LocalVol));

        Assert.Contains("arbitrage", book.Prices()["T"].Message, StringComparison.Ordinal);
        book.AssertDv01(only: q => q.Tenor.Length.Years == 30);
        book.AssertVega();
    }

    // A skew enters with the opposite sign to that of a smile which moves with the forward (Hagan and others, 2002,
    // 2.11).
    [Fact]
    public void Delta_LocalVolOnASkew_AddsVegaTimesItsSlope()
    {
        var skew = Smile("1Y", "5Y").Select(q => q with { Vol = 0.007 + (0.05 * q.Offset!.Value) });
        var forward = Value([.. EurCurves, .. skew, Swaption("T")]).Book.Of("T").Forward;
        var trade = Swaption("local") with { Strike = forward, Engine = "x" };

        var book = Value(
            [.. EurCurves, .. skew, trade, trade with { TradeId = "flat", Engine = "quoted" }],
            ChallengerDayTests.Engine(LocalVol)
        ).Book;

        var (local, flat) = (book.Of("local"), book.Of("flat"));
        Assert.Equal(0.05, (local.Delta - flat.Delta)!.Value / flat.Vega!.Value, 0.003);
        Assert.Equal(1, local.Gamma!.Value / flat.Gamma!.Value, 0.05);
    }

    [Theory]
    [InlineData("0.25")]
    [InlineData("\"fit\"")]
    public void Dv01_FreeBoundaryAtNegativeRates_AgreesWithReruns(string beta)
    {
        var trade = Swaption("T") with { Notional = 1e8, Strike = 0.002 };
        var quotes = Smile("1Y", "5Y").Select(q => q with { Vol = q.Vol + (0.05 * q.Offset!.Value) });
        var data = MarketData.From(Today, [.. Flat("EUR-ESTR", -0.005), .. Flat(Euribor, -0.003), .. quotes]);

        new Case(
            data,
            [trade],
            SmileSettingsTests.Sabr($$"""{ "Formula": "free-boundary", "Beta": {{beta}} }""")
        ).AssertDv01(only: q => q.Curve == Euribor);
    }

    // A small bump sees single paths jump to another exercise date. So the bump is wide, and the tolerance is the
    // simulation's noise.
    [Theory]
    [InlineData("""{ "Model": "lmm", "Paths": 32768 }""", Euribor, TradeType.Swaption)]
    [InlineData(
        """{ "Model": "lmm", "Paths": 32768, "Calibration": "coterminal", "MeanReversion": 0.03, "Factors": 1 }""",
        "USD-SOFR",
        TradeType.CancellableSwap
    )]
    internal void Risk_Bermudans_AgreesWithRerunsWithinTheirNoise(string engine, string index, TradeType type)
    {
        var trade = Swaption("B", index) with
        {
            Engine = "x",
            Type = type,
            Exercise = ExerciseStyle.Bermudan,
            Strike = 0.028,
            NotionalStep = -1e5,
        };
        var (book, perAtmVol) = (Synthetic(index, engine, 1) with { Trades = [trade] }).OnItsSmiles();
        var (data, prices) = (book.Data, book.Stored().Prices);

        Compare(
            1e-3,
            by => data with { Curves = [.. data.Curves.Select(q => q with { Rate = q.Rate + by })] },
            id => prices[id].Dv01
        );
        Compare(
            5e-4,
            by =>
                data with
                {
                    SwaptionVols = [.. data.SwaptionVols.Select(q => q with { Vol = q.Vol + (by * perAtmVol(q)) })],
                    CapVols = [.. data.CapVols.Select(q => q with { Vol = q.Vol + by })],
                },
            id => prices[id].Vega
        );

        void Compare(double bump, Func<double, MarketData> bumped, Func<string, double?> stored)
        {
            var (up, down) = (
                (book with { Data = bumped(bump) }).Day().Pricers,
                (book with { Data = bumped(-bump) }).Day().Pricers
            );
            foreach (var t in book.Trades)
            {
                var expected = (up.Npv(t, up.Resolve(t)) - down.Npv(t, down.Resolve(t))) / (2 * bump) * 1e-4;
                Assert.Equal(expected, stored(t.TradeId)!.Value, 0.03 * Math.Abs(expected));
            }
        }
    }

    private static Case Synthetic(string index, string engine, int count, params SyntheticProduct[] products)
    {
        var settings = ChallengerDayTests.Engine(engine);
        var rows = new Generator(ValuationSettings.OverDefaults(settings).Market(index), Today, Today, 4)
        {
            Trades = count,
            Products = products,
        }
            .Rows()
            .ToList();
        var data = MarketData.From(Today, rows);
        return new Case(
            data with
            {
                SwaptionVols =
                [
                    .. data.SwaptionVols.Where(q => q.Expiry.Years is 1 or 5 or 10 && q.Tenor.Years is 2 or 5 or 10),
                ],
            },
            [
                .. rows.OfType<Trade>()
                    .Select(
                        (t, i) =>
                            t with
                            {
                                Engine = "x",
                                Spread = i % 2 * 0.002,
                                NotionalStep = i % 3 == 0 ? -t.Notional / 40 : 0,
                            }
                    ),
            ],
            settings
        );
    }
}
