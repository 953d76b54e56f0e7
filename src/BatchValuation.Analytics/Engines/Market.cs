using BatchValuation.Analytics.Caplets;
using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Curves;

namespace BatchValuation.Analytics.Engines;

/// <summary>
/// All that an engine may know of one index on one day. A part that is missing fails whoever asks for it, by name.
/// </summary>
internal sealed record Market(Rates Rates, Outcome<SabrCube> Swaptions, Outcome<CapletSurface> Caplets)
{
    public DateOnly Today => Rates.Today;
}
