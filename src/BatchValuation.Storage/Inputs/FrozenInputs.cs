using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using BatchValuation.Storage.Access;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Settings;
using Npgsql;

namespace BatchValuation.Storage.Inputs;

/// <summary>
/// The ids of the market rows that a run uses. Ids, not a watermark: a slow transaction can commit a lower id later.
/// </summary>
internal record MarketIds(long[] CurveIds, long[] SwaptionVolIds, long[] CapVolIds, long[] FixingIds)
{
    /// <summary>Of the backbone's window; empty when no market has one.</summary>
    public long[] HistoryCurveIds { get; init; } = [];

    /// <inheritdoc cref="HistoryCurveIds"/>
    public long[] HistorySwaptionVolIds { get; init; } = [];

    /// <summary>Of the surfaces that today's are compared with.</summary>
    public long[] PreviousSwaptionVolIds { get; init; } = [];

    /// <inheritdoc cref="PreviousSwaptionVolIds"/>
    public long[] PreviousCapVolIds { get; init; } = [];

    public bool HasQuotes => CurveIds.Length + SwaptionVolIds.Length + CapVolIds.Length > 0;

    public static MarketIds Of(NpgsqlConnection connection, long runId) =>
        connection.Query<MarketIds>("SELECT * FROM valuation.run_inputs WHERE run_id = $1", runId).Single();

    public MarketData Load(NpgsqlConnection connection, DateOnly date)
    {
        var fixings = InputTable.Fixings.Load(connection, FixingIds);
        return new(
            date,
            InputTable.Curves.Load(connection, CurveIds),
            InputTable.SwaptionVols.Load(connection, SwaptionVolIds),
            InputTable.CapVols.Load(connection, CapVolIds),
            fixings
        )
        {
            History = new(
                date,
                InputTable.Curves.Load(connection, HistoryCurveIds),
                InputTable.SwaptionVols.Load(connection, HistorySwaptionVolIds),
                fixings
            ),
            PreviousSwaptionVols = InputTable.SwaptionVols.Load(connection, PreviousSwaptionVolIds),
            PreviousCapVols = InputTable.CapVols.Load(connection, PreviousCapVolIds),
        };
    }
}

/// <summary>Everything that is current for a date at one instant.</summary>
/// <param name="TradeIds">The book as it stood on the date, by trade id.</param>
internal sealed record FrozenInputs(
    long[] CurveIds,
    long[] SwaptionVolIds,
    long[] CapVolIds,
    long[] FixingIds,
    long[] TradeIds
) : MarketIds(CurveIds, SwaptionVolIds, CapVolIds, FixingIds)
{
    private const string InBook =
        "(trade_date IS NULL OR trade_date <= $1) AND (terminated_on IS NULL OR terminated_on > $1)";

    // An index's periods are at most a year. A trade with periods of its own may need fixings back to its start.
    private const int FixingDays = 400;

    /// <summary>One statement, and so one snapshot.</summary>
    /// <param name="markets">The indices to take; null for all.</param>
    /// <param name="settings">They say which markets need earlier days; null for none.</param>
    public static FrozenInputs Take(
        NpgsqlConnection connection,
        DateOnly date,
        string[]? markets,
        bool withBook,
        ValuationSettings? settings = null
    )
    {
        const string InMarkets = "($2::text[] IS NULL OR index = ANY($2))";
        const string InWindow = "date BETWEEN $1 - $4 AND $1 - 1";
        var backbones = settings
            ?.Markets.Values.Where(market =>
                market.Backbone is not null && markets?.Contains(market.Index.Name) != false
            )
            .ToList()
            ?? [];
        return connection
            .Query<FrozenInputs>(
                $"""
                WITH book AS (
                    SELECT coalesce(array_agg(id ORDER BY trade_id), ARRAY[]::bigint[]) AS ids,
                        min(start - 14) FILTER (WHERE (floating_tenor IS NOT NULL OR floating_dates IS NOT NULL)
                            AND "end" > $1 - 30) AS first_fixing
                    FROM market.current_trades WHERE $3 AND {InBook} AND {InMarkets})
                SELECT ARRAY(SELECT id FROM market.current_curve_quotes WHERE date = $1 ORDER BY id) AS curve_ids,
                       ARRAY(SELECT id FROM market.current_swaption_vols WHERE date = $1 AND {InMarkets}
                           ORDER BY id) AS swaption_vol_ids,
                       ARRAY(SELECT id FROM market.current_cap_vols WHERE date = $1 AND {InMarkets}
                           ORDER BY id) AS cap_vol_ids,
                       ARRAY(SELECT id FROM market.current_fixings
                           WHERE date BETWEEN least($1 - {FixingDays}, first_fixing) AND $1 ORDER BY id) AS fixing_ids,
                       ids AS trade_ids,
                       ARRAY(SELECT id FROM market.current_curve_quotes WHERE {InWindow}
                           ORDER BY id) AS history_curve_ids,
                       ARRAY(SELECT id FROM market.current_swaption_vols WHERE {InWindow} AND index = ANY($5)
                           AND coalesce("offset", 0) = 0 ORDER BY id)
                           AS history_swaption_vol_ids,
                       {Previous("swaption_vols")} AS previous_swaption_vol_ids, {Previous(
                    "cap_vols"
                )} AS previous_cap_vol_ids
                FROM book
                """,
                date,
                markets,
                withBook,
                backbones.Max(market => market.Backbone?.Days) ?? 0,
                backbones.Select(market => market.Index.Name).ToArray()
            )
            .Single();

        // The dates on which some index was last quoted. The bounds keep the search to a few days, however long the
        // history.
        static string Previous(string table)
        {
            var recent = $"date BETWEEN $1 - {MarketData.PreviousDays} AND $1 - 1 AND {InMarkets}";
            return $"""
                ARRAY(SELECT id FROM market.current_{table}
                      WHERE {recent} AND date = ANY(ARRAY(SELECT max(date) FROM market.{table} WHERE {recent}
                          GROUP BY index)) ORDER BY id)
                """;
        }
    }

    /// <summary>The kinds of trade among the frozen ones that have not ended.</summary>
    public List<BookKind> LiveKinds(NpgsqlConnection connection, DateOnly date) =>
        connection.Query<BookKind>(
            $"""
            SELECT index, type, exercise, engine, bool_or(start < $2) AS started FROM {InputTable.Trades.ByIds}
            WHERE CASE WHEN type = 'swaption' AND exercise = 'european' THEN expiry ELSE "end" END >= $2
            GROUP BY index, type, exercise, engine
            """,
            TradeIds,
            date
        );

    /// <summary>
    /// Equal for two runs exactly when they use the same rows and the same other things. The previous surfaces bear on
    /// no figure, and do not count.
    /// </summary>
    public string Fingerprint(params ReadOnlySpan<string> others)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (
            var ids in new[]
            {
                CurveIds,
                SwaptionVolIds,
                CapVolIds,
                FixingIds,
                TradeIds,
                HistoryCurveIds,
                HistorySwaptionVolIds,
            }
        )
        {
            hash.AppendData(BitConverter.GetBytes(ids.Length));
            hash.AppendData(MemoryMarshal.AsBytes(ids.AsSpan()));
        }

        hash.AppendData(Encoding.UTF8.GetBytes(string.Join('\0', others)));
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
