using BatchValuation.Analytics;
using BatchValuation.Analytics.Time;
using BatchValuation.Analytics.Volatility;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Valuation.Risk;

/// <summary>A named shock to the quotes, after which everything is bootstrapped, calibrated and priced again.</summary>
/// <param name="Rates">Shifts by years, linear between them and flat beyond.</param>
/// <param name="Curves">The curves it moves; null for all.</param>
/// <param name="VolShift">In normal vol, added after the scale.</param>
internal sealed record Scenario(string Name, (double Years, double Shift)[] Rates, string[]? Curves, double VolScale, double VolShift)
{
    public static Scenario Read(string name, SettingsNode node, IEnumerable<string> curveNames)
    {
        var rates = node["RatesBp"];
        (double, double)[] shifts = rates.IsSection ? [.. rates.Entries().Select(ReadPoint).Order()] : [(0, (rates.Number(-2000, 2000) ?? 0) / 1e4)];
        if (shifts.Length == 0 || shifts.DistinctBy(s => s.Item1).Count() < shifts.Length)
            rates.Fault("needs a shift for at least one tenor, and only one for each");

        var known = curveNames.ToDictionary(curve => curve);
        string[] curves = [.. node["Curves"].Items().Select(item => item.OneOf(known)).OfType<string>()];
        if (!rates.Exists && !node["VolScale"].Exists && !node["VolBp"].Exists)
            node.Fault("needs RatesBp, VolBp or VolScale");
        return new Scenario(name, shifts, node["Curves"].Exists ? curves : null, node["VolScale"].Number(0.01, 100) ?? 1, (node["VolBp"].Number(-500, 500) ?? 0) / 1e4);

        static (double, double) ReadPoint((string Tenor, SettingsNode Shift) point)
        {
            if (!Tenor.TryParse(point.Tenor, out var tenor))
                point.Shift.Fault("is not a tenor such as 2Y");
            return (tenor.Years, (point.Shift.Required().Number(-2000, 2000) ?? 0) / 1e4);
        }
    }

    /// <exception cref="ValuationException">It takes a vol to zero or below.</exception>
    public MarketData Apply(DayMarkets markets) => markets.Screened with
    {
        Curves = [.. markets.Data.Curves.Select(quote => Curves?.Contains(quote.Curve) == false ? quote : Shifted(quote))],
        SwaptionVols = [.. markets.Screened.SwaptionVols.Select(q => q with { Vol = Shifted(q.VolType.Of(q.Vol, q.Shift), () => Place(markets, q)) })],
        CapVols = [.. markets.Screened.CapVols.Select(q => q with { Vol = Shifted(q.VolType.Of(q.Vol, q.Shift), () => Place(markets, q)) })],
    };

    private static OptionPoint? Place(DayMarkets markets, SwaptionVol quote) =>
        markets.Node(quote.Index, quote.Expiry, quote.Tenor)?.Smile is { } smile
            ? new OptionPoint(smile.ExpiryYears, 0, smile.Forward, quote.Strike ?? (smile.Forward + quote.Offset!.Value))
            : null;

    // A cap's Black vol is converted as that of its middle caplet.
    private static OptionPoint? Place(DayMarkets markets, CapVol quote) =>
        Outcome.Of(() => markets[quote.Index].Caplets.Value).OrNull?.Caplets.MinBy(c => Math.Abs(c.Expiry - (0.5 * quote.Maturity.Years))) is { } caplet
            ? new OptionPoint(caplet.Expiry, 0, caplet.Forward, quote.Strike ?? caplet.Forward)
            : null;

    // A discount factor moves as its zero rate would.
    private CurveQuote Shifted(CurveQuote quote)
    {
        var years = quote.Date.YearsTo(quote.Tenor.End(quote.Date));
        var at = quote.Tenor.Date is null ? quote.Tenor.Length.Years : years;
        var above = Array.FindIndex(Rates, point => point.Years >= at);
        var shift = above <= 0
            ? Rates[above == 0 ? 0 : ^1].Shift
            : double.Lerp(Rates[above - 1].Shift, Rates[above].Shift, (at - Rates[above - 1].Years) / (Rates[above].Years - Rates[above - 1].Years));
        return quote with { Rate = quote.Rate + shift, DiscountFactor = quote.DiscountFactor * Math.Exp(-shift * years) };
    }

    // A quote that has no place belongs to a smile that failed, and is not used.
    private double Shifted(Vol vol, Func<OptionPoint?> place)
    {
        vol = vol with { Value = VolScale * vol.Value };
        if (VolShift == 0)
            return vol.Value;
        var (expiry, _, forward, strike) = vol.Basis.IsLognormal ? place() ?? default : new OptionPoint(1, 0, 0, 0);
        if (expiry == 0 || (vol.Basis.IsLognormal && Math.Min(forward, strike) + vol.Basis.Shift <= 0))
            return vol.Value;
        var normal = vol.In(VolBasis.Normal, forward, strike, expiry) + VolShift;
        return normal > 0
            ? Vol.Normal(normal).In(vol.Basis, forward, strike, expiry)
            : throw new ValuationException($"a vol shift of {1e4 * VolShift:0.##} bp takes a quote below zero; use VolScale");
    }
}
