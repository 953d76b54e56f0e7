using BatchValuation.Analytics.Time;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Valuation.Markets;

/// <summary>Shocks a day's quotes as a scenario says.</summary>
internal sealed class ScenarioQuotes(Scenario scenario) : QuoteShocks
{
    protected override double VolScale => scenario.VolScale;

    protected override string Advice => "; use VolScale";

    protected override double VolShift(SwaptionVol quote) => scenario.VolShift;

    protected override double VolShift(CapVol quote) => scenario.VolShift;

    protected override double RateShift(CurveQuote quote, DayMarkets markets)
    {
        // A spread stays when the curve that it is against moves too.
        var isSpreadOverMoved =
            quote.Against is not null && Moves(markets.Settings.Markets.GetValueOrDefault(quote.Against)?.ForwardCurve);
        if (!Moves(quote.Curve) || isSpreadOverMoved)
            return 0;

        var at = quote.Tenor.Length == default ? quote.Date.YearsTo(quote.End()) : quote.Tenor.Length.Years;
        return Between([.. scenario.Rates.Select(point => (point.Years, point.Shift))], at);
    }

    private bool Moves(string? curve) => scenario.Curves?.Contains(curve) != false;
}
