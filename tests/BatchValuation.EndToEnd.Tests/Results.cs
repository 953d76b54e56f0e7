using BatchValuation.Storage.Runs;

namespace BatchValuation.EndToEnd.Tests;

internal static class Results
{
    /// <summary>
    /// A hash of each table for each published run, over every digit of every row but the runs' numbers.
    /// </summary>
    public static List<string?> Digests(TestDatabase db) =>
        [
            .. ResultTable.All.SelectMany(table =>
                db.Values<string>(
                    $"""
                    SELECT concat_ws(' ', '{table.Name}', date, count(*), md5(string_agg(cells, '' ORDER BY cells)))
                    FROM (SELECT date, run_id, (to_jsonb(t) - 'run_id' - 'previous_run_id' - 'opening_run_id' -
                        'outdated')::text AS cells
                        FROM report.{table.Name} t) r
                    GROUP BY date, run_id ORDER BY date
                    """
                )
            ),
        ];
}
