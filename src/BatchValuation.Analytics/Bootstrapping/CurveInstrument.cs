using System.Text.Json.Serialization;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Risk;

namespace BatchValuation.Analytics.Bootstrapping;

internal enum CurveInstrumentType
{
    Zero,
    Discount,
    Deposit,
    Fra,
    Swap,
    Ois,

    [JsonStringEnumMemberName("future-1m")]
    Future1M,

    [JsonStringEnumMemberName("future-3m")]
    Future3M,
    Basis,
}

/// <summary>Another curve that a quote reads. It changes while curves that need each other are solved.</summary>
internal sealed class CurveHandle(string name)
{
    public string Name => name;

    private DiscountCurve? _curve;

    public bool IsBuilt => _curve is not null;

    public DiscountCurve Curve
    {
        get => _curve ?? throw new InvalidOperationException($"{name} is not built yet.");
        set => _curve = value;
    }

    public static CurveHandle Of(DiscountCurve curve) => new(curve.Name) { Curve = curve };
}

/// <summary>What a par quote needs beside the curve being built.</summary>
/// <param name="Discount">Null when the instrument is discounted on the curve being built.</param>
internal sealed record ParConvention(RateIndex Index, CurveHandle? Discount, Fixings Fixings)
{
    /// <param name="others">Further indices that the instrument reads.</param>
    public Rates RatesOn(DiscountCurve curve, params ReadOnlySpan<IndexCurve> others) =>
        new GivenCurves(Discount?.Curve ?? curve, [new IndexCurve(Index, curve, Fixings), .. others]).Rates;
}

/// <summary>The derivatives of an implied quote by the log discount factors of its curve's pillars.</summary>
/// <param name="Others">Those by the other curves that it reads.</param>
internal readonly record struct QuoteSlopes(double[] ByPillar, params CurveSlopes[] Others)
{
    public static QuoteSlopes Of(DiscountCurve curve, Gradient gradient) =>
        new([.. gradient.ByPillar(curve)], Array.FindAll([.. gradient.Curves], other => other.Curve != curve));
}

/// <summary>One quote of a curve, with its dates resolved.</summary>
/// <param name="Quote">For a future, its rate less its convexity.</param>
internal abstract record CurveInstrument(CurveInstrumentType Type, CurveTerm Term, double Quote, DateOnly Pillar)
{
    public string Name => $"{Term} {Type.Spelled()}";

    /// <summary>The log discount factor at the pillar, where the quote states it outright.</summary>
    public virtual double? LogDiscount => null;

    /// <summary>Where the last forward rate that it rests on ends. It may be paid later.</summary>
    public virtual DateOnly End => Pillar;

    /// <summary>Whether all its rates are known, so that it says nothing of the curve.</summary>
    public bool HasFixed { get; init; }

    public virtual IEnumerable<CurveHandle> Reads => [];

    /// <summary>The quote that the curve implies.</summary>
    public abstract double Implied(DiscountCurve curve);

    /// <summary>The adjoint of <see cref="Implied"/>.</summary>
    public abstract QuoteSlopes Slopes(DiscountCurve curve);
}
