using BatchValuation.Storage.Access;
using BatchValuation.Storage.Runs;
using Npgsql;

namespace BatchValuation.Storage.Reports;

/// <summary>One code's notes over a month of a backfill, or over a year of one that is longer than that.</summary>
internal sealed record NoteSum(string Period, string Code, long Days, long Notes, long Subjects, string Commonest)
{
    /// <summary>Empty unless the backfill's runs have no trades.</summary>
    public static List<NoteSum> OfBackfill(NpgsqlConnection connection, long backfillId) =>
        connection.Query<NoteSum>(
            $"""
            SELECT to_char(r.date, CASE WHEN to_date - from_date > 366 THEN 'YYYY' ELSE 'YYYY-MM' END) AS period, code,
                count(DISTINCT r.date) AS days,
                count(*) AS notes, count(DISTINCT subject) AS subjects, mode() WITHIN GROUP (ORDER BY subject) AS commonest
            FROM valuation.runs r JOIN valuation.warnings w ON w.run_id = r.id
                JOIN (SELECT from_date, to_date FROM valuation.backfills WHERE id = $1) b ON true
            WHERE r.id IN (SELECT run_id FROM valuation.requests WHERE backfill_id = $1) AND r.{RunStore.Published}
                AND r.trades = 0 AND severity = 'note'
            GROUP BY 1, 2 ORDER BY 2, 1
            """,
            backfillId
        );
}
