using BatchValuation.Analytics;

namespace BatchValuation.Valuation.Warnings;

/// <summary>Every kind of warning. A test holds the table in docs/warnings.md to it.</summary>
internal static class WarningCatalogue
{
    public static IReadOnlyList<WarningKind> All { get; } =
    [
        new(WarningCode.CurveFailed, SubjectKind.Curve, Weight.Failure, CarryOver.Recurring)
        {
            Check = CheckKind.Valued,
        },
        new(WarningCode.CurveOutlier, SubjectKind.Curve, Weight.IfRead, CarryOver.OneDay) { SinceRevision = 3 },
        new(WarningCode.CurveOutlierExcluded, SubjectKind.Curve, Weight.IfRead, CarryOver.OneDay),
        new(WarningCode.CurveUnchanged, SubjectKind.Curve, Weight.IfRead, CarryOver.OneDay) { Check = CheckKind.Data },
        new(WarningCode.CurveJump, SubjectKind.Curve, Weight.IfRead, CarryOver.OneDay),
        new(WarningCode.CurveOverlap, SubjectKind.Curve, Weight.IfMaterial, CarryOver.Recurring),
        new(WarningCode.CurveConvexity, SubjectKind.Curve, Weight.IfMaterial, CarryOver.Recurring),
        new(WarningCode.SmileFailed, SubjectKind.Smile, Weight.Failure, CarryOver.Recurring)
        {
            Check = CheckKind.Valued,
        },
        new(WarningCode.SmileBorrowed, SubjectKind.Smile, Weight.IfMaterial, CarryOver.Recurring),
        new(WarningCode.NoSmile, SubjectKind.Smile, Weight.IfMaterial, CarryOver.Recurring),
        new(WarningCode.NoAtmQuote, SubjectKind.Smile, Weight.IfMaterial, CarryOver.Recurring),
        new(WarningCode.ForwardMismatch, SubjectKind.Smile, Weight.IfRead, CarryOver.Recurring),
        new(WarningCode.OutlierExcluded, SubjectKind.Smile, Weight.IfRead, CarryOver.OneDay),
        new(WarningCode.OutlierKept, SubjectKind.Smile, Weight.IfRead, CarryOver.OneDay),
        new(WarningCode.ButterflyArbitrage, SubjectKind.Smile, Weight.IfMaterial, CarryOver.Recurring),
        new(WarningCode.SurfaceUnchanged, SubjectKind.Smile, Weight.IfRead, CarryOver.OneDay)
        {
            Check = CheckKind.Data,
        },
        new(WarningCode.SurfaceJump, SubjectKind.Smile, Weight.IfRead, CarryOver.OneDay) { SinceRevision = 3 },
        new(WarningCode.SurfaceLevel, SubjectKind.Smile, Weight.IfRead, CarryOver.OneDay) { SinceRevision = 3 },
        new(WarningCode.VarianceFalls, SubjectKind.Smile, Weight.IfRead, CarryOver.Recurring) { SinceRevision = 3 },
        new(WarningCode.PoorFit, SubjectKind.Smile, Weight.IfMaterial, CarryOver.Recurring),
        new(WarningCode.ParameterOnBound, SubjectKind.Smile, Weight.IfMaterial, CarryOver.Recurring),
        new(WarningCode.ParameterMove, SubjectKind.Smile, Weight.IfMaterial, CarryOver.OneDay),
        new(WarningCode.NoBackbone, SubjectKind.Smile, Weight.IfMaterial, CarryOver.Recurring),
        new(WarningCode.BackboneOutOfRange, SubjectKind.Smile, Weight.IfMaterial, CarryOver.Recurring),
        new(WarningCode.CapQuoteLeftOut, SubjectKind.Smile, Weight.IfRead, CarryOver.Recurring),
        new(WarningCode.CapNotReturned, SubjectKind.Engine, Weight.Check, CarryOver.Recurring),
        new(WarningCode.CoterminalMissed, SubjectKind.Engine, Weight.IfMaterial, CarryOver.Recurring),
        new(WarningCode.ModelFitPoor, SubjectKind.Engine, Weight.Check, CarryOver.Recurring),
        new(WarningCode.ModelFitUnfinished, SubjectKind.Engine, Weight.Check, CarryOver.Recurring),
        new(WarningCode.ModelParameterAtBound, SubjectKind.Engine, Weight.Check, CarryOver.Recurring),
        new(WarningCode.ModelIgnoresBasis, SubjectKind.Engine, Weight.Check, CarryOver.Recurring),
        new(WarningCode.LocalVolArbitrage, SubjectKind.Engine, Weight.IfMaterial, CarryOver.Recurring),
        new(WarningCode.LocalVolFailed, SubjectKind.Engine, Weight.Failure, CarryOver.Recurring),
        new(WarningCode.LmmNoCaplets, SubjectKind.Engine, Weight.Check, CarryOver.Recurring),
        new(WarningCode.MethodInaccurate, SubjectKind.Trade, Weight.IfMaterial, CarryOver.Recurring),
        new(WarningCode.LocalVolFlat, SubjectKind.Trade, Weight.Check, CarryOver.Recurring),
        new(WarningCode.NegativeDensity, SubjectKind.Trade, Weight.IfMaterial, CarryOver.Recurring),
        new(WarningCode.CurveExtrapolated, SubjectKind.Trade, Weight.IfMaterial, CarryOver.Recurring)
        {
            SinceRevision = 3,
        },
        new(WarningCode.InterpolationCoarse, SubjectKind.Trade, Weight.IfMaterial, CarryOver.Recurring)
        {
            SinceRevision = 3,
        },
        new(WarningCode.VolExtrapolated, SubjectKind.Trade, Weight.IfMaterial, CarryOver.Recurring)
        {
            SinceRevision = 3,
        },
        new(WarningCode.CorrelationAssumed, SubjectKind.Trade, Weight.IfMaterial, CarryOver.Recurring)
        {
            SinceRevision = 3,
        },
        new(WarningCode.ParYieldConvexity, SubjectKind.Trade, Weight.IfMaterial, CarryOver.Recurring)
        {
            SinceRevision = 3,
        },
        new(WarningCode.PaymentDelay, SubjectKind.Trade, Weight.IfMaterial, CarryOver.Recurring) { SinceRevision = 3 },
        new(WarningCode.NoticeAssumed, SubjectKind.Trade, Weight.Check, CarryOver.Recurring) { SinceRevision = 3 },
        new(WarningCode.StubRate, SubjectKind.Trade, Weight.Check, CarryOver.Recurring) { SinceRevision = 4 },
        new(WarningCode.RiskFailed, SubjectKind.Trade, Weight.Failure, CarryOver.Recurring),
        new(WarningCode.ScenarioFailed, SubjectKind.Trade, Weight.Failure, CarryOver.Recurring),
        new(WarningCode.ChallengerGap, SubjectKind.Trade, Weight.IfMaterial, CarryOver.Recurring),
        new(WarningCode.QuoteGap, SubjectKind.Trade, Weight.IfMaterial, CarryOver.Recurring) { SinceRevision = 3 },
        new(WarningCode.MarkGap, SubjectKind.Trade, Weight.Check, CarryOver.OneDay),
        new(WarningCode.PriceMove, SubjectKind.Trade, Weight.Check, CarryOver.OneDay),
        new(WarningCode.UnexplainedPnl, SubjectKind.Trade, Weight.Check, CarryOver.OneDay),
        new(WarningCode.PredictionGap, SubjectKind.Trade, Weight.IfMaterial, CarryOver.OneDay) { SinceRevision = 4 },
        new(WarningCode.CashRestated, SubjectKind.Trade, Weight.Check, CarryOver.OneDay),
        new(WarningCode.PnlIncomplete, SubjectKind.Trade, Weight.Check, CarryOver.OneDay)
        {
            Check = CheckKind.Valued,
            SinceRevision = 2,
        },
        new(WarningCode.ValueCarried, SubjectKind.Trade, Weight.Check, CarryOver.Recurring)
        {
            Check = CheckKind.Carried,
        },
        new(WarningCode.ExerciseUnconfirmed, SubjectKind.Trade, Weight.Check, CarryOver.Recurring)
        {
            Check = CheckKind.Exercises,
        },
        new(WarningCode.ExerciseUnknown, SubjectKind.Trade, Weight.Check, CarryOver.Recurring)
        {
            Check = CheckKind.Exercises,
        },
        new(WarningCode.EventWithoutTrade, SubjectKind.UnbookedTrade, Weight.Check, CarryOver.Recurring),
        new(WarningCode.DealPnl, SubjectKind.Trade, Weight.Check, CarryOver.OneDay)
        {
            IsOwnCause = true,
            SinceRevision = 6,
        },
        new(WarningCode.ExerciseDoubtful, SubjectKind.Trade, Weight.Check, CarryOver.Recurring)
        {
            IsOwnCause = true,
            SinceRevision = 6,
        },
        new(WarningCode.MarkWithoutTrade, SubjectKind.UnbookedTrade, Weight.Check, CarryOver.Recurring)
        {
            SinceRevision = 6,
        },
        new(WarningCode.FxJump, SubjectKind.Data, Weight.IfRead, CarryOver.OneDay)
        {
            Check = CheckKind.Data,
            SinceRevision = 6,
        },
        new(WarningCode.DaySkipped, SubjectKind.Data, Weight.IfRead, CarryOver.OneDay)
        {
            Check = CheckKind.Data,
            SinceRevision = 6,
        },
        new(WarningCode.FxMissing, SubjectKind.Currency, Weight.Check, CarryOver.OneDay) { Check = CheckKind.Data },
        new(WarningCode.VarHistory, SubjectKind.Var, Weight.Check, CarryOver.Recurring),
        new(WarningCode.VarIncomplete, SubjectKind.Var, Weight.Check, CarryOver.Recurring),
        new(WarningCode.VarSkew, SubjectKind.Var, Weight.Check, CarryOver.Recurring) { SinceRevision = 5 },
    ];

    private static readonly Dictionary<WarningCode, WarningKind> ByCode = All.ToDictionary(kind => kind.Code);

    public static WarningKind Kind(this WarningCode code) => ByCode[code];

    public static WarningKind Of(string storedCode) => EnumNames.Parse<WarningCode>(storedCode).Kind();

    /// <summary>The stored codes of some kinds, for a query.</summary>
    public static string[] Codes(Func<WarningKind, bool> wanted) => [.. All.Where(wanted).Select(k => k.Code.Name())];
}
