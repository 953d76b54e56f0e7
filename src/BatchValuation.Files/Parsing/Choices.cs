using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Files.Parsing;

/// <summary>Parses enum values, accepting the synonyms that desks and other systems use.</summary>
internal static class Choices
{
    private static readonly Dictionary<(Type, string), Enum> Synonyms = new (Enum Value, string Words)[]
    {
        (Direction.Payer, "pay p pays payfixed payfix"),
        (Direction.Receiver, "rec r receive receives recv rcv recfixed receivefixed"),
        (Position.Long, "buy b l bought buyer"),
        (Position.Short, "sell s sold seller written"),
        (TradeType.Swap, "irs ois interestrateswap"),
        (TradeType.CancellableSwap, "cancelableswap callableswap"),
        (TradeType.FloatingBond, "frn"),
        (TradeType.ZeroBond, "zerocouponbond"),
        (Settlement.Physical, "swap delivery"),
        (Settlement.CashPrice, "collateralizedcashprice"),
        (Settlement.CashParYield, "paryield paryieldcurve"),
        (ExerciseStyle.Bermudan, "berm bermuda"),
        (TradeType.BasisSwap, "basis"),
        (Adjustment.None, "unadjusted"),
        (Adjustment.ModifiedFollowing, "mf modfollowing"),
        (RollDay.Eom, "endofmonth"),
        (StubKind.ShortFirst, "shortinitial shortfront"),
        (StubKind.LongFirst, "longinitial longfront"),
        (StubKind.ShortLast, "shortfinal shortback"),
        (StubKind.LongLast, "longfinal longback"),
        (EventType.Terminate, "termination terminated"),
        (EventType.Unwind, "partialunwind partialtermination"),
        (EventType.Exercise, "exercised"),
        (EventType.Abandon, "abandoned"),
        (VolType.Normal, "bachelier"),
        (VolType.Lognormal, "black"),
        (VolType.ShiftedLognormal, "shiftedblack sln"),
        (CurveInstrumentType.Deposit, "depo mm"),
        (CurveInstrumentType.Swap, "irs"),
        (CurveInstrumentType.Discount, "df discountfactor"),
        (DayCount.Act360, "a360 actual360"),
        (DayCount.Act365F, "a365 a365f act365 actual365 actual365fixed act365fixed"),
        (DayCount.Thirty360, "30360 30360bondbasis 30360isda bondbasis"),
        (DayCount.ThirtyE360, "30e360 30e360eurobondbasis eurobondbasis"),
        (DayCount.ThirtyU360, "30u360 30360us 30us360"),
        (DayCount.ActActIsda, "actact actualactual actualactualisda"),
    }
        .SelectMany(entry => entry.Words.Split(' ').Select(word => ((entry.Value.GetType(), word), entry.Value)))
        .ToDictionary();

    public static T? Find<T>(string text)
        where T : struct, Enum
    {
        if (EnumNames.Find<T>(text) is { } named)
            return named;
        var word = Header.Normalize(text);
        return (T?)Synonyms.GetValueOrDefault((typeof(T), word))
            ?? Enum.GetValues<T>()
                .Cast<T?>()
                .FirstOrDefault(value => word.Equals(value.ToString(), StringComparison.OrdinalIgnoreCase));
    }

    public static bool? Flag(string text) =>
        text.ToLowerInvariant() switch
        {
            "true" or "yes" or "y" or "1" => true,
            "false" or "no" or "n" or "0" => false,
            _ => null,
        };
}
