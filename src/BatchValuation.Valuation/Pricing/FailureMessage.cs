using BatchValuation.Analytics;

namespace BatchValuation.Valuation.Pricing;

internal static class FailureMessage
{
    /// <summary>What to store as the cause. Even a fault of our own fails one trade, and not the run.</summary>
    public static string Cause(Exception e) => e is ValuationException ? e.Message : $"internal error: {e.Message}";
}
