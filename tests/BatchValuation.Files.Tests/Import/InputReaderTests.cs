using BatchValuation.Files.Import;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Files.Tests.Import;

public sealed class InputReaderTests : IDisposable
{
    private const string Vols = "date,index,expiry,tenor,offset_bp,vol_type,";
    private const string Trades = "trade_id,book,type,index,direction,notional,strike_pct,expiry,start,end\n";
    private static readonly ImportOptions Options = new(ValuationSettings.OverDefaults());

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("vol", "0.00471")]
    [InlineData("vol_bp", "47.1")]
    [InlineData("vol_pct", "0.471")]
    [InlineData("vol", "47.1bp")]
    [InlineData("VOL", "0.471 %")]
    [InlineData("vol_bp", "4.71e1")]
    public void Read_AnyUnit_GivesTheSameDouble(string column, string cell) =>
        Assert.Equal(
            0.00471,
            ((SwaptionVol)Read($"{Vols}{column}\n2020-01-16,EUR-EURIBOR-6M,1Y,5Y,25,normal,{cell}").Single()).Vol
        );

    [Fact]
    public void Read_BpPerDay_IsTimesRootOf252() =>
        Assert.Equal(
            0.007937253933193772,
            ((SwaptionVol)Read($"{Vols}vol_bp_day\n2020-01-16,X,1Y,5Y,0,normal,5").Single()).Vol,
            1e-17
        );

    [Theory]
    [InlineData(
        Vols + "vol\n2020-01-16,X,1Y,5Y,0,normal,47.1",
        "line 2, column vol: 47.1 is not plausible as a normal vol in decimals"
    )]
    [InlineData(Vols + "vol\n2020-01-16,X,1Y,5Y,0,lognormal,47.1", "vol_pct or vol_bp")]
    [InlineData(Vols + "vol_bp\n2020-01-16,X,1Y,5Y,0,normal,0.00471", "check the unit")]
    [InlineData(Vols + "vol_bp\n2020-01-16,X,1Y,5Y,0,normal,47.1%", "another unit")]
    [InlineData(Vols + "vol_bp\n2020-01-16,X,1Y,5Y,0,normal,NaN", "line 2, column vol_bp")]
    [InlineData(Vols + "vol_bp\n2020-01-16,X,1Y,5Y,0,normal,-5", "not plausible")]
    [InlineData(Vols + "vol_pct\n2020-01-16,X,1Y,5Y,0,shifted-lognormal,20", "column shift: is empty")]
    [InlineData(Vols + "vol_bp\n2020-02-30,X,1Y,5Y,0,normal,50", "line 2, column date: '2020-02-30'")]
    [InlineData(Vols + "vol_bp\n2020-01-16,X,1Q,5Y,0,normal,50", "column expiry: '1Q' is not a tenor")]
    [InlineData(
        Vols + "vol_bp\n2020-01-16,X,12M,5Y,0,normal,50\n\n2020-01-16,X,1Y,5Y,0,normal,51",
        "line 4: gives the same quote another value than line 2"
    )]
    [InlineData(Vols + "vol_bp\n2020-01-16,X,1Y,5Y,0,normal,47,1", "line 2")]
    [InlineData("date,index,expiry,tenor,offset_bp,vol_bp\n2020-01-16,X,1Y,5Y,0,50", "--vol-type")]
    [InlineData("date,curve,instrument,tenor,rate\n2020-01-16,X,zero,1Y,-0.45", "rate_pct")]
    [InlineData("date,curve,instrument,tenor,rate\n2020-01-16,X,discount,1Y,0.01", "column discount_factor: is empty")]
    [InlineData("date,curve,instrument,tenor,rate\n2020-01-16,X,fra,1Y,0.01", "an FRA needs one")]
    [InlineData(
        Trades + "T,B,swaption,X,payer,1e6,1,2026-01-05,2025-01-07,2030-01-07",
        "column expiry: 2026-01-05 lies after"
    )]
    [InlineData(Trades + "T,B,swap,X,,1e6,1,,2025-01-07,2030-01-07", "column direction")]
    [InlineData(Trades + "T,B,swap,X,payer,-1e6,1,,2025-01-07,2030-01-07", "position short")]
    [InlineData(Trades + "T,B,swap,X,payer,1e6,1,,2025-01-07,2020-01-07", "column end")]
    [InlineData(
        "trade_id,book,type,index,notional,start,end,notional_stp\nT,B,zero-bond,X,1,2025-01-07,2030-01-07,5",
        "column notional_stp: is not a column of trades"
    )]
    [InlineData("", "is empty")]
    public void Read_BadFile_IsRefusedNamingPlaceAndCause(string text, string expected)
    {
        var message = Assert.Throws<RefusedException>(() => Read(text)).Message;

        Assert.Contains("input.csv", message);
        Assert.Contains(expected, message);
    }

    [Theory]
    [InlineData(3, 3)]
    [InlineData(50, 20)]
    public void Read_ManyFaults_ListsUpToTwenty(int bad, int listed) =>
        Assert.Equal(
            listed,
            Assert
                .Throws<RefusedException>(() =>
                    Read("date,index,rate\n" + string.Concat(Enumerable.Repeat("2020-01-16,X,abc\n", bad)))
                )
                .Faults.Count
        );

    [Fact]
    public void Read_RepeatedIdenticalRow_CountsOnce() =>
        Assert.Single(Read("date,index,rate\n2020-01-16,X,0.01\n2020-01-16,X,1%"));

    [Fact]
    public void Read_Flags_SupplyOnlyWhatTheFileDoesNotSay()
    {
        var flags = Options with
        {
            Date = new(2021, 1, 4),
            Index = "usd-sofr",
            Unit = Unit.Bp,
            VolType = VolType.Normal,
        };

        var bare = (CapVol)Read("maturity,strike,vol\n5Y,ATM,50", flags).Single();
        var full = (CapVol)
            Read("date,index,maturity,strike,vol_type,vol_pct\n2020-01-16,GBP-SONIA,5Y,1%,lognormal,50", flags)
                .Single();

        Assert.Equal(
            (new DateOnly(2021, 1, 4), "USD-SOFR", null, VolType.Normal, 0.005),
            (bare.Date, bare.Index, bare.Strike, bare.VolType, bare.Vol)
        );
        Assert.Equal(
            (new DateOnly(2020, 1, 16), "GBP-SONIA", 0.01, VolType.Lognormal, 0.5),
            (full.Date, full.Index, full.Strike, full.VolType, full.Vol)
        );
    }

    private List<InputRow> Read(string text, ImportOptions? options = null) =>
        [.. new InputReader([_folder.Write("input.csv", text)], options ?? Options).Read()];
}
