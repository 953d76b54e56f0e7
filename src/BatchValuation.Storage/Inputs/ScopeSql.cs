namespace BatchValuation.Storage.Inputs;

/// <summary>The members of a <see cref="FreezeScope"/> as parameters of the statement that freezes it.</summary>
internal static class ScopeSql
{
    public const string Date = "$1::date";
    public const string InMarkets = "($2::text[] IS NULL OR index = ANY($2))";
    public const string WithBook = "$3::boolean";
    public const string PreviousDate = "$4::date";
    public const string FirstFixing = "$5::date";
    public const string HistoryDates = "$6::date[]";
    public const string HistoryIndices = "$7::text[]";
    public const string VarDates = "$8::date[]";
    public const string FxDates = "$9::date[]";
    public const string OvernightIndices = "$10::text[]";

    public static object?[] Parameters(this FreezeScope scope) =>
        [
            scope.Date,
            scope.Markets,
            scope.WithBook,
            scope.PreviousDate,
            scope.FirstFixing,
            scope.HistoryDates,
            scope.HistoryIndices,
            scope.VarDates,
            scope.FxDates,
            scope.OvernightIndices,
        ];
}
