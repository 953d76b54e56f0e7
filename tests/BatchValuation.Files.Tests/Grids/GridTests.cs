using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Tests.Grids;

public sealed class GridTests : ImportTest
{
    public const string Smile = "Expiry x Tenor,-50,ATM,+50\n1Y x 5Y,48,47.1,49\n2Y x 5Y,51,50,52.5";
    private const string SmileVols = "1Yx5Y-50=48 1Yx5Y=47.1 1Yx5Y+50=49 2Yx5Y-50=51 2Yx5Y=50 2Yx5Y+50=52.5";

    [Theory]
    [InlineData("swaption-smiles", "swaption-vols")]
    [InlineData("cap-vols", "cap-vols")]
    public void Published2020_WithoutAUnit_EqualsItsLongForm(string grid, string longForm) =>
        Assert.Equal(
            ReadFiles(NoFlags, Repository.Path($"samples/eur-2020-01-16/{longForm}.csv")).ToHashSet(),
            Published($"2020-01-16-{grid}", Placed with { VolType = VolType.Normal }).ToHashSet()
        );

    [Fact]
    public void Published2024Smiles_InBpPerDay_EqualTheirLongFormBarTheForwards() =>
        Assert.Equal(
            ReadFiles(NoFlags, Repository.Data("eur-2024-02-21"))
                .Cast<SwaptionVol>()
                .Select(q => q with { Forward = null })
                .ToHashSet(),
            Published("2024-02-21-smiles", Placed with { Date = new(2024, 2, 21), Unit = Unit.BpDay })
                .Cast<SwaptionVol>()
                .ToHashSet()
        );

    [Fact]
    public void Published2024Matrix_NeedsItsUnit_AndKeepsItsTypo()
    {
        Assert.Contains(
            "--unit",
            Assert
                .Throws<RefusedException>(() =>
                    Published("2024-02-20-atm-matrix", Placed with { VolType = VolType.Normal })
                )
                .Message
        );
        var quotes = Published("2024-02-20-atm-matrix", Placed with { Unit = Unit.BpDay });

        Assert.Equal(17 * 9, quotes.Count);
        Assert.Contains($"1Yx20Y={3.5614 * Math.Sqrt(252):0.####} ", Vols(quotes));
    }

    [Fact]
    public void Published2016_NeedsOnlyDateAndIndex()
    {
        var smile = Published("2016-02-skews", Placed)
            .Cast<SwaptionVol>()
            .Where(q => $"{q.Expiry}{q.Tenor}" == "5Y5Y")
            .ToDictionary(q => q.Offset!.Value, q => q.Vol);

        Assert.Equal((0.006805, 0.007202, 0.008102), (smile[-0.015], smile[0], smile[0.015]));
        Assert.Contains("spreads over ATM; read as bp", Report);
        Assert.Contains("18Mx7Y=61.6 ", Vols(Published("2016-02-atm-straddles", Placed)));
    }

    [Theory]
    [InlineData(Smile)]
    [InlineData(",-50bps,ATM,50bps\n1y5y,48,47.1,49\n2y5y,51,50,52.5")]
    [InlineData("Term,Tenor,ATM-50,ATM,ATM+50\n12Mo,5Yr,48,47.1,49\n2 Yr,5 Yr,51,50,52.5")]
    [InlineData("Tenor,Expiry,-0.5%,0,0.5%\n5Y,1Y,48,47.1,49\n,2Y,51,50,52.5")]
    [InlineData(",Receivers,,Payers\n,50,ATM,50\n1Yx5Y,0.9,47.1,1.9\n2Yx5Y,1,50,2.5")]
    [InlineData("EUR skew;;;;\n\n;;(50);ATM;50\n;1Y X 5Y;48,0;47,1;49\n;;;;\n;2Y X 5Y;51;50;52,5\nSource: broker;;;;")]
    [InlineData("Expiry,Offset (bp),5Y,10Y\n1Y,-50,48,\n1Y,0,47.1,\n1Y,50,49,\n2Y,-50,51,\n2Y,ATM,50,\n2Y,50,52.5,")]
    [InlineData("ATM -50bp\n,5Y,7Y\n1Y,48,\n2Y,51,\nATM\n,5Y,7Y\n1Y,47.1,\n2Y,50,\n+50 bp\n,5Y,7Y\n1Y,49,\n2Y,52.5,")]
    public void Smile_InAnyShape_GivesTheSameQuotes(string text) => Assert.Equal(SmileVols, Vols(Read(text, InBp)));

    [Theory]
    [InlineData("vols_-50bp", "vols_+50bp", "48", "51", "49", "52.5")]
    [InlineData("vols-50bp", "vols+50bp", "0.9", "1", "1.9", "2.5")]
    [InlineData("2020-01-16 m50", "2020-01-16 p50", "0.9", "1", "1.9", "2.5")]
    public void OneFilePerOffset_FullOrSpreads_GivesTheSmile(
        string below,
        string above,
        string a,
        string b,
        string c,
        string d
    )
    {
        foreach (var (name, one, two) in new[] { (below, a, b), (above, c, d), ("z_atm", "47.1", "50") })
            Folder.Write($"{name}.csv", $"Expiry,5Y,7Y\n1Y,{one},\n2Y,{two},");

        Assert.Equal(SmileVols, Vols(ReadFiles(InBp, Folder.Root)));
    }

