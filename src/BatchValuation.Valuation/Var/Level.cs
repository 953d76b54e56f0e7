using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Valuation.Var;

/// <summary>A rate, or an ATM normal vol, on one day.</summary>
/// <param name="Years">A rate's maturity, or a vol's expiry.</param>
/// <param name="Tenor">A swaption's, in years.</param>
internal readonly record struct Level(double Years, double Tenor, double Value)
{
    /// <summary>The kind of a zero rate or a discount factor that is quoted for a date.</summary>
    public CurveInstrumentType? DatedPoint { get; init; }
}

/// <summary>
/// Quotes that move together: one curve's rates or its spreads, or one index's swaptions or its caps.
/// </summary>
internal readonly record struct QuoteFamily(string Name, string Kind)
{
    public static QuoteFamily Of(CurveQuote quote) =>
        quote.Against is null ? OfRates(quote.Curve) : new(quote.Curve, "basis spreads");

    public static QuoteFamily OfRates(string curve) => new(curve, "rates");

    public static QuoteFamily OfSwaptions(string index) => new(index, "swaption vols");

    public static QuoteFamily OfCaps(string index) => new(index, "cap vols");

    public static QuoteFamily Of(SwaptionVol quote) => OfSwaptions(quote.Index);

    public static QuoteFamily Of(CapVol quote) => OfCaps(quote.Index);

    /// <summary>Null for one that no market of the settings uses.</summary>
    public BusinessCalendar? Calendar(ValuationSettings settings) => settings.IndexBehind(Name)?.Calendar;

    public override string ToString() => $"{Name} {Kind}";
}
