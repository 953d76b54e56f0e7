using BatchValuation.Analytics;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Valuation.Trades;

/// <summary>What a trade's terms refer to by name. Each throws a <see cref="ValuationException"/> for an unknown one.</summary>
internal interface IConventions
{
    RateIndex Index(string name);

    /// <param name="names">Joined by plus signs.</param>
    BusinessCalendar Calendar(string names);

    double CmsMeanReversion(string index);
}
