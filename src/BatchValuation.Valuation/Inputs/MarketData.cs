namespace BatchValuation.Valuation.Inputs;

/// <summary>One day's quotes, and the fixings up to that day, with one version of each.</summary>
internal sealed record MarketData(
    DateOnly Date, IReadOnlyList<CurveQuote> Curves, IReadOnlyList<SwaptionVol> SwaptionVols, IReadOnlyList<CapVol> CapVols, IReadOnlyList<Fixing> Fixings)
{
    /// <summary>Picks a day's market data out of rows of any kind and date.</summary>
    public static MarketData From(DateOnly date, IReadOnlyCollection<InputRow> rows) => new(
        date,
        [.. rows.OfType<CurveQuote>().Where(q => q.Date == date)],
        [.. rows.OfType<SwaptionVol>().Where(q => q.Date == date)],
        [.. rows.OfType<CapVol>().Where(q => q.Date == date)],
        [.. rows.OfType<Fixing>().Where(f => f.Date <= date)]);
}
