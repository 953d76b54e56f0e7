using BatchValuation.Analytics.Time;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Storage.Inputs;

/// <summary>Named check constraints. PostgreSQL sorts NaN above every bound, so a range refuses it too.</summary>
internal static class Checks
{
    public static string Within(string column, Bounds bounds) =>
        $"\"{column}\" BETWEEN {bounds.Lowest} AND {bounds.Highest}";

    public static (string, string) Decimal(string column) =>
        ($"{column}_is_a_decimal", Within(column, InputLimits.Rate));

    public static (string, string) NotBlank(string column) => ($"{column}_is_not_blank", $"\"{column}\" <> ''");

    public static (string, string) InCalendar(string column) =>
        ($"{column}_is_plausible", $"\"{column}\" BETWEEN '1980-01-01' AND '2199-12-31'");

    public static (string, string) OneOf<T>(string column)
        where T : struct, Enum => OneOf(column, EnumNames.All<T>());

    public static (string, string) OneOf(string column, IEnumerable<string> names) =>
        ($"{column}_is_known", $"\"{column}\" IN ({string.Join(", ", names.Select(name => $"'{name}'"))})");

    public static (string, string) IsTenor(string column) =>
        ($"{column}_is_a_tenor", $"{column} ~ '^([1-9][0-9]{{0,2}}[MWD]|[1-9][0-9]?Y)$'");

    public static (string, string) List(string column, string after = "") =>
        ($"{column}_is_a_list", $"{column} || ' ' ~ '^([0-9]{{4}}-[0-9]{{2}}-[0-9]{{2}}{after} )+$'");

    public static (string, string) Finite(string column) => ($"{column}_is_finite", Within(column, InputLimits.Amount));

    public static (string Name, string Sql)[] OfVols() =>
        [
            InCalendar("date"),
            NotBlank("index"),
            OneOf<VolType>("vol_type"),
            (
                "vol_is_a_decimal",
                $"CASE vol_type WHEN 'normal' THEN {Within("vol", InputLimits.NormalVol)} "
                    + $"ELSE {Within("vol", InputLimits.LognormalVol)} END"
            ),
            (
                "shift_suits_vol_type",
                "CASE vol_type WHEN 'shifted-lognormal' THEN shift IS NOT NULL "
                    + $"AND {Within("shift", InputLimits.Shift)} ELSE coalesce(shift, 0) = 0 END"
            ),
            Decimal("strike"),
        ];

    public static (string Name, string Sql)[] OfTerm(TradeTerm term)
    {
        var (column, type, declared) = (term.Name, term.Type, term.Declaration);

        return type switch
        {
            _ when type == typeof(string) => declared.IsRequired ? [NotBlank(column)] : [],
            _ when type == typeof(bool) => [],
            _ when type == typeof(DateOnly) => [InCalendar(column)],
            _ when type == typeof(int) => [($"{column}_is_plausible", $"{column} BETWEEN 0 AND {declared.MostDays}")],
            _ when type == typeof(Tenor) => [IsTenor(column)],
            _ when type == typeof(DateList) => [List(column)],
            _ when type == typeof(NotionalSchedule) || type == typeof(RateSchedule) => [List(column, "=[0-9.Ee+-]+")],
            _ when type == typeof(DayCount) => [OneOf(column, IndexSettings.DayCounts.Keys)],
            _ when type.IsEnum => [OneOf(column, Enum.GetValues(type).Cast<Enum>().Select(EnumNames.Spell))],
            _ when declared.IsRate => [Decimal(column)],
            _ when declared.IsRequired =>
            [
                ($"{column}_is_positive", $"{column} > 0 AND {Within(column, InputLimits.Amount)}"),
            ],
            _ => [Finite(column)],
        };
    }
}
