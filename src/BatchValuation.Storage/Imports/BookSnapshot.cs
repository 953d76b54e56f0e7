using BatchValuation.Storage.Access;
using BatchValuation.Storage.Inputs;
using BatchValuation.Valuation;
using Npgsql;

namespace BatchValuation.Storage.Imports;

/// <summary>
/// Turns all that some books hold on a date into versions from that date, and ends the trades that are absent.
/// </summary>
internal sealed class BookSnapshot(PendingImport import, DateOnly date)
{
    private const string HoldsNow = "(new.valid_from IS NULL OR new.valid_from <= $1)";

    private static readonly InputTable Trades = InputTable.Trades;
    private static readonly string Staged = Staging.NameOf(Trades);

    private readonly NpgsqlConnection _connection = import.Connection;

    /// <exception cref="RefusedException">It gives a trade two versions for the date.</exception>
    public void Restate()
    {
        var twice = _connection.Values<string>(
            $"SELECT trade_id FROM {Staged} new WHERE {HoldsNow} GROUP BY 1 HAVING count(*) > 1 ORDER BY 1",
            date
        );
        if (twice.Count > 0)
        {
            throw new RefusedException(
                $"Nothing was imported. A snapshot has one version of each trade for {date:O}, but there are several "
                    + $"of {PendingImport.Some(twice)}."
            );
        }

        _connection.Execute($"CREATE TEMP TABLE held ON COMMIT DROP AS SELECT * FROM {HeldTrades.On("$1")} t", date);
        _connection.Execute($"ANALYZE held; ANALYZE {Staged}");
        var ended = EndAbsentTrades();
        NoteReturns();
        var unchanged = _connection.Execute(
            $"""
            DELETE FROM {Staged} new USING held old WHERE old.trade_id = new.trade_id AND {HoldsNow}
                AND {Trades.ValuesOf("new", "valid_from")} = {Trades.ValuesOf("old", "valid_from")}
            """,
            date
        );
        import.Counts += new ImportCounts(0, 0, unchanged);

        var changed = _connection.Execute(
            $"UPDATE {Staged} new SET valid_from = $1 WHERE {HoldsNow} AND NOT withdrawn",
            date
        );
        var later = _connection.Scalar<DateOnly?>(
            "SELECT min(snapshot_date) FROM market.import_results WHERE snapshot_date > $1",
            date
        );
        if (later is not null && changed + ended > 0)
        {
            import.Note(
                $"warning: these changes also hold after the snapshot of {later:O}, which was imported earlier; "
                    + "import the later snapshots again"
            );
        }
    }

    private void NoteReturns()
    {
        var back = _connection.Values<string>(
            $"""
            SELECT trade_id FROM held old JOIN {Staged} new USING (trade_id)
            WHERE old.terminated_on < $1 AND new.terminated_on IS NULL AND NOT new.withdrawn ORDER BY 1
            """,
            date
        );
        if (back.Count > 0)
        {
            import.Note(
                $"warning: these had ended, and are back from {date:O} without what they paid in between: "
                    + $"{PendingImport.Some(back)}; if they never left, undo the snapshot that ended them"
            );
        }
    }

    private int EndAbsentTrades()
    {
        _connection.Execute(
            $"""
            CREATE TEMP TABLE absent ON COMMIT DROP AS
            SELECT old.*, old.valid_from IS NOT DISTINCT FROM $1 AND NOT EXISTS (
                    SELECT FROM market.trade_versions v
                    WHERE v.trade_id = old.trade_id AND (v.valid_from IS NULL OR v.valid_from < $1)) AS was_never_held
            FROM held old
            WHERE book IN (SELECT book FROM {Staged}) AND NOT EXISTS (SELECT FROM {Staged} new WHERE new.trade_id = old.trade_id)
                AND is_live
            """,
            date
        );
        var names = _connection.Values<string>("SELECT trade_id FROM absent ORDER BY 1");
        if (names.Count == 0)
            return 0;

        // A trade that only an earlier snapshot of this very date brought in was a mistake, and paid nothing.
        _connection.Execute(Trades.InsertCopies("absent old WHERE was_never_held", ("withdrawn", "true")), import.Id);
        _connection.Execute(
            Trades.InsertCopies("absent old WHERE NOT was_never_held", ("valid_from", "$2"), ("terminated_on", "$2")),
            import.Id,
            date
        );
        import.CountWithdrawn(names.Count);
        import.Note($"absent from the snapshot, and so ended on {date:O}: {PendingImport.Some(names)}");
        return names.Count;
    }
}
