namespace BatchValuation.Analytics.Volatility;

/// <summary>An option as a vol surface sees it. Expiry (the variance time) and tenor are in years.</summary>
internal readonly record struct OptionPoint(double Expiry, double Tenor, double Forward, double Strike);

/// <summary>The three ways to read a vol from a day's swaption or cap quotes.</summary>
internal interface IVolSurface
{
    SabrCube Cube { get; }

    /// <summary>The vol at the option's forward, whatever its strike.</summary>
    double AtmVol(in OptionPoint option, VolBasis basis);

    /// <summary>Linear in strike between the quotes, and flat beyond them.</summary>
    double QuotedVol(in OptionPoint option, VolBasis basis);

    /// <summary>Where those quotes lie, as the option sees them: rising, and at least one.</summary>
    double[] QuotedStrikes(in OptionPoint option);
}
