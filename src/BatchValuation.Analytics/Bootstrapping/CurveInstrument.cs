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
    public Rates RatesOn(DiscountCurve curve) => new(curve.Today, Index, Discount?.Curve ?? curve, curve, Fixings);
}

/// <summary>The derivatives of an implied quote by the log discount factors of its curve's pillars.</summary>
/// <param name="Others">Other curves that it reads, with the derivatives by their pillars.</param>
internal readonly record struct QuoteSlopes(double[] ByPillar, params (DiscountCurve Curve, double[] ByPillar)[] Others)
{
    /// <summary>From gradients of rates, in which the curve may play any part.</summary>
    public static QuoteSlopes Of(DiscountCurve curve, params ReadOnlySpan<Gradient> gradients)
    {
        var own = new double[curve.PillarCount];
        List<(DiscountCurve, double[])> others = [];
        foreach (var gradient in gradients)
        {
            Add(gradient.Rates.ForwardCurve.Value, gradient.ByForwardPillar);
            Add(gradient.Rates.DiscountCurve.Value, gradient.ByDiscountPillar);
        }
        return new QuoteSlopes(own, [.. others]);

        void Add(DiscountCurve read, Span<double> slopes)
        {
            if (read == curve)
                Gradient.AddScaled(own, slopes, 1);
            else
                others.Add((read, slopes.ToArray()));
        }
    }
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
