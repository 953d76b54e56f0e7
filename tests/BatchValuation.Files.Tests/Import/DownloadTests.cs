using System.Text.Json.Nodes;
using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Files.Tests.Import;

public sealed class DownloadTests : ImportTest
{
    private const string Sofr = "USD-SOFR";
    private static readonly ImportOptions Usd = NoFlags with { Date = new(2024, 3, 15), Index = Sofr };
    private static readonly ImportOptions InPct = NoFlags with { Index = Sofr, Unit = Unit.Pct };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void CaptionOfTheStrikes_SetsNoUnitForTheVols(bool flagged) =>
        Assert.Equal(
            "1Yx5Y-50=3300 1Yx5Y=3000 1Yx5Y+50=2850",
            Vols(
                Download("strike-caption-sets-vol-unit.csv", Usd with { Unit = flagged ? Unit.Pct : null })
                    .Cast<SwaptionVol>()
                    .Where(q => q.Expiry.Years == 1)
            )
        );

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Strikes_AreNeverSwapTenors(bool flagged)
    {
        var options = Usd with
        {
            VolType = VolType.Normal,
            As = InputKind.SwaptionVols,
            Strikes = flagged ? StrikeStyle.Absolute : null,
        };

        Assert.Contains("--tenor", Refused("strikes-read-as-tenors.csv", options));
        Assert.StartsWith(
            "1Yx5Y@2=92 1Yx5Y@2.5=85.5",
            Vols(Download("strikes-read-as-tenors.csv", options with { Tenor = Tenor.Parse("5Y") }))
        );
    }

    [Theory]
    [InlineData("fixing-series-column.csv", "5.21 5.22")]
    [InlineData("fixing-no-header.csv", "3.811 3.812")]
    [InlineData("as-flag-disregarded.csv", "3.81 3.82")]
    [InlineData("fixings.xls", "3.811 3.812")]
    public void Series_AreFixings(string file, string rates) =>
        Assert.Equal(
            rates,
            string.Join(
                ' ',
                Download(file, InPct with { IgnoredColumns = ["term_label", "frequency"] })
                    .Cast<Fixing>()
                    .Select(f => $"{100 * f.Rate:0.###}")
            )
        );

    [Fact]
    public void Series_SkipsGapsAndOldDays_AndNeedsItsUnit()
    {
        const string Text =
            "DATE,DFF\n1975-01-02,7.1\n2021-03-01,0.07\n2021-03-02,.\n2021-03-03,ND\n2021-03-04,\n2021-03-05,０.０８";

        Assert.Equal([0.0007, 0.0008], Read(Text, InPct).Cast<Fixing>().Select(f => f.Rate));
        Assert.Contains("--unit", Refusal(Text, InPct with { Unit = null }));
    }

    [Theory]
    [InlineData("vendor-curve-export.csv", "discount", "2025-03-19=95.872 2026-03-19=92.327")]
    [InlineData("vendor-curve-export.csv", "ois", "2025-03-19=4.2 2026-03-19=4")]
    [InlineData("ignore-column-disregarded.csv", "discount", "1Y=95.983 2Y=92.496")]
    [InlineData("bid-ask-curve.csv", "ois", "1Y=4.2 2Y=4")]
    [InlineData("fractional-year-header.csv", "ois", "1M=5.21 6M=5.11 1Y=4.91 2Y=4.51")]
    [InlineData("old-date.csv", "zero", "1Y=5 5Y=4.3")]
    [InlineData("side-note.csv", "ois", "1Y=4.2 2Y=4", false)]
    [InlineData("strata-curve.csv", "zero", "2025-03-17=4.2 2026-03-16=4", false)]
    public void Curve_IsRead(string file, string instrument, string expected, bool inPct = true)
    {
        var quotes = Download(
                file,
                Usd with
                {
                    Instrument = EnumNames.Parse<CurveInstrumentType>(instrument),
                    Unit = inPct ? Unit.Pct : null,
                }
            )
            .Cast<CurveQuote>();

        Assert.Equal(
            expected,
            string.Join(
                ' ',
                quotes
                    .Where(q => q.Date == Usd.Date)
                    .Select(q => $"{q.Tenor}={100 * (q.Rate ?? q.DiscountFactor):0.###}")
            )
        );
    }

    [Fact]
    public void Series_TakesItsColumnsInAnyOrder_ButNoBadFirstRow()
    {
        Assert.Single(Read("SOFR,Date,Comment\n5.2,45364,first\n", InPct));
        Assert.Contains("line 2", Refusal("Date,SOFR\n2024-03-13,#N/A\n2024-03-14,5.2\n", InPct));
    }

    [Fact]
    public void PlainYears_Down_AreTenors() =>
        Assert.Contains("6Mx2Y=3300", Vols(Download("bare-year-labels.csv", Usd with { VolType = VolType.Lognormal })));

    [Fact]
    public void PointOnAnUnusedCurve_IsPassedOver() => Assert.Equal(2, Download("ore-zero-on-asof.txt", NoFlags).Count);

    [Fact]
    public void StrataQuotes_FeedTheCurvesThatTheirTickersName() =>
        Assert.Equal(
            [Sofr, Euribor],
            Read(
                    "Valuation Date,Symbology,Ticker,Field "
                        + "Name,Value\n2024-03-15,X,USD-OIS-1Y,MarketValue,0.05\n2024-03-15,X,EUR-IRS6M-2Y,MarketValue,0.03\n2024-03-15,X,OTHER,MarketValue,7"
                )
                .Cast<CurveQuote>()
                .Select(q => q.Curve)
        );

