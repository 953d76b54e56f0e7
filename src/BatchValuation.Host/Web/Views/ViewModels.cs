using BatchValuation.Analytics.Legs;
using BatchValuation.Host.Sessions;
using BatchValuation.Storage.Reports;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Host.Web.Views;

/// <param name="Time">In the schedule's own zone.</param>
internal sealed record NextRun(string Schedule, DateOnly Date, DateTimeOffset Time, string TimeZone)
{
    public static List<NextRun> Of(Session session) =>
        [
            .. session
                .Settings.Jobs.Schedules.SelectMany(s =>
                    s.FiringsAfter(DateTimeOffset.UtcNow)
                        .Take(1)
                        .Select(next => new NextRun(
                            s.Name,
                            next.Date,
                            TimeZoneInfo.ConvertTime(next.Time, s.Cron.TimeZone),
                            s.Cron.TimeZone.Id
                        ))
                )
                .OrderBy(next => next.Time),
        ];
}

/// <param name="Latest">The newest run of the latest date, whatever its status.</param>
/// <param name="Outdated">Official runs whose inputs or previous run have changed.</param>
/// <param name="Official">The latest official run, which may be an earlier one.</param>
internal sealed record Overview(
    RunReport? Latest,
    RunReport? Official,
    List<WaitingDay> Waiting,
    List<NextRun> NextRuns,
    List<RunInfo> Outdated
);

/// <param name="Vol">Normal or lognormal, as the formula gives it; null where the formula fails.</param>
internal sealed record SmilePoint(double Strike, double? Vol, double? Density);

internal sealed record SmileView(CalibrationRow Calibration, List<FitRow> Quotes, List<SmilePoint> Curve);

/// <summary>Rates are continuously compounded. The forward rate runs from the previous pillar to this one.</summary>
internal sealed record CurvePoint(
    DateOnly Pillar,
    double Years,
    string Quote,
    double DiscountFactor,
    double ZeroRate,
    double ForwardRate
)
{
    /// <summary>The quote as a rate; null for a discount factor.</summary>
    public double? Rate { get; init; }

    public double? Convexity { get; init; }

    public ConvexitySource? ConvexitySource { get; init; }
}

/// <summary>The continuously compounded one-day forward rate.</summary>
internal readonly record struct DailyForward(double Years, double Rate);

internal sealed record CurveView(
    string Curve,
    List<CurvePoint> Points,
    DateOnly? PreviousDate,
    List<CurvePoint> Previous
)
{
    public List<DailyForward> Forwards { get; init; } = [];

    public List<DailyForward> PreviousForwards { get; init; } = [];

    public List<UnusedQuoteRow> Unused { get; init; } = [];
}

/// <param name="CashFlowFailure">The error, if the cash flows could not be computed.</param>
internal sealed record TradeView(
    Trade Terms,
    List<PriceRow> Prices,
    List<ModelParameterRow> Parameters,
    List<CashFlowRow> CashFlows,
    string? CashFlowFailure,
    List<BucketLine> Buckets,
    PnlRow? Pnl,
    List<ScenarioRow> Scenarios,
    List<WarningRow> Warnings,
    List<TradePoint> History
)
{
    /// <summary>For a trade that has moved to another book or currency: its P&amp;L in the one that it left.</summary>
    public PnlRow? PnlBeforeMove { get; init; }

    public List<TradeEvent> Events { get; init; } = [];

    /// <summary>All stored versions of the trade, including those imported after the run.</summary>
    public List<TradeVersion> Versions { get; init; } = [];

    /// <summary>A trade that has ended has P&amp;L and no price.</summary>
    public string? Currency => Prices.FirstOrDefault()?.Currency ?? Pnl?.Currency;
}

/// <param name="Changes">The first 50 of each table.</param>
internal sealed record Comparison(
    RunInfo Before,
    RunInfo After,
    Dictionary<string, int> ChangeCounts,
    List<Difference> Changes,
    List<PriceMove> LargestMoves
);
