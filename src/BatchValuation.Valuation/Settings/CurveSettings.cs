using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Curves;
using BatchValuation.Analytics.Time;

namespace BatchValuation.Valuation.Settings;

internal enum BasisStyle
{
    OneSwap,
    TwoSwaps,
}

/// <summary>The maturities, ends included, between which an instrument's quotes are used.</summary>
internal sealed record QuoteRange(Tenor? From, Tenor? Until);

internal enum CurveOutlierAction
{
    Warn,
    Exclude,
    Fail,
}

/// <summary>A member of <c>Curves</c>, or what <c>Controls</c> says for all curves.</summary>
internal sealed record CurveSettings(CurveOutlierAction Outliers, double OutlierTolerance)
{
    /// <summary>The market whose conventions its par quotes follow, where the settings name one.</summary>
    public MarketSettings? Market { get; init; }

    public CurveShape Shape { get; init; } = CurveShape.Steps;

    public BasisStyle Basis { get; init; }

    /// <summary>For futures that come without one.</summary>
    public FutureConvexity? Convexity { get; init; }

    public IReadOnlyDictionary<CurveInstrumentType, QuoteRange> Use { get; init; } =
        new Dictionary<CurveInstrumentType, QuoteRange>();

    public static CurveSettings ReadUsual(SettingsNode controls) =>
        new CurveSettings(CurveOutlierAction.Warn, 15e-4).With(controls["CurveOutliers"], controls["CurveOutlierBp"]);

    public CurveSettings Read(SettingsNode node, IReadOnlyDictionary<string, MarketSettings> markets) =>
        With(node["Outliers"], node["OutlierBp"]) with
        {
            Market = node["Index"].OneOf(markets),
            Shape = ReadShape(node),
            Basis = node["Basis"].Choice<BasisStyle>() ?? default,
            Convexity = node["Convexity"] is { Exists: true } model
                ? new(
                    model["MeanReversion"].Required().Decimal(0.001, 3) ?? 1,
                    model["Sigma"].Required().Decimal(0, 0.1) ?? 0
                )
                : null,
            Use = Enum.GetValues<CurveInstrumentType>()
                .Where(type => node["Use"][type.Name()].Exists)
                .ToDictionary(
                    type => type,
                    type => new QuoteRange(
                        node["Use"][type.Name()]["From"].Tenor(),
                        node["Use"][type.Name()]["Until"].Tenor()
                    )
                ),
        };

    private static CurveShape ReadShape(SettingsNode node) =>
        new(node["Interpolation"].Choice<Interpolation>() ?? default)
        {
            Meetings = [.. node["Meetings"].Items().Select(item => item.Date()).OfType<DateOnly>().Distinct().Order()],
            Turns = [.. node["Turns"].Items().Select(ReadTurn)],
        };

    private static Turn ReadTurn(SettingsNode node)
    {
        var (from, to) = (node["From"].Required().Date(), node["To"].Required().Date());
        if (to <= from)
            node["To"].Fault("must be after From");
        return new Turn(from ?? default, to ?? default, (node["Bp"].Required().Number(-2000, 2000) ?? 0) / 1e4);
    }

    private CurveSettings With(SettingsNode action, SettingsNode bp) =>
        new(action.Choice<CurveOutlierAction>() ?? Outliers, (bp.Number(1, 10_000) / 1e4) ?? OutlierTolerance);
}
