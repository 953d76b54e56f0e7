namespace BatchValuation.Analytics.Volatility;

/// <summary>A payer swaption or a caplet is a call on the rate. The value is the sign of the payoff's slope.</summary>
public enum OptionType
{
    Put = -1,
    Call = 1,
}
