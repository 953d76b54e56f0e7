namespace BatchValuation.Analytics.Volatility;

/// <summary>An option as a vol surface sees it. Expiry (the variance time) and tenor are in years.</summary>
internal readonly record struct OptionPoint(double Expiry, double Tenor, double Forward, double Strike);
