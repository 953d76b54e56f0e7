using System.Text.RegularExpressions;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Time;
using BatchValuation.Files.Formats;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Files.Tests.Formats;

public sealed class ImportedTradeTests : ImportTest
{
    public const string Rules =
        "<ScheduleData><Rules><StartDate>20250318</StartDate><EndDate>20280318</EndDate><Calendar>TARGET</Calendar>";
    public const string Floating = $"""
        <LegData><LegType>Floating</LegType><Payer>false</Payer><Currency>EUR</Currency><DayCounter>A360</DayCounter>
        <Notionals><Notional>1000000</Notional></Notionals>{Rules}<Tenor>6M</Tenor></Rules></ScheduleData>
        <FloatingLegData><Index>EUR-EURIBOR-6M</Index></FloatingLegData></LegData>
        """;

    public const string Ore = $"""
        <Portfolio><Trade id="T"><TradeType>Swaption</TradeType><Envelope><NettingSetId>B</NettingSetId></Envelope><SwaptionData>
        <OptionData><LongShort>Short</LongShort><Style>European</Style><Settlement>Physical</Settlement>
        <ExerciseDates><ExerciseDate>2025-03-14</ExerciseDate></ExerciseDates></OptionData>
        <LegData><LegType>Fixed</LegType><Payer>true</Payer><Currency>EUR</Currency><DayCounter>30/360</DayCounter>
        <Notionals><Notional>1e6</Notional></Notionals>{Rules}<Tenor>1Y</Tenor></Rules></ScheduleData>
        <FixedLegData><Rates><Rate>0.025</Rate></Rates></FixedLegData></LegData>{Floating}</SwaptionData></Trade></Portfolio>
        """;

    public const string Strata = """
        Strata Trade Type,Id,Book,Trade Date,Convention,Buy Sell,Period To Start,Tenor,Fixed Rate,Notional,Start Date,Long Short,Payoff Settlement Type,Expiry Date,Premium Amount
        Swaption,T,B,14/03/2024,EUR-FIXED-1Y-EURIBOR-6M,Buy,P1Y,P3Y,2.5,1000000,,Short,Physical,14/03/2025,0
        """;

    private static readonly Trade Swaption = new(
        "T",
        "B",
        TradeType.Swaption,
        Euribor,
        1e6,
        new(2025, 3, 18),
        new(2028, 3, 18)
    )
    {
        Position = Position.Short,
        Direction = Direction.Payer,
        Strike = 0.025,
        Expiry = new(2025, 3, 14),
    };

    [Fact]
    public void StandardSwaption_FromEitherSystem_HasNoTermsOfItsOwn()
    {
        Assert.Equal([Swaption], Read(Ore));
        Assert.Equal([Swaption with { TradeDate = new(2024, 3, 14) }], Read(Strata));
    }

    [Fact]
    public void Ore_OwnConventionsNotionalsAndExercises_AreKept() =>
        Assert.Equal(
            [
                Swaption with
                {
                    FixedTenor = Tenor.Parse("6M"),
                    FixedDayCount = DayCount.ActActIsda,
                    Notionals = new("2025-09-18=500000"),
                    Exercise = ExerciseStyle.Bermudan,
                    ExerciseDates = new("2025-03-14 2026-03-10"),
                    Settlement = Settlement.CashPrice,
                },
            ],
            Read(
                Ore.Replace("30/360", "ACT/ACT")
                    .Replace(">1Y<", ">6M<")
                    .Replace("</Notionals>", "<Notional>500000</Notional></Notionals>")
                    .Replace("European", "Bermudan")
                    .Replace("Physical", "Cash")
                    .Replace("</ExerciseDates>", "<ExerciseDate>2026-03-10</ExerciseDate></ExerciseDates>")
            )
        );

