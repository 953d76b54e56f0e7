using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Host.Web.Views;

internal static class Temporary
{
    public static double? VolAt(this SmileFit n, double k) => Sabr.Vol(n.Settings.Formula, n.Parameters!.Value, n.Smile.Forward, k, n.Smile.ExpiryYears);

    public static double? DensityAt(this SmileFit n, double k) => (P(n, k + 1e-5) - 2 * P(n, k) + P(n, k - 1e-5)) / 1e-10;

    private static double P(SmileFit n, double k) => new Vol(n.Settings.Basis, n.VolAt(k)!.Value).Price(OptionType.Call, n.Smile.Forward, k, n.Smile.ExpiryYears);
}
