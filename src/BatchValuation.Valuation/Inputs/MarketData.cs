namespace BatchValuation.Valuation.Inputs;

/// <summary>One day's quotes, and the fixings up to that day, with one version of each.</summary>
internal sealed record MarketData(
    DateOnly Date,
    IReadOnlyList<CurveQuote> Curves,
    IReadOnlyList<SwaptionVol> SwaptionVols,
    IReadOnlyList<CapVol> CapVols,
    IReadOnlyList<Fixing> Fixings
)
{
    /// <summary>How many calendar days back a surface is sought to compare today's with.</summary>
    public const int PreviousDays = 7;

    /// <summary>For the backbone. A market made by shifting this one keeps it, and with it the betas.</summary>
    public QuoteHistory History { get; init; } = new(Date, [], [], []);

    /// <summary>
    /// Recent vols, among them each index's last before today. They bear on a warning and on no figure.
    /// </summary>
    public IReadOnlyList<SwaptionVol> PreviousSwaptionVols { get; init; } = [];

    /// <inheritdoc cref="PreviousSwaptionVols"/>
    public IReadOnlyList<CapVol> PreviousCapVols { get; init; } = [];

    /// <summary>Recent curve quotes, among them each curve's last two days before today.</summary>
    public IReadOnlyList<CurveQuote> PreviousCurves { get; init; } = [];

    /// <summary>The outliers have been taken out, and no more are to be sought.</summary>
    public bool IsScreened { get; init; }

    /// <summary>Of the window of value at risk. Its other quotes are in <see cref="History"/>.</summary>
    public IReadOnlyList<CapVol> HistoryCapVols { get; init; } = [];

    /// <summary>Picks a day's market data out of rows of any kind and date.</summary>
    public static MarketData From(DateOnly date, IReadOnlyCollection<InputRow> rows)
    {
        List<Fixing> fixings = [.. rows.OfType<Fixing>().Where(f => f.Date <= date)];
        return new(
            date,
            [.. rows.OfType<CurveQuote>().Where(q => q.Date == date)],
            [.. rows.OfType<SwaptionVol>().Where(q => q.Date == date)],
            [.. rows.OfType<CapVol>().Where(q => q.Date == date)],
            fixings
        )
        {
            History = new(
                date,
                [.. rows.OfType<CurveQuote>().Where(q => q.Date < date)],
                [.. rows.OfType<SwaptionVol>().Where(q => q.Date < date)],
                fixings
            ),
            PreviousSwaptionVols = [.. rows.OfType<SwaptionVol>().Where(q => IsRecent(q.Date))],
            PreviousCurves = [.. rows.OfType<CurveQuote>().Where(q => IsRecent(q.Date))],
            HistoryCapVols = [.. rows.OfType<CapVol>().Where(q => q.Date < date)],
            PreviousCapVols = [.. rows.OfType<CapVol>().Where(q => IsRecent(q.Date))],
        };

        bool IsRecent(DateOnly day) => day < date && day >= date.AddDays(-PreviousDays);
    }
}

/// <summary>The inputs of the days before a date.</summary>
internal sealed record QuoteHistory(
    DateOnly Before,
    IReadOnlyList<CurveQuote> Curves,
    IReadOnlyList<SwaptionVol> SwaptionVols,
    IReadOnlyList<Fixing> Fixings
);
