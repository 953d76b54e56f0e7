using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;

namespace BatchValuation.Storage.Schema;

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
}
