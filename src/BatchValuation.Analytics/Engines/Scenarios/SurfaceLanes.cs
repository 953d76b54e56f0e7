using BatchValuation.Analytics.Cubes;
using BatchValuation.Analytics.Engines.Vanilla;
using BatchValuation.Analytics.Numerics;
using BatchValuation.Analytics.Volatility;
using Lane = System.Runtime.Intrinsics.Vector512<double>;

namespace BatchValuation.Analytics.Engines.Scenarios;

/// <summary>Options on one vol surface under every scenario.</summary>
/// <param name="surfaces">Null where a scenario has none.</param>
internal sealed class SurfaceLanes(IVolSurface today, IVolSurface?[] surfaces)
{
    private readonly SabrLanes? _sabr = SabrLanes.Of(today.Cube, Array.ConvertAll(surfaces, surface => surface?.Cube));

    /// <summary>Undiscounted, and NaN where there is no price.</summary>
    public void Prices(
        VolSource vols,
        OptionType type,
        (double Expiry, double Tenor) place,
        Span<Lane> forwards,
        Span<Lane> strikes,
        Span<Lane> prices
    )
    {
        if (_sabr is null || vols is not VolSource.SabrSmile { Grid: null, Residuals: false })
        {
            for (var i = 0; i < surfaces.Length; i++)
            {
                var option = new OptionPoint(place.Expiry, place.Tenor, forwards.Numbers()[i], strikes.Numbers()[i]);
                prices.Numbers()[i] = Price(vols, type, option, surfaces[i]);
            }

            return;
        }

        Span<Lane> moneyness = stackalloc Lane[prices.Length];
        for (var i = 0; i < prices.Length; i++)
            moneyness[i] = forwards[i] - strikes[i];
        _sabr.Deviations(place.Expiry, place.Tenor, moneyness, prices);
        for (var i = 0; i < prices.Length; i++)
            prices[i] = BachelierLanes.Price((double)type * moneyness[i], prices[i]);
    }

    private static double Price(VolSource vols, OptionType type, in OptionPoint option, IVolSurface? surface)
    {
        try
        {
            return surface is null || double.IsNaN(option.Forward)
                ? double.NaN
                : vols.At(surface, option).Price(type, option.Forward, option.Strike, option.Expiry);
        }
        catch (ValuationException)
        {
            return double.NaN;
        }
    }
}