    [Theory]
    [InlineData("vols-50bp.csv", "48", "--offset")]
    [InlineData("vols_50.csv", "48", "--offset")]
    [InlineData("vols_+50bp.csv", "1.9", "--smile")]
    [InlineData("vols_-50bp.csv", "-1.9", "together with the ATM vols")]
    public void OffsetFile_InDoubt_NamesTheRemedy(string name, string value, string expected) =>
        Assert.Contains(
            expected,
            Assert
                .Throws<RefusedException>(() =>
                    ReadFiles(InBp, Folder.Write(name, $"Expiry,5Y,7Y\n1Y,{value},{value}"))
                )
                .Message
        );

    [Theory]
    [InlineData("Expiry,2Y,5Y\n6M,40,41\n1Y,42,43")]
    [InlineData(",6M,1Y\n2Y,40,42\n5Y,41,43")]
    [InlineData("Tenor\\Expiry,6M,1Y\n2Y,40,42\n5Y,41,43")]
    public void Matrix_EitherWayRound_GivesTheSameQuotes(string text) =>
        Assert.Equal("6Mx2Y=40 6Mx5Y=41 1Yx2Y=42 1Yx5Y=43", Vols(Read(text, InBp)));

    [Fact]
    public void Matrix_Gaps_AreCountedAsMissing()
    {
        Assert.Equal("1Yx2Y=40 3Yx5Y=45", Vols(Read("Expiry,2Y,5Y\n1Y,40,N/A\n2Y,#N/A,NaN\n3Y,,45", InBp)));
        Assert.Contains(
            "2 rows of swaption-vols (matrix); 4 missing; 2020-01-16; EUR-EURIBOR-6M; expiries down, ATM; read as bp; "
                + "normal vols in bp from 40 to 45",
            Report
        );
    }

    [Fact]
    public void Titles_ThatSayEverything_NeedNoFlag()
    {
        var quote = (SwaptionVol)
            Read(
                "EUR-EURIBOR-6M shifted Black vols (%)\nAs of,16 Jan 2020\nExported on 2021-05-05\nShift: "
                    + "3%\n,1%,2%\n1Yx5Y,21.5,"
            )[0];

        Assert.Equal(
            (Day, Euribor, 0.01, VolType.ShiftedLognormal, 0.215, 0.03),
            (quote.Date, quote.Index, quote.Strike, quote.VolType, quote.Vol, quote.Shift)
        );
    }

    [Theory]
    [InlineData("Tenor,2Y,5Y\n1Y,40,41", "Expiry\\Tenor")]
    [InlineData("Expiry,1,2,5\n1Y,40,41,42", "--as")]
    [InlineData(",-0.5%,1%,2%\n1Yx5Y,40,41,42", "--strikes")]
    [InlineData("Expiry,ATM-25,ATM,ATM+25\n1Y,40,41,42", "absolute strikes")]
    [InlineData("Expiry,2Y,5Y\n1Y,40,4l", "line 2, column 5Y: '4l' is not a number")]
    [InlineData("Expiry,2Y,5Y\n1Y,40,41\n2Q,40,41", "line 3, column Expiry: the label '2Q'")]
    [InlineData(Smile + "\n3Y x 5,50,51,52", "line 4, column Expiry x Tenor: the label")]
    [InlineData("Expiry,2Y,5Y\n1Y,40", "do not line up")]
    [InlineData("Expiry,2Y,5Q,7Y\n1Y,40,41,42", "column 5Q")]
    [InlineData("Straddle premiums\nExpiry,2Y,5Y\n1Y,40,41", "something else")]
    public void Grid_InDoubt_IsRefusedNamingTheRemedy(string text, string expected) =>
        Assert.Contains(expected, Refusal(text, InBp));

    [Fact]
    public void CurveHistory_NeedsItsInstrumentAndUnit()
    {
        const string History = "Date,6 Mo,10 Yr\n01/15/2020,-0.25,0.3\n01/16/2020,N/A,0.31";
        Assert.Matches("(?s)--index.*--instrument.*--unit", Refusal(History));

        Assert.Equal(
            [Zero(Day.AddDays(-1), "6M", -0.0025), Zero(Day.AddDays(-1), "10Y", 0.003), Zero(Day, "10Y", 0.0031)],
            Read("EUR-ESTR zero rates in %\n" + History)
        );

        static CurveQuote Zero(DateOnly date, string tenor, double rate) =>
            new(date, "EUR-ESTR", CurveInstrumentType.Zero, CurveTerm.Parse(tenor), rate);
    }

    private List<InputRow> Published(string name, ImportOptions options) =>
        ReadFiles(options, Repository.Data($"as-published/eur-{name}.csv"));
}
