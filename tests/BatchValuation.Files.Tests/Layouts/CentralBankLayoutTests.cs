using System.Text;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Files.Tests.Layouts;

public sealed class CentralBankLayoutTests : ImportTest
{
    [Theory]
    [InlineData(
        "\"DATE\",\"TIME PERIOD\",\"Euro short-term rate (EST.B.EU000A2X2A25.WT)\"\n\"2020-01-02\",\"02 Jan "
            + "2020\",\"0.05\"",
        "EUR-ESTR"
    )]
    [InlineData(
        "KEY,FREQ,TIME_PERIOD,OBS_VALUE\nEST.B.EU000A2X2A25.TT,B,2020-01-02,30000\nEST.B.EU000A2X2A25.WT,B,2020-01-02,0.05",
        "EUR-ESTR"
    )]
    [InlineData(
        "Effective Date,Rate Type,Rate (%),Volume ($Billions)\n01/02/2020,EFFR,0.08,70\n01/02/2020,SOFR,0.05,900",
        "USD-SOFR"
    )]
    public void CentralBank_Download_GivesItsFixingsInPercent(string text, string index) =>
        Assert.Equal([new Fixing(new(2020, 1, 2), index, 0.0005)], Read(text));

    [Fact]
    public void CentralBank_CompoundedIndex_IsNoFixing() =>
        Assert.Contains(
            "compounded indices",
            Refusal(
                Encoding.UTF8.GetBytes(
                    "DATE,TIME PERIOD,Compounded index (EST.B.EU000A2QQF08.CI)\n2020-01-02,02 Jan 2020,99.9"
                )
            )
        );
}
