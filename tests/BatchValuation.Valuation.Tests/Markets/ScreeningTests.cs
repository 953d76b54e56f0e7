using BatchValuation.Analytics;
using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;
using BatchValuation.Files;
using BatchValuation.Files.Import;
using BatchValuation.Valuation.Book;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Pnl;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Tests.Settings;

namespace BatchValuation.Valuation.Tests.Markets;

public class ScreeningTests
{
    private static readonly ValuationSettings Defaults = ValuationSettings.OverDefaults();
    private static readonly Case Icap = Case.Reference("swaptions");

    [Fact]
    public void Results_UntouchedCube_ExcludeNothingAndNameFiveButterflies()
    {
        var results = new DayMarkets(Icap.Data, Defaults).Results;

        Assert.DoesNotContain(results.Fits, fit => fit.Excluded);
        Assert.Equal(["30Yx10Y", "10Yx30Y", "15Yx30Y", "20Yx30Y", "30Yx30Y"], Nodes(results, "butterfly-arbitrage"));
    }

    [Theory]
    [InlineData("multi-curve/input")]
    [InlineData("sek-2013-09-02")]
    public void Results_OtherSoundMarkets_HaveNoOutlier(string folder)
    {
        var results = new DayMarkets(Read(folder), Defaults).Results;
        Assert.NotEmpty(results.Fits);
        Assert.Empty(Nodes(results, "outlier-excluded"));
    }

    [Theory]
    [InlineData(0.003)]
    [InlineData(-0.003)]
    public void Results_SlipInAnyInnerQuote_ExcludeThatQuoteAlone(double slip)
    {
        var (curves, quotes) = (new CurveSet(Icap.Data, Defaults), Icap.Data.SwaptionVols);

        // One offset is slipped in every node of a third of the cube at once, which also tries the matrix.
        foreach (
            var (offset, third) in quotes
                .Select(q => q.Offset!.Value)
                .Where(o => Math.Abs(o) < 0.015)
                .Distinct()
                .SelectMany(o => new[] { (o, 0), (o, 1), (o, 2) })
        )
        {
            var slipped = quotes
                .Where(q => q.Offset == offset)
                .Where((q, i) => i % 3 == third && q.Vol + slip > 0)
                .ToHashSet();
            var data = Icap.Data with
            {
                SwaptionVols = [.. quotes.Select(q => slipped.Contains(q) ? q with { Vol = q.Vol + slip } : q)],
            };

            var excluded = new DayMarkets(data, Defaults, curves).Results.Fits.Where(fit => fit.Excluded);

            Assert.Equal(
                slipped.Select(q => (q.Expiry, q.Tenor, offset)).Order(),
                excluded.Select(fit => (fit.Expiry, fit.Tenor, fit.Offset)).Order()
            );
        }
    }

    [Theory]
    [InlineData("exclude", "outlier-excluded", 1)]
    [InlineData("warn", "outlier-kept", 0)]
    public void Results_OhrtsPrintedTypo_IsCaught(string action, string code, int excluded)
    {
        var results = new DayMarkets(
            Read("eur-2024-02-21"),
            ValuationSettings.OverDefaults(Sabr($$"""{ "Outliers": "{{action}}" }"""))
        ).Results;

        Assert.Equal(["10Yx12Y"], Nodes(results, code));
        Assert.Equal(
            Enumerable.Repeat(0.0025, excluded),
            results.Fits.Where(fit => fit.Excluded).Select(fit => fit.Offset)
        );
        Assert.Equal(excluded == 0 ? ["10Yx12Y"] : [], Nodes(results, "poor-fit"));
    }