    // The dates are QuantLib 1.29's, rolled forward and following on its US settlement calendar.
    [Fact]
    public void Ore_CapOnAnotherCalendar_WithAFinalStub_KeepsItsDates()
    {
        var leg = Floating
            .Replace("20250318", "20250104")
            .Replace("20280318", "20270220")
            .Replace("TARGET</Calendar>", "US</Calendar><Convention>F</Convention>");
        var cap = (Trade)
            Read(Portfolio("CapFloor", $"<LongShort>Long</LongShort>{leg}<Caps><Cap>0.03</Cap></Caps><Floors/>"))
                .Single();

        Assert.Equal(
            (TradeType.Cap, 0.03, "2025-01-06 2025-07-07 2026-01-05 2026-07-06 2027-01-04 2027-02-22"),
            (cap.Type, cap.Strike, $"{cap.FloatingDates}")
        );
    }

    [Fact]
    public void UsCalendar_From2002To2040_HasQuantLibsNumberOfBusinessDays() =>
        Assert.Equal(
            9766,
            Enumerable
                .Range(0, 14245)
                .Select(new DateOnly(2002, 1, 1).AddDays)
                .Count(new ImportedNames(NoFlags.Settings).Calendar("US")!.IsBusinessDay)
        );

    [Fact]
    public void Ore_FraNakedFloorAndCallableSwap_KeepTheirSides()
    {
        var fra = Portfolio(
            "ForwardRateAgreement",
            $"<StartDate>20250318</StartDate><EndDate>20250918</EndDate><Index>{Euribor}</Index><LongShort>Short</LongShort><Strike>0.02</Strike><Notional>5</Notional>"
        );
        var floor = Portfolio(
            "Swap",
            Floating
                .Replace("false", "true")
                .Replace("</Index>", "</Index><Floors><Floor>0</Floor></Floors><NakedOption>true</NakedOption>")
        );

        Assert.Equal(
            [
                (TradeType.Fra, Position.Long, Direction.Receiver),
                (TradeType.Floor, Position.Short, null),
                (TradeType.CancellableSwap, Position.Short, Direction.Receiver),
            ],
            new[] { fra, floor, Ore.Replace("Swaption", "CallableSwap") }
                .Select(text => (Trade)Read(text).Single())
                .Select(t => (t.Type, t.Position, t.Direction))
        );
    }

    [Theory]
    [InlineData("</Index>", "</Index><Gearings><Gearing>2</Gearing></Gearings>", "gearing")]
    [InlineData("</Index>", "</Index><Caps><Cap>0.03</Cap></Caps>", "cap_rate")]
    [InlineData("</Index>", "</Index><Novelty>1</Novelty>", "FloatingLegData/Novelty")]
    [InlineData(">1e6<", ">2e6<", "legs with different notionals")]
    [InlineData(">6M<", ">3M<", "its floating periods on EUR-EURIBOR-6M must be of 6M")]
    [InlineData("EURIBOR-6M", "EURIBOR-5M", "the settings have no index")]
    [InlineData("2025-03-14", "2025-08-14", "the exercise on 2025-08-14 falls inside a fixed period")]
    [InlineData(">Swaption<", ">FxOption<", "the trade type 'FxOption'")]
    public void Ore_FeatureThatIsNotModelled_RefusesOrSkipsTheWholeTrade(string from, string to, string reason)
    {
        var text =
            Ore.Replace("</Portfolio>", "")
            + Ore.Replace("<Portfolio>", "").Replace("\"T\"", "\"odd\"").Replace(from, to);

        Assert.Contains($"trade odd is unsupported: {reason}", Refusal(text));
        Assert.Equal([Swaption], Read(text, NoFlags with { SkipUnsupported = true }));
        Assert.Contains($"left out trade odd: {reason}", Report);
    }

    [Fact]
    public void Ore_SteppedGearedAndCappedSwap_KeepsThoseTerms()
    {
        var swap = Regex
            .Replace(Ore, "<OptionData>.*</OptionData>", "", RegexOptions.Singleline)
            .Replace("Swaption", "Swap")
            .Replace("</Rates>", "<Rate>0.03</Rate></Rates>")
            .Replace("</Index>", "</Index><Gearings><Gearing>2</Gearing></Gearings><Caps><Cap>0.04</Cap></Caps>");

        var trade = (Trade)Read(swap).Single();

        Assert.Equal((2, 0.04, "2026-03-18=0.03"), (trade.Gearing, trade.CapRate, $"{trade.Strikes}"));
    }

