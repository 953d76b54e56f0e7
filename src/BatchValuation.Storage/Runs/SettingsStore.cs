using BatchValuation.Storage.Access;
using BatchValuation.Valuation.Settings;
using Npgsql;

namespace BatchValuation.Storage.Runs;

/// <summary>Keeps the holidays that stored settings name, so that a corrected calendar changes no earlier run.</summary>
internal static class SettingsStore
{
    /// <param name="json">Of a run or a request.</param>
    public static ValuationSettings Settings(this NpgsqlConnection connection, string json) =>
        ValuationSettings.FromStored(json, digest =>
            connection.Scalar<DateOnly[]>("SELECT holidays FROM valuation.holiday_lists WHERE digest = $1", digest)
        );

    /// <summary>This version's lists, unless they are there.</summary>
    public static void StoreHolidays(this NpgsqlConnection connection)
    {
        var stored = connection.Values<string>("SELECT digest FROM valuation.holiday_lists");
        foreach (var list in HolidayList.BuiltIn.Where(list => !stored.Contains(list.Digest)))
        {
            connection.Execute(
                "INSERT INTO valuation.holiday_lists (digest, holidays) VALUES ($1, $2) ON CONFLICT DO NOTHING",
                list.Digest,
                list.Holidays
            );
        }
    }
}