    // A corner of the ATM matrix in Ohrt (2024), in bp per day.
    [Fact]
    public void Results_TypoInTheAtmMatrix_IsInterpolatedFromItsNeighbours()
    {
        (string Expiry, double[] Vols)[] matrix =
        [
            ("6M", [5.7098, 5.4304, 5.2822, 5.1272, 4.9696]),
            ("9M", [5.8553, 5.6185, 5.4686, 5.3155, 5.1284]),
            ("12M", [5.8713, 5.6575, 5.4984, 3.5614, 5.1749]),
            ("18M", [5.8874, 5.7166, 5.5284, 5.3998, 5.2215]),
            ("2Y", [5.8477, 5.7289, 5.5014, 5.3854, 5.2146]),
        ];
        var perDay = Math.Sqrt(252) / 1e4;
        var quotes = matrix.SelectMany(row =>
            row.Vols.Zip(["7Y", "10Y", "15Y", "20Y", "30Y"], (vol, tenor) =>
                new SwaptionVol(
                    Day.Today,
                    Day.Euribor,
                    Tenor.Parse(row.Expiry),
                    Tenor.Parse(tenor),
                    0,
                    null,
                    VolType.Normal,
                    vol * perDay
                )
            )
        );

        var (results, _) = Day.Value([.. Day.EurCurves, .. quotes]);

        Assert.Equal(["1Yx20Y"], Nodes(results, "outlier-excluded"));
        Assert.InRange(Assert.Single(results.Fits, fit => fit.Excluded).ModelVol / perDay, 5.3155, 5.3998);
        Assert.Equal(0, results.FailedSmiles);
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.005)]
    [InlineData(null)]
    public void Price_ExcludedQuotes_AreAsGoodAsAbsentForEveryEngineThetaAndScenario(double? offset)
    {
        var settings =
            """{ "Routing": { "swaption": ["sabr", "atm", "quoted", "hw"] }, "Scenarios": { "calm": { "VolScale": 0.3 }, "wild": { "VolScale": 4 } } }""";
        var trades = Icap.Trades.FindAll(t => t.Engine == "sabr").ConvertAll(t => t with { Engine = null });
        var slipped = new Case(
            Icap.Data with
            {
                SwaptionVols = [.. Icap.Data.SwaptionVols.Select(q => IsBad(q) ? q with { Vol = q.Vol + 0.003 } : q)],
            },
            trades,
            settings
        );
        var absent = slipped with
        {
            Data = Icap.Data with { SwaptionVols = [.. Icap.Data.SwaptionVols.Where(q => !IsBad(q))] },
        };

        var (expected, actual) = (absent.Day().Price(trades), slipped.Day().Price(trades));

        Assert.Equal(expected.Prices, actual.Prices);
        Assert.Equal(expected.Scenarios, actual.Scenarios);
        Assert.NotEqual((slipped with { Data = Icap.Data }).Day().Price(trades).Prices, actual.Prices);

        bool IsBad(SwaptionVol quote) =>
            quote is { Expiry.Years: 5, Tenor.Years: 5 } && quote.Offset == (offset ?? quote.Offset);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Explain_SlipOnEitherDay_IsThatOfAnAbsentQuote(bool today)
    {
        var expected = Explain(quote => []);

        Assert.Equal(0, expected.Unexplained!.Value, 1e-6);
        Assert.Equal(expected, Explain(quote => [quote with { Vol = quote.Vol + 0.003 }]));

        PnlRow Explain(Func<SwaptionVol, SwaptionVol[]> spoil)
        {
            var previous = new EarlierRun(1, new DayValuation(On(Day.Today.AddDays(-1), 1, !today), Defaults).Pricers);
            return new DayValuation(On(Day.Today, 1.02, today), Defaults, previous)
                .PriceSince(previous, [Day.Swaption("T")])
                .Pnl.Single();

            MarketData On(DateOnly date, double scale, bool spoilt) =>
                MarketData.From(
                    date,
                    [
                        .. Day.EurCurves.Cast<CurveQuote>().Select(q => q with { Date = date }),
                        .. Day.Smile("1Y", "5Y")
                            .Select(q => q with { Date = date, Vol = scale * q.Vol })
                            .SelectMany(q => spoilt && q.Offset == 0 ? spoil(q) : [q]),
                    ]
                );
        }
    }

    [Fact]
    public void Apply_ScenarioThatMagnifiesNoise_ExcludesNoMore()
    {
        var noisy = Icap.Data with
        {
            SwaptionVols =
            [
                .. Icap.Data.SwaptionVols.Select(q =>
                    q is { Expiry.Years: 0.25, Tenor.Years: 1, Offset: 0.005 } ? q with { Vol = q.Vol + 0.001 } : q
                ),
            ],
        };
        var shifted = new ScenarioQuotes(new Scenario("wild", [(0, 0)], null, 5, 0)).Apply(
            new DayMarkets(noisy, Defaults)
        );

        Assert.DoesNotContain(new DayMarkets(shifted, Defaults).Results.Fits, fit => fit.Excluded);
        Assert.Contains(new DayMarkets(shifted with { IsScreened = false }, Defaults).Results.Fits, fit =>
            fit.Excluded
        );
    }

    [Fact]
    public void Results_SlipInACapVol_IsLeftOutOfTheStripping()
    {
        var data = Read("multi-curve/input");
        var bad = data.CapVols.Single(q => q is { Index: Day.Euribor, Maturity.Years: 10, Strike: 0.005 });
        var slipped = new DayMarkets(
            data with
            {
                CapVols = [.. data.CapVols.Select(q => q == bad ? q with { Vol = q.Vol + 0.003 } : q)],
            },
            Defaults
        );

        Assert.Equal(
            "EUR-EURIBOR-6M cap 10Y 0.5%",
            Assert.Single(slipped.Results.Warnings, w => w.Code.Name() == "outlier-excluded").Subject
        );
        Assert.Equal(
            new DayMarkets(data with { CapVols = [.. data.CapVols.Except([bad])] }, Defaults).Results.Fits,
            slipped.Results.Fits
        );
        Assert.Equal(data.CapVols.Except([bad]), slipped.Screened.CapVols);
    }

    [Fact]
    public void Results_WingsAtOddsWithAnAtmQuoteThatTheMatrixBearsOut_AreExcludedInItsPlace()
    {
        var vols = Icap.Data.SwaptionVols.Select(q =>
            q is { Expiry.Years: 5, Tenor.Years: 5, Offset: not 0 } ? q with { Vol = q.Vol + 0.003 } : q
        );

        var fits = new DayMarkets(Icap.Data with { SwaptionVols = [.. vols] }, Defaults).Results.Fits;

        Assert.Equal(
            fits.Where(fit => fit is { Expiry.Years: 5, Tenor.Years: 5, Offset: not 0 }),
            fits.Where(fit => fit.Excluded)
        );
    }

    [Fact]
    public void Results_SharpSmileWithFewStrikes_IsKept()
    {
        var smile = Day.Smile("1W", "2Y")
            .Select(q =>
                q with
                {
                    Vol = Analytics.Volatility.Sabr.Vol(
                        SabrFormula.Normal,
                        new(0.001, 0, 0, 12),
                        0,
                        q.Offset!.Value,
                        0
                    ),
                }
            );
        Assert.Equal(
            [false, false, false, false, false],
            Day.Value([.. Day.EurCurves, .. smile]).Markets.Fits.Select(fit => fit.Excluded)
        );
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1e-6, 0)]
    public void Results_SurfaceOfThePreviousDay_WarnOnlyIfNoVolMoved(double move, int warnings)
    {
        var today = Day.Smile("1Y", "5Y").ToList();
        var yesterday = today.Select(q =>
            q with
            {
                Date = Day.Today.AddDays(-1),
                Vol = q.Vol + (q.Offset == 0 ? move : 0),
            }
        );

        var (results, _) = Day.Value([
            .. Day.EurCurves,
            .. today,
            .. yesterday,
            .. today.Select(q => q with { Date = Day.Today.AddDays(-2) }),
        ]);

        Assert.Equal(
            warnings,
            results.Warnings.Count(w => w is { Code: WarningCode.SurfaceUnchanged, Subject: "EUR-EURIBOR-6M swaption" })
        );
    }

    private static string Sabr(string json) => SmileSettingsTests.Sabr(json);

    private static IEnumerable<string> Nodes(MarketResults results, string code) =>
        results.Warnings.Where(w => w.Code.Name() == code).Select(w => w.Subject.Split(' ')[^1]);

    private static MarketData Read(string folder)
    {
        var rows = new InputReader([Repository.Data(folder)], new ImportOptions(Defaults)).Read().ToList();
        return MarketData.From(rows.OfType<SwaptionVol>().First().Date, rows);
    }
}
