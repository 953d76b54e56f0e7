using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Risk;

namespace BatchValuation.Analytics.Legs;

/// <summary>A floating period whose rate the parties have agreed.</summary>
internal sealed record AgreedCoupon(double Agreed) : ComputedCoupon
{
    public override double Rate(in Period period, Rates rates) => Agreed;

    public override void AddRateSlopes(in Period period, double rate, double weight, Gradient gradient) { }

    public override bool IsFixed(in Period period, Rates rates) => true;
}
