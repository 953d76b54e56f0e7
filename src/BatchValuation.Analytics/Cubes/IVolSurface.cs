using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Cubes;

/// <summary>The three ways to read a vol from a day's swaption or cap quotes.</summary>
internal interface IVolSurface
{
    SabrCube Cube { get; }

    Residuals Residuals { get; }

    /// <summary>What must be added to the SABR vol, in its basis, to return the quotes.</summary>
    double Residual(in OptionPoint option);

    /// <summary>The vol at the option's forward, whatever its strike.</summary>
    double AtmVol(in OptionPoint option, VolBasis basis);

    /// <summary>Linear in strike between the quotes, and flat beyond them.</summary>
    double QuotedVol(in OptionPoint option, VolBasis basis);

    /// <summary>Where those quotes lie, as the option sees them: rising, and at least one.</summary>
    double[] QuotedStrikes(in OptionPoint option);
}
