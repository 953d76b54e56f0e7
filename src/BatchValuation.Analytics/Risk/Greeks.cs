namespace BatchValuation.Analytics.Risk;

/// <summary>Derivatives by the trade's own forward and smile, per unit. Null where a measure has no meaning.</summary>
/// <param name="Delta">With the annuity and the model's parameters held fixed.</param>
internal readonly record struct Greeks(double? Delta, double? Gamma)
{
    /// <summary>The delta with alpha moving as its correlation with the forward implies (Bartlett, 2006).</summary>
    public double? BartlettDelta { get; init; }

    /// <summary>
    /// What Bartlett's vega adds to the vega, by letting the forward follow alpha. Null when nu is zero.
    /// </summary>
    public double? BartlettVegaTerm { get; init; }

    /// <summary>With the ATM vol held fixed.</summary>
    public double? ByRho { get; init; }

    /// <inheritdoc cref="ByRho"/>
    public double? ByNu { get; init; }

    /// <summary>A measure is null if it is so in either.</summary>
    public static Greeks operator +(Greeks a, Greeks b) =>
        new(a.Delta + b.Delta, a.Gamma + b.Gamma)
        {
            BartlettDelta = a.BartlettDelta + b.BartlettDelta,
            BartlettVegaTerm = a.BartlettVegaTerm + b.BartlettVegaTerm,
            ByRho = a.ByRho + b.ByRho,
            ByNu = a.ByNu + b.ByNu,
        };

    /// <summary>The same with SABR's measures filled in, for a payoff that does not depend on the smile.</summary>
    public Greeks WithoutSmile() => this with { BartlettDelta = Delta, BartlettVegaTerm = 0, ByRho = 0, ByNu = 0 };
}
