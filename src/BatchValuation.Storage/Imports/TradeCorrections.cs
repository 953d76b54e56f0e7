using BatchValuation.Storage.Access;
using BatchValuation.Storage.Inputs;

namespace BatchValuation.Storage.Imports;

/// <summary>Says what trades that are no snapshot do to those that are stored, where that may surprise.</summary>
internal static class TradeCorrections
{
    public static void Note(PendingImport import, ImportMode mode)
    {
        if (mode.Replace)
            import.Note("warning: --replace makes trades a snapshot only together with --date, so none was ended");

        var table = InputTable.Trades;
        var corrections = import
            .Connection.Query<Correction>(
                $"""
                SELECT new.trade_id, min(old.valid_from) AS next_version
                FROM {Staging.NameOf(table)} new JOIN market.trade_versions old USING (trade_id)
                WHERE new.valid_from IS NULL AND NOT new.withdrawn GROUP BY 1
                HAVING NOT bool_or({table.ValuesOf("new", "terminated_on")} = {table.ValuesOf("old", "terminated_on")})
                ORDER BY 1
                """
            )
            .ToLookup(correction => correction.NextVersion is not null, correction => correction.TradeId);

        if (corrections.Contains(false))
        {
            import.Note(
                $"corrected for all dates, the past too: {PendingImport.Some([.. corrections[false]])}; "
                    + "a valid_from column amends a trade from a date"
            );
        }
        if (corrections.Contains(true))
        {
            import.Note(
                "warning: corrected only as first booked, since their dated versions stay: "
                    + $"{PendingImport.Some([.. corrections[true]])}"
            );
        }
    }

    private sealed record Correction(string TradeId, DateOnly? NextVersion);
}
