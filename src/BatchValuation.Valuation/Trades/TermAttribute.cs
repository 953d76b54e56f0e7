namespace BatchValuation.Valuation.Trades;

/// <summary>Declares a term of a trade. The property's type says how it is read, checked, stored and written.</summary>
/// <param name="otherNames">What else files call the column, without spaces or signs within a name.</param>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class TermAttribute(string otherNames = "") : Attribute
{
    public string OtherNames => otherNames;

    public bool IsRequired { get; init; }

    /// <summary>A number that may come in percent or basis points. Any other is an amount.</summary>
    public bool IsRate { get; init; }

    /// <summary>The bound of a number of business days.</summary>
    public int MostDays { get; init; }

    /// <summary>The types of trade that would ignore it, and so refuse it.</summary>
    public TradeType[] NotFor { get; init; } = [];

    /// <summary>What a type of trade must have to take it.</summary>
    public Feature Needs { get; init; }

    public bool Suits(TradeType type) =>
        !NotFor.Contains(type)
        && Needs switch
        {
            Feature.Periods => type is not (TradeType.Fra or TradeType.ZeroBond),
            Feature.FloatingLeg => type is not (TradeType.Fra or TradeType.ZeroBond or TradeType.FixedBond),
            Feature.FloatingCoupons => type
                is TradeType.Swap
                    or TradeType.BasisSwap
                    or TradeType.FloatingBond
                    or TradeType.Cap
                    or TradeType.Floor
                    or TradeType.Collar,
            Feature.Bounds => type
                is TradeType.Swap
                    or TradeType.BasisSwap
                    or TradeType.FloatingBond
                    or TradeType.Collar,
            Feature.SteppedStrike => type is TradeType.Swap or TradeType.FixedBond or TradeType.Cap or TradeType.Floor,
            Feature.ZeroCoupon => type is TradeType.Swap,
            Feature.OtherLeg => type is TradeType.BasisSwap,
            _ => true,
        };

    /// <summary>Ends that refusal, after the trade's type.</summary>
    public string Because { get; init; } = "has none";
}

internal enum Feature
{
    None,
    Periods,
    FloatingLeg,

    /// <summary>A floating leg that no exercise depends on.</summary>
    FloatingCoupons,
    Bounds,
    SteppedStrike,
    ZeroCoupon,
    OtherLeg,
}
