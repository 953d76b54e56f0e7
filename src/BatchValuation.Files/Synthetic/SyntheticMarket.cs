using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Files.Synthetic;

internal enum CubeSize
{
    /// <summary>10 expiries, 5 tenors and 7 strikes.</summary>
    Small,

    /// <summary>17 expiries, 14 tenors and 11 strikes.</summary>
    Full,
}

/// <summary>A synthetic market of a plausible shape: par curves, a swaption cube and cap vols.</summary>
/// <param name="level">The swap rate at about five years.</param>
internal sealed class SyntheticMarket(MarketSettings market, double level, CubeSize cube, SeededNoise noise)
{
    private const double Basis = 0.0015;

    public double ParRate(double years) => level + (0.01 * (0.5 - Math.Exp(-years / 8)));

    /// <summary>Quotes without a date, which <see cref="SyntheticHistory"/> moves to each day.</summary>
    public List<InputRow> Quotes() => [.. Curves(), .. Swaptions(), .. Caps()];

    private static List<Tenor> Tenors(string list) => [.. list.Split(' ').Select(Tenor.Parse)];

    private static double NormalVol(double expiry, double tenor, double offset)
    {
        var atm = 0.0055 + (0.003 * (expiry / 3) * Math.Exp(-expiry / 4)) + (0.001 * Math.Exp(-tenor / 10));
        var (rho, nu) = (0.15 + (0.15 * Math.Exp(-tenor / 5)), 0.18 + (0.6 * Math.Exp(-Math.Sqrt(expiry))));
        return Sabr.Vol(SabrFormula.Normal, new SabrParameters(atm, 0, rho, nu), 0, offset, 0);
    }

    private IEnumerable<CurveQuote> Curves()
    {
        const string Swaps = "2Y 3Y 4Y 5Y 7Y 10Y 12Y 15Y 20Y 25Y 30Y 40Y 50Y 60Y";
        var (index, isDual) = (market.Index, market.DiscountCurve != market.ForwardCurve);
        if (isDual || index.IsOvernight)
        {
            foreach (var tenor in Tenors($"1M 3M 6M 1Y {Swaps}"))
                yield return Quote(market.DiscountCurve, CurveInstrumentType.Ois, tenor, isDual ? -Basis : 0);
        }

        if (index.IsOvernight && !isDual)
            yield break;
        yield return Quote(market.ForwardCurve, CurveInstrumentType.Deposit, index.Floating.Tenor, 0);
        foreach (var tenor in Tenors($"1Y {Swaps}").Where(t => t.Months > index.Floating.Months))
            yield return Quote(market.ForwardCurve, CurveInstrumentType.Swap, tenor, 0);

        CurveQuote Quote(string curve, CurveInstrumentType type, Tenor tenor, double spread) =>
            new(default, curve, type, new CurveTerm(null, tenor, null), ParRate(tenor.Years) + spread);
    }

    private IEnumerable<SwaptionVol> Swaptions()
    {
        var (expiries, tenors, offsets) =
            cube == CubeSize.Full
                ? (
                    "1M 2M 3M 6M 9M 1Y 18M 2Y 3Y 4Y 5Y 7Y 10Y 15Y 20Y 25Y 30Y",
                    "1Y 2Y 3Y 4Y 5Y 6Y 7Y 8Y 9Y 10Y 15Y 20Y 25Y 30Y",
                    new[] { -200, -150, -100, -50, -25, 0, 25, 50, 100, 150, 200 }
                )
                : ("1M 3M 6M 1Y 2Y 3Y 5Y 10Y 20Y 30Y", "1Y 2Y 5Y 10Y 30Y", [-200, -100, -50, 0, 50, 100, 200]);

        // A little roughness, so that the fits are not exact.
        return from tenor in Tenors(tenors)
            from expiry in Tenors(expiries)
            from bp in offsets
            let rough = 1 + (0.004 * (noise.For($"{expiry}x{tenor}").Uniform(bp) - 0.5))
            select new SwaptionVol(
                default,
                market.Index.Name,
                expiry,
                tenor,
                bp / 1e4,
                null,
                VolType.Normal,
                rough * NormalVol(expiry.Years, tenor.Years, bp / 1e4)
            );
    }

    private IEnumerable<CapVol> Caps()
    {
        var centre = Math.Round(level / 0.005) * 50;
        return from maturity in Tenors("2Y 3Y 5Y 7Y 10Y 15Y 20Y 30Y")
            from bp in new int?[] { null, -200, -100, -50, 0, 50, 100, 200 }
            let strike = (centre + bp) / 1e4
            select new CapVol(
                default,
                market.Index.Name,
                maturity,
                strike,
                VolType.Normal,
                NormalVol(0.5 * maturity.Years, 0.5, (strike - ParRate(maturity.Years)) ?? 0)
            );
    }
}
