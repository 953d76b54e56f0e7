using BatchValuation.Analytics.Instruments;
using BatchValuation.Analytics.Risk;

namespace BatchValuation.Analytics.Engines;

/// <summary>A model and a method with their settings, before they meet a market.</summary>
internal interface IEngine
{
    /// <summary>Whether its prices depend on the day's vol quotes.</summary>
    bool UsesVolQuotes { get; }

    /// <summary>It prices a quoted option at its quote, and not at a fit to the quotes.</summary>
    bool ReturnsQuotes => false;

    /// <summary>
    /// Why it cannot price this kind of product, or null when it can. It is asked before anything is priced.
    /// </summary>
    string? Refusal(Product product);

    /// <summary>Calibrates whatever is common to a market's trades.</summary>
    /// <exception cref="ValuationException">The market does not suit the model.</exception>
    IPricer Bind(Market market);
}

/// <summary>An engine on one market. It is immutable, so threads share it.</summary>
internal interface IPricer
{
    /// <summary>The parameters common to all trades.</summary>
    IReadOnlyList<ModelParameter> Parameters => [];

    IReadOnlyList<Notice> Notices => [];

    /// <summary>The value to the long side of a product that the engine accepts and that has not expired.</summary>
    /// <param name="seed">Fixed per trade, so that a simulation does not depend on thread, chunk or worker.</param>
    /// <exception cref="ValuationException">There is no sound value.</exception>
    Price Price(Product product, ulong seed);

    /// <summary>The same value without the figures that explain it, for revaluations.</summary>
    double Npv(Product product, ulong seed) => Price(product, seed).Npv;

    /// <summary>
    /// Adds the derivatives of that value by the curves and vols to the gradient, recalibration included.
    /// </summary>
    /// <param name="seed">The same as the price's, for an engine whose risk is simulated.</param>
    /// <exception cref="ValuationException">They cannot be had.</exception>
    Greeks Risk(Product product, MarketRisk risk, Gradient gradient, ulong seed);
}

/// <param name="Until">Where a piecewise parameter's piece ends.</param>
/// <param name="RmseBp">The calibration's error; null for a parameter taken from the settings.</param>
internal sealed record ModelParameter(string Name, double Value, DateOnly? Until = null, double? RmseBp = null);
