using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Files.Tests.Formats.Fpml;

public sealed class FpmlTests : ImportTest
{
    private const string Swap = $"""
        <dataDocument xmlns="http://www.fpml.org/FpML-5/confirmation" fpmlVersion="5-10"><trade><tradeHeader>
        <partyTradeIdentifier><partyReference href="us"/><tradeId>T</tradeId></partyTradeIdentifier>
        <tradeDate>2025-03-14</tradeDate></tradeHeader><swap>
        <swapStream><payerPartyReference href="us"/><receiverPartyReference href="them"/>{Dates}{Notional}
        <fixedRateSchedule><initialValue>0.025</initialValue></fixedRateSchedule>
        <dayCountFraction>30/360</dayCountFraction></calculation></calculationPeriodAmount></swapStream>
        <swapStream><payerPartyReference href="them"/><receiverPartyReference href="us"/>{Dates}
        <resetDates><resetRelativeTo>CalculationPeriodStartDate</resetRelativeTo><fixingDates>
        <periodMultiplier>-2</periodMultiplier><period>D</period><dayType>Business</dayType>
        <businessDayConvention>NONE</businessDayConvention>
        <businessCenters><businessCenter>EUTA</businessCenter></businessCenters></fixingDates>
        <resetFrequency>{HalfYear}</resetFrequency>
        <resetDatesAdjustments>{Adjusted}</resetDatesAdjustments></resetDates>{Notional}
        <floatingRateCalculation><floatingRateIndex>EUR-EURIBOR-Reuters</floatingRateIndex>
        <indexTenor>{HalfYear}</indexTenor></floatingRateCalculation>
        <dayCountFraction>ACT/360</dayCountFraction></calculation></calculationPeriodAmount></swapStream>
        </swap></trade><party id="us"><partyId>US</partyId></party><party id="them"><partyId>THEM</partyId></party>
        </dataDocument>
        """;

    private const string HalfYear = "<periodMultiplier>6</periodMultiplier><period>M</period>";
    private const string Adjusted = """
        <businessDayConvention>MODFOLLOWING</businessDayConvention>
        <businessCenters><businessCenter>EUTA</businessCenter></businessCenters>
        """;
    private const string Dates = $"""
        <calculationPeriodDates><effectiveDate><unadjustedDate>2025-03-18</unadjustedDate>
        <dateAdjustments>{Adjusted}</dateAdjustments></effectiveDate>
        <terminationDate><unadjustedDate>2028-03-18</unadjustedDate>
        <dateAdjustments>{Adjusted}</dateAdjustments></terminationDate>
        <calculationPeriodDatesAdjustments>{Adjusted}</calculationPeriodDatesAdjustments>
        <calculationPeriodFrequency>{HalfYear}<rollConvention>18</rollConvention></calculationPeriodFrequency>
        </calculationPeriodDates><paymentDates><paymentFrequency>{HalfYear}</paymentFrequency>
        <payRelativeTo>CalculationPeriodEndDate</payRelativeTo>
        <paymentDatesAdjustments>{Adjusted}</paymentDatesAdjustments></paymentDates>
        """;
    private const string Notional = """
        <calculationPeriodAmount><calculation><notionalSchedule><notionalStepSchedule>
        <initialValue>1000000</initialValue><currency>EUR</currency></notionalStepSchedule></notionalSchedule>
        """;

    [Theory]
    [InlineData("US", Direction.Payer)]
    [InlineData("THEM", Direction.Receiver)]
    internal void Swap_IsSeenFromOurParty(string party, Direction direction)
    {
        var trade = (Trade)Read(Swap, NoFlags with { Party = party }).Single();

        Assert.Equal(
            (Euribor, direction, Position.Long, 0.025, 1e6, Tenor.Parse("6M")),
            (trade.Index, trade.Direction, trade.Position, trade.Strike, trade.Notional, trade.FixedTenor)
        );
    }

    [Fact]
    public void Party_ThatIsNotGivenOrNotThere_IsRefused()
    {
        Assert.Contains("--party", Refusal(Swap));
        Assert.Contains("OTHER", Refusal(Swap, NoFlags with { Party = "OTHER" }));
    }

    [Theory]
    [InlineData("</indexTenor>", "</indexTenor><novelty>1</novelty>", "novelty")]
    [InlineData("EURIBOR-Reuters", "NOVEL", "no index")]
    [InlineData(">EUTA<", ">XXXX<", "XXXX")]
    public void Element_ThatIsNotUnderstood_IsRefusedByName(string from, string to, string named) =>
        Assert.Contains(named, Refusal(Swap.Replace(from, to), NoFlags with { Party = "US" }));
}