    [Fact]
    public void Json_IsReadIfItIsAnExport()
    {
        Assert.Contains("is JSON", Refused("json-cube.json", Usd));
        Assert.Equal(
            [new Fixing(Day, Sofr, 0.015)],
            Read("""[{ "date": "2020-01-16", "index": "USD-SOFR", "rate": 0.015 }]""")
        );
    }

    [Fact]
    public void UnknownColumns_AreNamed_AndCanBeMapped()
    {
        var options = NoFlags with { Index = Sofr, VolType = VolType.Normal, Unit = Unit.Bp };

        Assert.Matches(
            "Understood: 'date'. Not understood: 'USSNA15.*--column",
            Refused("ticker-columns.csv", options)
        );
        Assert.Equal(
            "1Yx5Y=101 1Yx5Y=102 5Yx5Y=94 5Yx5Y=95",
            Vols(
                Download(
                    "ticker-columns.csv",
                    options with
                    {
                        Columns = [new("USSNA15 SMKO Curncy", "1Yx5Y"), new("USSNA55 SMKO Curncy", "5Yx5Y")],
                    }
                )
            )
        );
    }

    [Fact]
    public void Profile_GivesFlagsColumnsAndTheDateInTheName()
    {
        const string Json =
            """{ "Profiles": { "v": { "Files": "v_{date}.csv", "Index": "USD-SOFR", "Instrument": "ois", "Columns": { "Pt": "tenor", "Px": "rate_pct" } } } }""";
        var settings = SettingsNode.Read(JsonNode.Parse(Json)!.AsObject(), "the text", node => new ImportSettings(
            node
        ));

        var quote = ReadFiles(settings.Options(NoFlags.Settings), Folder.Write("v_20200116.csv", "Pt,Px\n5Y,4\n"))
            .Single();

        Assert.Equal(new CurveQuote(Day, Sofr, CurveInstrumentType.Ois, CurveTerm.Parse("5Y"), 0.04), quote);
    }

    [Fact]
    public void FlagThatCannotApply_AndACurveThatNoMarketUses_Warn()
    {
        Read(
            "date,curve,instrument,tenor,rate_pct\n2020-01-16,ESTR,ois,5Y,1\n",
            NoFlags with
            {
                Unit = Unit.Bp,
                Shift = 0.01,
            }
        );

        Assert.All(["--unit bp does not apply", "--shift 0.01 does not apply", "did you mean 'EUR-ESTR'"], text =>
            Assert.Contains(text, Report)
        );
    }

    [Fact]
    public void RowOfUnits_UnderATitleWithItsUnit_IsTaken() =>
        Assert.Equal(
            0.025,
            (
                (Trade)
                    Read(
                            $"trade_id,book,type,index,notional,direction,strike_pct,start,end\n,,,,EUR,,%,,\nT,B,swap,{Euribor},1000,payer,2.5,2021-01-04,2022-01-04\n"
                        )
                        .Single()
            ).Strike
        );

    [Fact]
    public void KnownQuotes_InRandomLayouts_AreReadRightOrRefused()
    {
        var (random, read) = (new Random(20), 0);
        for (var i = 0; i < 1500; i++)
        {
            var (type, vol) = Any(
                (VolType.Normal, 0.0085),
                (VolType.Normal, 0.0031),
                (VolType.Lognormal, 0.3),
                (VolType.Lognormal, 0.85)
            );
            var (unit, scale, word) = Any(
                (Unit.Decimal, 1, "decimals"),
                (Unit.Pct, 100, "percent"),
                type == VolType.Normal ? (Unit.Bp, 10_000, "bp") : (Unit.Pct, 100, "%")
            );
            var strikes = Any(("-50,ATM,50", "basis points"), ("-50bp,0,+50bp", "bp"), ("-0.5%,ATM,0.5%", "%"));
            var title = Any("", $"{type.Name()} swaption vols", $"{type.Name()} vols in {word}", "Swaptions");
            var caption = Any(
                "",
                $"Offset from forward in {strikes.Item2}",
                $"Strike spread to the ATM forward ({strikes.Item2})",
                $"{strikes.Item2} from ATM",
                $"Moneyness in {strikes.Item2}"
            );
            var (head, label) = Any(("Expiry,Tenor", "1Y,5Y"), ("Swaption", "1Yx5Y"), ("expiration,tenor", "1,5"));
            var text =
                $"{title}\n{caption}\n{head},{strikes.Item1}\n{label},{1.1 * vol * scale:0.######},{vol * scale:0.######},{1.05 * vol * scale:0.######}\n";
            try
            {
                var quotes = Read(
                    text,
                    Usd with
                    {
                        Unit = Any<Unit?>(null, unit),
                        VolType = Any<VolType?>(null, type),
                    }
                );
                Assert.True(
                    Vols(quotes)
                        == $"1Yx5Y-50={11000 * vol:0.####} 1Yx5Y={1e4 * vol:0.####} 1Yx5Y+50={10500 * vol:0.####}"
                        && ((SwaptionVol)quotes[0]).VolType == type,
                    text + Report
                );
                read++;
            }
            catch (RefusedException)
            {
                // A refusal is no wrong number.
            }
        }
        Assert.InRange(read, 750, 1500);

        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
    }

    private List<InputRow> Download(string file, ImportOptions options) =>
        ReadFiles(options, Repository.Data($"downloads/{file}"));

    private string Refused(string file, ImportOptions options) =>
        Assert.Throws<RefusedException>(() => Download(file, options)).Message;
}
