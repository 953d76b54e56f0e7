using BatchValuation.Analytics.Caplets;
using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Curves;

namespace BatchValuation.Analytics.Engines;

/// <summary>
/// All that an engine may know of one index on one day. A part that is missing fails whoever asks for it, by name.
/// </summary>
internal sealed record Market(Rates Rates, Outcome<SabrCube> Swaptions, Outcome<CapletSurface> Caplets)
{
    public const double UsualTenorCorrelation = 0.88;
    public const double UsualCmsWing = 0.03;

    /// <summary>The correlation of the 2-year and the 10-year swap rate, from which all others follow.</summary>
    public double TenorCorrelation { get; init; } = UsualTenorCorrelation;

    /// <summary>From this far from the forward on, a CMS coupon takes the smile to be flat in normal vol.</summary>
    public double CmsWing { get; init; } = UsualCmsWing;

    public DateOnly Today => Rates.Today;
}
