using BatchValuation.Analytics;

namespace BatchValuation.Valuation.Warnings;

/// <summary>Every kind of warning. A test holds the table in docs/warnings.md to it.</summary>
internal static class WarningCatalogue
{
    public static IReadOnlyList<WarningKind> All { get; } =
    [
        new(WarningCode.CurveFailed, SubjectKind.Curve, Severity.Failure, CarryOver.Recurring)
        {
            Check = CheckKind.Valued,
        },
        new(WarningCode.CurveOutlier, SubjectKind.Curve, Severity.Check, CarryOver.OneDay) { SinceRevision = 3 },
        new(WarningCode.CurveOutlierExcluded, SubjectKind.Curve, Severity.Check, CarryOver.OneDay),
        new(WarningCode.CurveUnchanged, SubjectKind.Curve, Severity.Check, CarryOver.OneDay) { Check = CheckKind.Data },
        new(WarningCode.CurveJump, SubjectKind.Curve, Severity.Check, CarryOver.OneDay),
        new(WarningCode.CurveOverlap, SubjectKind.Curve, Severity.Check, CarryOver.Recurring),
        new(WarningCode.CurveConvexity, SubjectKind.Curve, Severity.Check, CarryOver.Recurring),
        new(WarningCode.SmileFailed, SubjectKind.Smile, Severity.Failure, CarryOver.Recurring)
        {
            Check = CheckKind.Valued,
        },
        new(WarningCode.SmileBorrowed, SubjectKind.Smile, Severity.Check, CarryOver.Recurring),
        new(WarningCode.NoSmile, SubjectKind.Smile, Severity.Check, CarryOver.Recurring),
        new(WarningCode.NoAtmQuote, SubjectKind.Smile, Severity.Check, CarryOver.Recurring),
        new(WarningCode.ForwardMismatch, SubjectKind.Smile, Severity.Check, CarryOver.Recurring),
        new(WarningCode.OutlierExcluded, SubjectKind.Smile, Severity.Check, CarryOver.OneDay),
        new(WarningCode.OutlierKept, SubjectKind.Smile, Severity.Check, CarryOver.OneDay),
        new(WarningCode.ButterflyArbitrage, SubjectKind.Smile, Severity.Check, CarryOver.Recurring),
        new(WarningCode.SurfaceUnchanged, SubjectKind.Smile, Severity.Check, CarryOver.OneDay)
        {
            Check = CheckKind.Data,
        },
        new(WarningCode.SurfaceJump, SubjectKind.Smile, Severity.Check, CarryOver.OneDay) { SinceRevision = 3 },
        new(WarningCode.SurfaceLevel, SubjectKind.Smile, Severity.Check, CarryOver.OneDay) { SinceRevision = 3 },
        new(WarningCode.VarianceFalls, SubjectKind.Smile, Severity.Check, CarryOver.Recurring) { SinceRevision = 3 },
        new(WarningCode.PoorFit, SubjectKind.Smile, Severity.Check, CarryOver.Recurring),
        new(WarningCode.ParameterOnBound, SubjectKind.Smile, Severity.Check, CarryOver.Recurring),
        new(WarningCode.ParameterMove, SubjectKind.Smile, Severity.Check, CarryOver.OneDay),
        new(WarningCode.NoBackbone, SubjectKind.Smile, Severity.Check, CarryOver.Recurring),
        new(WarningCode.BackboneOutOfRange, SubjectKind.Smile, Severity.Check, CarryOver.Recurring),
        new(WarningCode.CapQuoteLeftOut, SubjectKind.Smile, Severity.Check, CarryOver.Recurring),
        new(WarningCode.CapNotReturned, SubjectKind.Engine, Severity.Check, CarryOver.Recurring),
        new(WarningCode.CoterminalMissed, SubjectKind.Engine, Severity.Check, CarryOver.Recurring),
        new(WarningCode.ModelFitPoor, SubjectKind.Engine, Severity.Check, CarryOver.Recurring),
        new(WarningCode.ModelFitUnfinished, SubjectKind.Engine, Severity.Check, CarryOver.Recurring),
        new(WarningCode.ModelParameterAtBound, SubjectKind.Engine, Severity.Check, CarryOver.Recurring),
        new(WarningCode.ModelIgnoresBasis, SubjectKind.Engine, Severity.Check, CarryOver.Recurring),
        new(WarningCode.LocalVolArbitrage, SubjectKind.Engine, Severity.Check, CarryOver.Recurring),
        new(WarningCode.LocalVolFailed, SubjectKind.Engine, Severity.Failure, CarryOver.Recurring),
        new(WarningCode.LmmNoCaplets, SubjectKind.Engine, Severity.Check, CarryOver.Recurring),
        new(WarningCode.MethodInaccurate, SubjectKind.Trade, Severity.Check, CarryOver.Recurring),
        new(WarningCode.LocalVolFlat, SubjectKind.Trade, Severity.Check, CarryOver.Recurring),
        new(WarningCode.NegativeDensity, SubjectKind.Trade, Severity.Check, CarryOver.Recurring),
        new(WarningCode.CurveExtrapolated, SubjectKind.Trade, Severity.Check, CarryOver.Recurring)
        {
            SinceRevision = 3,
        },
        new(WarningCode.InterpolationCoarse, SubjectKind.Trade, Severity.Check, CarryOver.Recurring)
        {
            SinceRevision = 3,
        },
        new(WarningCode.VolExtrapolated, SubjectKind.Trade, Severity.Check, CarryOver.Recurring) { SinceRevision = 3 },
        new(WarningCode.CorrelationAssumed, SubjectKind.Trade, Severity.Check, CarryOver.Recurring)
        {
            SinceRevision = 3,
        },
        new(WarningCode.ParYieldConvexity, SubjectKind.Trade, Severity.Check, CarryOver.Recurring)
        {
            SinceRevision = 3,
        },
        new(WarningCode.PaymentDelay, SubjectKind.Trade, Severity.Check, CarryOver.Recurring) { SinceRevision = 3 },
        new(WarningCode.NoticeAssumed, SubjectKind.Trade, Severity.Check, CarryOver.Recurring) { SinceRevision = 3 },
        new(WarningCode.StubRate, SubjectKind.Trade, Severity.Check, CarryOver.Recurring) { SinceRevision = 4 },
        new(WarningCode.RiskFailed, SubjectKind.Trade, Severity.Failure, CarryOver.Recurring),
        new(WarningCode.ScenarioFailed, SubjectKind.Trade, Severity.Failure, CarryOver.Recurring),
        new(WarningCode.ChallengerGap, SubjectKind.Trade, Severity.Check, CarryOver.UntilDoubled),
        new(WarningCode.QuoteGap, SubjectKind.Trade, Severity.Check, CarryOver.UntilDoubled) { SinceRevision = 3 },
        new(WarningCode.MarkGap, SubjectKind.Trade, Severity.Check, CarryOver.OneDay),
        new(WarningCode.PriceMove, SubjectKind.Trade, Severity.Check, CarryOver.OneDay),
        new(WarningCode.UnexplainedPnl, SubjectKind.Trade, Severity.Check, CarryOver.OneDay),
        new(WarningCode.PredictionGap, SubjectKind.Trade, Severity.Check, CarryOver.OneDay) { SinceRevision = 4 },
        new(WarningCode.CashRestated, SubjectKind.Trade, Severity.Check, CarryOver.OneDay),
        new(WarningCode.PnlIncomplete, SubjectKind.Trade, Severity.Check, CarryOver.OneDay)
        {
            Check = CheckKind.Valued,
            SinceRevision = 2,
        },
        new(WarningCode.ValueCarried, SubjectKind.Trade, Severity.Check, CarryOver.Recurring)
        {
            Check = CheckKind.Carried,
        },
        new(WarningCode.ExerciseUnconfirmed, SubjectKind.Trade, Severity.Check, CarryOver.Recurring)
        {
            Check = CheckKind.Exercises,
        },
        new(WarningCode.ExerciseUnknown, SubjectKind.Trade, Severity.Check, CarryOver.Recurring)
        {
            Check = CheckKind.Exercises,
        },
        new(WarningCode.EventWithoutTrade, SubjectKind.UnbookedTrade, Severity.Check, CarryOver.Recurring),
        new(WarningCode.FxMissing, SubjectKind.Currency, Severity.Check, CarryOver.OneDay) { Check = CheckKind.Data },
        new(WarningCode.VarHistory, SubjectKind.Var, Severity.Check, CarryOver.Recurring),
        new(WarningCode.VarIncomplete, SubjectKind.Var, Severity.Check, CarryOver.Recurring),
        new(WarningCode.VarSkew, SubjectKind.Var, Severity.Check, CarryOver.Recurring) { SinceRevision = 5 },
    ];

    private static readonly Dictionary<WarningCode, WarningKind> ByCode = All.ToDictionary(kind => kind.Code);

    public static WarningKind Kind(this WarningCode code) => ByCode[code];

    public static WarningKind Of(string storedCode) => EnumNames.Parse<WarningCode>(storedCode).Kind();

    /// <summary>The stored codes of some kinds, for a query.</summary>
    public static string[] Codes(Func<WarningKind, bool> wanted) => [.. All.Where(wanted).Select(k => k.Code.Name())];
}
