namespace BatchValuation.Analytics.Engines.ShortRate.Models;

/// <summary>
/// A one-factor affine model, as the pricing methods see it. The short rate is a function of time plus a state x with
/// <c>dx = MeanReversion (StateMean - x) dt + sqrt(variance(t, x)) dW</c>.
/// </summary>
/// <remarks>
/// Cash flows come as present values, which already hold the curve. Values at a later time are discounted for the
/// function of time, so a method discounts at x alone.
/// </remarks>
internal abstract class ShortRateModel(double meanReversion, double stateMean, double initialState)
{
    public double MeanReversion => meanReversion;

    public double StateMean => stateMean;

    public double InitialState => initialState;

    /// <summary>Whether its usual tree is binomial, and not trinomial.</summary>
    public abstract bool HasBinomialTree { get; }

    public abstract StateLaw At(double time);

    /// <summary>The exact variance of the state at the later time, given the state at the earlier.</summary>
    public abstract StateVariance Variance(double from, double to);

    /// <summary>The variance per year of the shocks, averaged between two times.</summary>
    public abstract StateVariance LocalVariance(double from, double to);

    /// <summary>The scale on which shocks have one size at every level (Lamperti's transform).</summary>
    public virtual double Coordinate(double state) => state;

    /// <summary>The inverse of <see cref="Coordinate"/>.</summary>
    public virtual double State(double coordinate) => coordinate;

    /// <summary>The deviation of the coordinate over a short step.</summary>
    public abstract double Shock(double from, double to);

    /// <summary>The model as a backward equation, for cash flows up to a horizon.</summary>
    public abstract IDiffusion Diffusion(double horizon);

    /// <summary>A step without discretisation error in the state.</summary>
    public abstract IPathStep ExactStep(double from, double to);

    /// <summary>Whether <see cref="ExactStep"/> gets the discounting right too, however long it is.</summary>
    public abstract bool DiscountsExactly { get; }
}

/// <summary>A variance that is linear in the state.</summary>
internal readonly record struct StateVariance(double Constant, double PerState)
{
    public double At(double state) => Constant + (PerState * state);
}

/// <summary>A model that makes its own term structure, instead of taking the market's.</summary>
internal interface IEquilibriumModel
{
    double LogDiscount(double time);
}
