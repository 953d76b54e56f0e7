using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Valuation.Results;

/// <summary>The quotes that a bucket is the sensitivity to.</summary>
/// <param name="Name">The curve, or the index whose surface it is.</param>
/// <param name="Kind">Null for a curve, and for a vol that the settings give.</param>
/// <param name="Years">The maturity or the expiry.</param>
internal sealed record BucketPlace(RiskMeasure Measure, string Name, SmileKind? Kind, double Years)
{
    /// <summary>What exports call the bucket.</summary>
    public required string Label { get; init; }

    /// <summary>The index whose quotes the surface is made of.</summary>
    public string Source { get; init; } = Name;

    public Tenor Expiry { get; init; }

    /// <summary>Of a swaption.</summary>
    public Tenor Tenor { get; init; }

    public CurveInstrument? Instrument { get; init; }

    /// <summary>As a normal vol.</summary>
    public double AtmVol { get; init; }

    public bool IsOnCurve(string curve) => Measure == RiskMeasure.Dv01 && Name == curve;
}

/// <summary>What a warning puts in doubt, and by how much. docs/warnings.md gives each estimate.</summary>
internal abstract record Doubt;

/// <summary>A doubt about quotes, which reaches a trade through its buckets.</summary>
/// <param name="Size">
/// As a rate or a normal vol, at a bucket, for a trade whose strike lies so far from its forward. That distance is null
/// for a trade without a single strike.
/// </param>
internal sealed record QuoteDoubt(Func<BucketPlace, bool> Covers, Func<BucketPlace, double?, double> Size) : Doubt
{
    /// <summary>
    /// The place of a quote that was left out, and so has no sensitivity. Of the buckets covered, only its neighbours
    /// count.
    /// </summary>
    public (double Years, double TenorYears)? Around { get; init; }

    /// <summary>It is about the fit, so it does not reach a trade whose engine returns the quotes.</summary>
    public bool IsOfFit { get; init; }

    public static QuoteDoubt OfCurve(string curve, double size) => new(place => place.IsOnCurve(curve), (_, _) => size);

    /// <param name="isLeftOut">Or else it may be a neighbour that has slipped.</param>
    public static QuoteDoubt OfQuote(CurveQuote quote, double size, bool isLeftOut) =>
        isLeftOut
            ? OfCurve(quote.Curve, size) with
            {
                Around = (quote.Date.YearsTo(quote.End()), 0),
            }
            : new(
                place =>
                    place.IsOnCurve(quote.Curve)
                    && (place.Instrument!.Type, place.Instrument.Term) == (quote.Instrument, quote.Tenor),
                (_, _) => size
            );

    /// <param name="share">Of each node's ATM vol.</param>
    public static QuoteDoubt OfSurface(
        string source,
        SmileKind kind,
        double share,
        Func<BucketPlace, bool>? within = null
    ) =>
        new(
            place =>
                place.Kind == kind
                && (place.Source == source || place.Name == source)
                && within?.Invoke(place) != false,
            (place, _) => share * place.AtmVol
        );

    /// <summary>A caplet's smile serves every longer cap too, for its share of that cap's life.</summary>
    public static QuoteDoubt OfNode(
        string index,
        SmileKind kind,
        Tenor expiry,
        Tenor tenor,
        Func<double?, double> size
    ) =>
        kind == SmileKind.Swaption
            ? new(
                place => IsOn(place, index, kind) && (place.Expiry, place.Tenor) == (expiry, tenor),
                (_, offset) => size(offset)
            )
            : new(
                place => IsOn(place, index, kind) && place.Years >= expiry.Years,
                (place, offset) => size(offset) * Math.Pow(expiry.Years / place.Years, 2)
            );

    public static QuoteDoubt Near(string index, SmileKind kind, Tenor expiry, Tenor tenor, double size) =>
        new(place => IsOn(place, index, kind), (_, _) => size) { Around = (expiry.Years, tenor.Years) };

    /// <summary>Of all the vols that a trade reads.</summary>
    public static QuoteDoubt OfVols(double size) => new(place => place.Measure == RiskMeasure.Vega, (_, _) => size);

    private static bool IsOn(BucketPlace place, string index, SmileKind kind) =>
        place.Kind == kind && place.Name == index;
}

/// <summary>A doubt that no bucket measures.</summary>
/// <param name="Impact">On one of the trades that it reaches; null where there is no estimate.</param>
internal sealed record BookDoubt(Func<PriceRow, bool> Reaches, Func<PriceRow, double>? Impact = null) : Doubt
{
    /// <summary>Of the impact, if that is not the trade's.</summary>
    public string? Currency { get; init; }
}
