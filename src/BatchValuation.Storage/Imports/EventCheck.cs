using BatchValuation.Storage.Access;
using BatchValuation.Storage.Inputs;
using BatchValuation.Valuation;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;

namespace BatchValuation.Storage.Imports;

/// <summary>Checks the events of the trades that an import has touched, beside all that is now stored.</summary>
internal static class EventCheck
{
    private const int MostFaults = 20;

    /// <param name="refuses">A fault of a trade that got an event refuses the import. Any other is a warning.</param>
    /// <exception cref="RefusedException">An event makes no sense.</exception>
    public static void Run(PendingImport import, ValuationSettings? settings, bool refuses)
    {
        var connection = import.Connection;
        var withNewEvents = connection
            .Values<string>("SELECT trade_id FROM market.events WHERE import_id = $1 AND NOT withdrawn", import.Id)
            .ToHashSet();
        var events = connection
            .Query<TradeEvent>(
                """
                SELECT * FROM market.current_events e WHERE trade_id IN (SELECT trade_id FROM market.events
                    WHERE import_id = $1)
                    OR EXISTS (SELECT FROM market.trades t WHERE t.trade_id = e.trade_id AND t.import_id = $1)
                ORDER BY trade_id
                """,
                import.Id
            )
            .ToLookup(e => e.TradeId);

        var history = new TradeHistory(connection);
        history.Load(events.Select(trade => trade.Key));
        List<string> faults = [];
        foreach (var trade in events)
        {
            var isRefused = refuses && withNewEvents.Contains(trade.Key);
            if (history.Versions(trade.Key) is not [.., var latest])
            {
                if (isRefused)
                {
                    faults.Add(
                        $"trade {trade.Key}: there is no such trade for the {trade.First().Event.Name()} event of "
                            + $"{trade.First().Date:O}"
                    );
                }

                continue;
            }

            foreach (var fault in EventRules.Faults(history.BookingOf(latest, trade), settings))
            {
                if (isRefused)
                    faults.Add($"trade {trade.Key}: {fault}");
                else
                    import.Note($"warning: trade {trade.Key} will fail until this is corrected or withdrawn: {fault}");
            }
        }

        if (faults.Count > 0)
        {
            throw new RefusedException(
                $"Nothing was imported. {faults.Count} {(faults.Count == 1 ? "event makes" : "events make")} no sense:",
                [.. faults.Take(MostFaults)]
            );
        }
    }
}