    [Fact]
    public void Premium_OfASoldOption_IsReceived()
    {
        var ore = Ore.Replace(
            "</OptionData>",
            "<PremiumAmount>5</PremiumAmount><PremiumCurrency>EUR</PremiumCurrency><PremiumPayDate>2024-03-18</PremiumPayDate></OptionData>"
        );
        var strata = Strata
            .Replace("Premium Amount", "Premium Amount,Premium Direction,Premium Currency,Premium Date")
            .Replace("2025,0", "2025,5,Receive,EUR,18/03/2024");

        Assert.All([ore, strata], text =>
            Assert.Equal(
                Swaption with
                {
                    Premium = 5,
                    PremiumDate = new(2024, 3, 18),
                },
                (Trade)Read(text).Single() with
                {
                    TradeDate = null,
                }
            )
        );
    }

    [Fact]
    public void Ore_MalformedValue_CannotBeSkipped() =>
        Assert.Contains(
            "trade T: Rate: 'x'",
            Refusal(Ore.Replace("0.025", "x"), NoFlags with { SkipUnsupported = true })
        );

    [Fact]
    public void Strata_VariableRow_IsANotionalSchedule() =>
        Assert.Equal(
            "2026-03-18=400000",
            $"{((Trade)Read(Strata + "\nVariable,,,,,,,,,400000,18/03/2026,,,,").Single()).Notionals}"
        );

    [Fact]
    public void Strata_FullLegsFraAndCap_AreReadInPercent()
    {
        var trades = Read(
                """
                Strata Trade Type,Id,Currency,Notional,Start Date,End Date,Leg 1 Direction,Leg 1 Frequency,Leg 1 Fixed Rate,Leg 1 Day Count,Leg 2 Direction,Leg 2 Frequency,Leg 2 Index,Leg 2 Spread,Convention,Buy Sell,Fixed Rate,Index,CapFloor,Direction,Strike,Payment Frequency
                Swap,S,EUR,100,01/03/2025,01/03/2026,Receive,1T,1.5,Act/360,Pay,P6M,EUR-EURIBOR-Reuters,0.1,,,,,,,,
                Fra,F,,100,03/03/2025,03/09/2025,,,,,,,,,EUR-EURIBOR-6M,Buy,0.5,,,,,
                CapFloor,C,EUR,100,03/03/2025,03/03/2026,,,,,,,,,,,,EUR-EURIBOR-6M,Floor,Pay,2,6M
                """
            )
            .Cast<Trade>()
            .ToList();

        Assert.Equal(
            [
                (TradeType.Swap, Position.Long, Direction.Receiver, 0.015),
                (TradeType.Fra, Position.Long, Direction.Payer, 0.005),
                (TradeType.Floor, Position.Short, null, 0.02),
            ],
            trades.Select(t => (t.Type, t.Position, t.Direction, t.Strike!.Value))
        );
        Assert.Equal(
            (0.001, DayCount.Act360, "2025-03-01 2026-03-01", "2026-03-01"),
            (trades[0].Spread, trades[0].FixedDayCount, $"{trades[0].FixedDates}", $"{trades[0].FixedPayments}")
        );
    }

    [Theory]
    [InlineData("Premium Amount", "Novelty", "Novelty '0'")]
    [InlineData("2025,0", "2025,0\nVariable,,,,,,,,3,,18/03/2026,,,,", "strikes")]
    [InlineData("Swaption,", "CDS,", "the trade type 'CDS'")]
    public void Strata_FeatureThatIsNotModelled_IsListed(string from, string to, string reason) =>
        Assert.Contains($"trade T is unsupported: {reason}", Refusal(Strata.Replace(from, to)));

    private static string Portfolio(string type, string data) =>
        $"<Portfolio><Trade id=\"T\"><TradeType>{type}</TradeType><{type}Data>{data}</{type}Data></Trade></Portfolio>";
}
