using static BatchValuation.Valuation.Trades.TradeType;

namespace BatchValuation.Valuation.Trades;

/// <summary>Declares a term of a trade. The property's type says how it is read, checked, stored and written.</summary>
/// <param name="otherNames">What else files call the column, without spaces or signs within a name.</param>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class TermAttribute(string otherNames = "") : Attribute
{
    public string OtherNames => otherNames;

    public bool IsRequired { get; init; }

    /// <summary>
    /// It only names or groups the trade. Any other term must change its value or its life, or be refused.
    /// </summary>
    public bool IsLabel { get; init; }

    /// <summary>A number that may come in percent or basis points. Any other is an amount.</summary>
    public bool IsRate { get; init; }

    /// <summary>For a number of business days, the largest that is allowed.</summary>
    public int MostDays { get; init; }

    /// <summary>The types of trade that would ignore it, and so refuse it.</summary>
    public TradeType[] NotFor { get; init; } = [];

    /// <summary>What a type of trade must have to take it.</summary>
    public Feature Needs { get; init; }

    /// <summary>How the message of that refusal goes on after the trade's type.</summary>
    public string Because { get; init; } = "has none";

    public bool Suits(TradeType type) => !NotFor.Contains(type) && type.Has(Needs);
}

internal enum Feature
{
    None,
    Periods,
    FixedLeg,
    FloatingLeg,

    /// <summary>A floating leg that is not the underlying of an option.</summary>
    FloatingCoupons,
    Bounds,
    SteppedStrike,
    ZeroCoupon,
    OtherLeg,
}

internal static class Features
{
    public static bool Has(this TradeType type, Feature feature) =>
        feature switch
        {
            Feature.Periods => type is not (Fra or ZeroBond),
            Feature.FixedLeg => type is Swap or Swaption or CancellableSwap or FixedBond,
            Feature.FloatingLeg => type is not (Fra or ZeroBond or FixedBond),
            Feature.FloatingCoupons => type is Swap or BasisSwap or FloatingBond or Cap or Floor or Collar,
            Feature.Bounds => type is Swap or BasisSwap or FloatingBond or Collar,
            Feature.SteppedStrike => type is Swap or FixedBond or Cap or Floor,
            Feature.ZeroCoupon => type is Swap,
            Feature.OtherLeg => type is BasisSwap,
            _ => true,
        };
}
