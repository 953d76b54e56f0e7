using BatchValuation.Analytics.Volatility;

namespace BatchValuation.Analytics.Caplets;

/// <summary>A quoted cap of unit notional, repriced on the caplet smiles.</summary>
/// <param name="Premium">At its flat vol, of the cap or the floor, whichever is out of the money.</param>
/// <param name="Miss">The model's premium less the quoted one. Null where the formula has no vol at its strike.</param>
/// <param name="Vega">The premium's derivative by the flat vol.</param>
internal readonly record struct CapFit(CapQuote Quote, double Strike, double Premium, double? Miss, double Vega);

internal static class CapFits
{
    public static IEnumerable<CapFit> Of(CapletSurface surface, bool withResiduals)
    {
        // The caps share their caplets, and under the PDE each smile is a solution of its own.
        Dictionary<Caplet, Outcome<SmileCurve>> smiles = [];
        foreach (var (quote, caplets) in surface.Quoted.Where(cap => cap.Caplets.Length > 0))
        {
            var atm = CapletStripper.AtmStrike(caplets);
            var strike = quote.Strike ?? atm;
            var type = strike >= atm ? OptionType.Call : OptionType.Put;
            if (Sum(caplets, c => quote.Vol.Price(type, c.Forward, strike, c.Expiry)) is not { } premium)
                continue;
            var miss = Sum(caplets, c =>
                Model(c, strike).TimeValue(c.Forward, strike, c.Expiry)
                - quote.Vol.TimeValue(c.Forward, strike, c.Expiry)
            );
            yield return new CapFit(
                quote,
                strike,
                premium,
                miss,
                Sum(caplets, c => OptionSlopes.Of(type, quote.Vol, c.Forward, strike, c.Expiry).ByVol) ?? 0
            );
        }

        Vol Model(Caplet caplet, double strike)
        {
            var (cube, option) = (surface.Cube, surface.OptionAt(caplet, strike));
            if (!smiles.TryGetValue(caplet, out var smile))
            {
                smiles[caplet] = smile = Outcome.Of(() =>
                    SmileCurve.Of(cube.Settings.Formula, cube.Parameters(option), caplet.Forward, caplet.Expiry)
                );
            }

            var vol = new Vol(
                cube.Settings.Formula.Basis(cube.Point(cube.Locate(option)).Shift),
                smile.Value.Vol(strike)
            );
            return withResiduals ? vol.Plus(surface.Residual(option)) : vol;
        }
    }

    private static double? Sum(Caplet[] caplets, Func<Caplet, double> value)
    {
        try
        {
            return caplets.Sum(caplet => caplet.Annuity * value(caplet)) is var sum && double.IsFinite(sum)
                ? sum
                : null;
        }
        catch (ValuationException)
        {
            return null;
        }
    }
}
