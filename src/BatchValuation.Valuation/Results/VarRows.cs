namespace BatchValuation.Valuation.Results;

/// <summary>What some trades of a book make in each scenario.</summary>
/// <param name="FirstTrade">Tells one chunk's part from another's.</param>
/// <param name="Converted">In the reporting currency, with the moves of FX rates.</param>
/// <param name="Amounts">In <see cref="Units"/> to one of the currency. Whole numbers add up the same in any order.</param>
/// <param name="Failures">How many trades have no value in each scenario.</param>
/// <param name="TradesLeftOut">Those without a value today.</param>
internal sealed record VarPartRow(
    string FirstTrade,
    string Book,
    string Currency,
    bool Converted,
    int[] DayNumbers,
    double[] Amounts,
    int[] Failures,
    int TradesLeftOut
)
{
    public const double Units = 1e4;
    public const int LosersKept = 10;

    public string[] LoserIds { get; init; } = [];

    /// <summary>For each scenario <see cref="LosersKept"/> places in <see cref="LoserIds"/>, or -1 for none.</summary>
    public int[] Losers { get; init; } = [];

    /// <summary>What each of those makes, in <see cref="Units"/>.</summary>
    public double[] Losses { get; init; } = [];

    /// <summary>Whether all its trades that could move were left out. Its zeros are then no P&amp;L.</summary>
    public bool IsEmpty() => TradesLeftOut > 0 && !Amounts.AsSpan().ContainsAnyExcept(0.0);

    public IEnumerable<(string TradeId, double Amount)> LosersOn(int day) =>
        Enumerable
            .Range(day * LosersKept, Losers.Length == 0 ? 0 : LosersKept)
            .Where(i => Losers[i] >= 0)
            .Select(i => (LoserIds[Losers[i]], Losses[i]));
}

/// <param name="Book">Empty for the total.</param>
/// <param name="Pnl">Null if any trade failed.</param>
internal sealed record VarPnlRow(
    string Book,
    string Currency,
    bool Converted,
    DateOnly ScenarioDate,
    double? Pnl,
    int FailedTrades
);

/// <summary>A loss is positive.</summary>
/// <param name="Days">The scenarios that have a P&amp;L.</param>
internal sealed record VarRow(
    string Book,
    string Currency,
    bool Converted,
    int Days,
    double? Var,
    double? ExpectedShortfall,
    int FailedDays,
    int TradesLeftOut,
    DateOnly? WorstDate
);

/// <summary>One of the trades that lose most on one of the days that set a book's VaR and shortfall.</summary>
/// <param name="DayRank">1 for the book's worst day.</param>
/// <param name="TradeRank">1 for that day's largest loss.</param>
internal sealed record VarContributorRow(
    string Book,
    string Currency,
    bool Converted,
    DateOnly ScenarioDate,
    int DayRank,
    int TradeRank,
    string TradeId,
    double Pnl
);

/// <summary>What the market alone did to a book since the previous run; null if that is not known of all its trades.</summary>
internal sealed record MarketPnlRow(string Book, string Currency, double? Pnl);
