using BatchValuation.Analytics.Volatility;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Tests.Settings;
using BatchValuation.Valuation.Trades;
using static BatchValuation.Valuation.Tests.Day;

namespace BatchValuation.Valuation.Tests.Risk;

/// <summary>Risk against full reruns, under each way to weigh, screen, fit and price a smile.</summary>
public class SmileRiskTests
{
    private const string ByNode = """
        { "Formula": "hagan", "Beta": 0.3, "Shift": 0.02, "Nodes": [{ "FromExpiry": "3Y", "Beta": "fit" }, { "Expiry": "4Y", "Beta": 0.9 }, { "Tenor": "10Y", "Shift": 0.03, "Method": "free" }] }
        """;

    private static readonly double[] Offsets = [-0.02, -0.01, -0.005, 0, 0.005, 0.01, 0.02];

    [Theory]
    [InlineData("""{ "Beta": 0.5, "Shift": 0.02 }""", "sabr")]
    [InlineData("""{ "Weights": "vega", "Beta": 0.5, "Shift": 0.02, "Method": "free" }""", "sabr")]
    [InlineData("""{ "Beta": "fit", "Shift": 0.02 }""", "sabr")]
    [InlineData("""{ "Formula": "obloj", "Beta": "fit", "Shift": 0.02, "Method": "free" }""", "sabr")]
    [InlineData(ByNode, "sabr")]
    [InlineData(ByNode, "pde")]
    [InlineData("{}", "pde")]
    [InlineData("""{ "Formula": "pde" }""", "sabr")]
    [InlineData("""{ "Formula": "pde", "Beta": 0.5, "Shift": 0.02 }""", "sabr")]
    public void Dv01_WeightedQuotesWithOutliers_AgreesWithReruns(string sabr, string engine)
    {
        var book = Book(sabr, engine);
        var vols = book.Data.SwaptionVols.Select(
            (q, i) =>
                q with
                {
                    Vol =
                        q.Vol
                        + (2e-6 * Math.Sin(i))
                        + (
                            q
                                is { Expiry.Years: 5, Tenor.Years: 2, Offset: 0 }
                                    or { Expiry.Years: 1, Tenor.Years: 10, Offset: 0.005 }
                                ? 0.003
                                : 0
                        ),
                    Weight = 1 + (i % 3),
                    Offset = q.Expiry.Years == 5 ? null : q.Offset,
                    Strike = q.Expiry.Years == 5 ? 0.0255 + q.Offset : null,
                }
        );
        book = book with { Data = book.Data with { SwaptionVols = [.. vols] } };

        var results = book.Day().Markets.Results;
        Assert.Equal(2, results.Fits.Count(fit => fit.Excluded));
        Assert.True(
            !sabr.Contains("fit", StringComparison.Ordinal)
                || results.Calibrations.Exists(row => row is { Expiry.Years: 5, Beta: > 0 and < 1 })
        );
        book.AssertDv01();
    }

    [Theory]
    [InlineData("""{ "Beta": "fit", "Shift": 0.02 }""", "sabr")]
    [InlineData("""{ "Weights": "vega" }""", "pde")]
    [InlineData("""{ "Formula": "pde" }""", "sabr")]
    public void Risk_Caps_AgreesWithReruns(string sabr, string engine)
    {
        var smile = Book(sabr, engine).Data.SwaptionVols.Where(q => q is { Expiry.Years: 1, Tenor.Years: 2 });
        var caps = smile.Select(q => new CapVol(Today, Euribor, q.Tenor, 0.026 + q.Offset, q.VolType, q.Vol));
        var cap = Swap("cap") with
        {
            Type = TradeType.Cap,
            Direction = null,
            Notional = 1e8,
            Start = new(2024, 11, 18),
            End = new(2025, 11, 18),
            Strike = 0.03,
            Engine = engine,
        };
        var book = new Case(MarketData.From(Today, [.. EurCurves, .. caps]), [cap], SmileSettingsTests.Sabr(sabr));

        book.AssertDv01();
        book.AssertVega();
    }

    // Vega holds rho and nu, as a cube does whose only smile is far from the nodes that move.
    [Theory]
    [InlineData("""{ "Formula": "hagan", "Beta": 0.5, "Shift": 0.02 }""", "pde")]
    [InlineData("""{ "Formula": "pde", "Beta": 0.5, "Shift": 0.02 }""", "sabr")]
    public void Vega_ByThePde_AgreesWithReruns(string sabr, string engine)
    {
        var book = Book(sabr, engine);
        var far = Smile("10Y", "30Y").Select(q => q with { Vol = 0.006 + (0.3 * (q.Vol - 0.007)) });
        (
            book with
            {
                Data = book.Data with { SwaptionVols = [.. book.Data.SwaptionVols.Where(q => q.Offset == 0), .. far] },
            }
        ).AssertVega(perAtmVol: q => q.Tenor.Years < 30 ? 1 : 0);
    }

    // Four smiles of beta one half, two nodes with an ATM quote alone, and swaptions between them.
    private static Case Book(string sabr, string engine)
    {
        var quotes =
            from node in new[] { ("1Y", "2Y"), ("1Y", "10Y"), ("3Y", "2Y"), ("4Y", "10Y"), ("5Y", "2Y"), ("5Y", "10Y") }
            let atm = Smile(node.Item1, node.Item2).First()
            from offset in atm.Expiry.Years is 1 or 5 ? Offsets : [0]
            select atm with
            {
                Offset = offset,
                Vol = Sabr.Vol(
                    SabrFormula.Normal,
                    new(0.03, 0.5, -0.2, 0.4, 0.02),
                    0.0255,
                    0.0255 + offset,
                    atm.Expiry.Years
                ),
            };
        var trades = new[] { (2, 0.018), (4, 0.035) }.Select(t =>
            Swaption($"T{t.Item1}") with
            {
                Notional = 1e8,
                Expiry = Today.AddYears(t.Item1).AddMonths(2),
                Start = Today.AddYears(t.Item1).AddMonths(3),
                End = Today.AddYears(t.Item1 + 5).AddMonths(3),
                Strike = t.Item2,
                Engine = engine,
            }
        );
        return new Case(MarketData.From(Today, [.. EurCurves, .. quotes]), [.. trades], SmileSettingsTests.Sabr(sabr));
    }
}
