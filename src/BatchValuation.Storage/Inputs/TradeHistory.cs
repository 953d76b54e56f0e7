using BatchValuation.Storage.Access;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Trades;
using Npgsql;

namespace BatchValuation.Storage.Inputs;

/// <summary>Trades' versions as they were on record when the table's highest id was the given one.</summary>
internal sealed class TradeHistory(NpgsqlConnection connection, long lastId = long.MaxValue)
{
    private readonly Dictionary<string, Trade[]> _rows = [];

    /// <summary>Reads these trades' rows. Any other trade appears to have none.</summary>
    public void Load(IEnumerable<string> tradeIds)
    {
        string[] wanted = [.. tradeIds.Where(id => _rows.TryAdd(id, []))];
        if (wanted.Length == 0)
            return;

        var rows = connection.Query<Trade>(
            $"""
            SELECT {InputTable.Trades.ColumnList} FROM unnest($1::text[]) wanted,
                LATERAL (SELECT * FROM market.trades WHERE trade_id = wanted AND id <= $2 OFFSET 0) found
            ORDER BY id
            """,
            wanted,
            lastId
        );
        foreach (var trade in rows.GroupBy(row => row.TradeId))
            _rows[trade.Key] = [.. trade];
    }

    /// <summary>Those of the trades whose rows do not all have the same premium, or the same lack of one.</summary>
    public List<string> WithEarlierPremiums(string[] tradeIds) =>
        tradeIds.Length == 0
            ? []
            :
            [
                .. connection
                    .Values<string>(
                        """
                        SELECT wanted FROM unnest($1::text[]) wanted
                        WHERE (SELECT count(DISTINCT (premium, premium_date)) FROM market.trades WHERE trade_id = wanted AND id <= $2) > 1
                        """,
                        tradeIds,
                        lastId
                    )
                    .OfType<string>(),
            ];

    /// <summary>Those in use, by date.</summary>
    public Trade[] Versions(string tradeId) =>
        [
            .. Rows(tradeId)
                .GroupBy(row => row.ValidFrom, (_, corrections) => corrections.Last())
                .Where(version => !version.Withdrawn)
                .OrderBy(version => version.ValidFrom),
        ];

    /// <summary>Whether any row, be it corrected since, had it terminated by a date.</summary>
    public bool WasTerminatedBy(string tradeId, DateOnly date) =>
        Rows(tradeId).Any(row => row.TerminatedOn <= date && !(row.ValidFrom > date));

    public Booking BookingOf(Trade version, IEnumerable<TradeEvent> events) =>
        new(version)
        {
            Events = events.Any() ? Booking.InOrder(events) : [],
            Earlier = version.ValidFrom is null
                ? []
                : Array.FindAll(Versions(version.TradeId), other => Booking.IsBefore(other, version)),
        };

    private Trade[] Rows(string tradeId) => _rows.GetValueOrDefault(tradeId, []);
}
