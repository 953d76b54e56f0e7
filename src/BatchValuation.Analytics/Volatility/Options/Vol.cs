namespace BatchValuation.Analytics.Volatility;

/// <summary>The model in which a vol is stated: Bachelier's, or Black's with a shift.</summary>
internal readonly record struct VolBasis(bool IsLognormal, double Shift)
{
    public static VolBasis Normal => default;

    public static VolBasis Lognormal(double shift) => new(true, shift);
}

/// <summary>An implied vol together with the model that gives it meaning.</summary>
internal readonly record struct Vol(VolBasis Basis, double Value)
{
    public static Vol Normal(double value) => new(VolBasis.Normal, value);

    /// <exception cref="ValuationException">That leaves no vol.</exception>
    public Vol Plus(double residual) =>
        Value + residual is > 0 and var sum
            ? this with
            {
                Value = sum,
            }
            : throw new ValuationException("the residuals of the quotes take its vol below zero");

    public double Price(OptionType type, double forward, double strike, double expiry) =>
        Basis.IsLognormal
            ? Black.Price(type, forward, strike, expiry, Value, Basis.Shift)
            : Bachelier.Price(type, forward, strike, expiry, Value);

    /// <summary>The price of whichever option is out of the money.</summary>
    public double TimeValue(double forward, double strike, double expiry) =>
        Price(strike >= forward ? OptionType.Call : OptionType.Put, forward, strike, expiry);

    /// <summary>
    /// The vol in another basis that gives the same price. It works on log prices, so no strike is too far out.
    /// </summary>
    public double In(VolBasis basis, double forward, double strike, double expiry)
    {
        if (basis == Basis || Value == 0)
            return Value;
        if (!(expiry > 0))
            throw new ValuationException("a vol cannot change its type at or after the option's expiry");
        var deviation = Volatility.TimeValue.Deviation(Value, expiry);
        var log = Basis.IsLognormal
            ? Black.LogTimeValue(forward, strike, Basis.Shift, deviation)
            : Bachelier.LogTimeValue(forward, strike, deviation);
        var implied = basis.IsLognormal
            ? Black.ImpliedDeviation(forward, strike, basis.Shift, log)
            : Bachelier.ImpliedDeviation(forward, strike, log);
        return implied / Math.Sqrt(expiry);
    }
}
