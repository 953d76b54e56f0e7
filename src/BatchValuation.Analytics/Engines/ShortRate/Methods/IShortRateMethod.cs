using BatchValuation.Analytics.Engines.ShortRate.Models;
using BatchValuation.Analytics.Paths;

namespace BatchValuation.Analytics.Engines.ShortRate.Methods;

internal interface IShortRateMethod
{
    /// <summary>The value of the right to enter at most one of these sets of cash flows.</summary>
    /// <param name="exercises">
    /// By rising expiry. The state is uncertain at each, and the first holds the last payment.
    /// </param>
    Estimate Value(ShortRateModel model, CashFlows[] exercises, ulong seed);
}
