using BatchValuation.Analytics.Risk;

namespace BatchValuation.Analytics.Engines.Vanilla;

/// <summary>An option's undiscounted value, and a weight times its derivatives as the curves move.</summary>
internal readonly record struct OptionRisk(double Value, double ByForward, double ByStrike, Greeks Greeks);
