using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using BatchValuation.Storage.Access;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Markets;
using Npgsql;

namespace BatchValuation.Storage.Inputs;

/// <summary>The ids of the market rows that a run uses. Ids, not a watermark: a slow transaction can commit a lower id later.</summary>
internal record MarketIds(long[] CurveIds, long[] SwaptionVolIds, long[] CapVolIds, long[] FixingIds)
{
    public bool HasQuotes => CurveIds.Length + SwaptionVolIds.Length + CapVolIds.Length > 0;

    public static MarketIds Of(NpgsqlConnection connection, long runId) =>
        connection.Query<MarketIds>("SELECT * FROM valuation.run_inputs WHERE run_id = $1", runId).Single();

    public MarketData Load(NpgsqlConnection connection, DateOnly date) => new(
        date,
        InputTable.Curves.Load(connection, CurveIds),
        InputTable.SwaptionVols.Load(connection, SwaptionVolIds),
        InputTable.CapVols.Load(connection, CapVolIds),
        InputTable.Fixings.Load(connection, FixingIds));
}

/// <summary>Everything that is current for a date at one instant.</summary>
/// <param name="TradeIds">The book as it stood on the date, by trade id.</param>
internal sealed record FrozenInputs(long[] CurveIds, long[] SwaptionVolIds, long[] CapVolIds, long[] FixingIds, long[] TradeIds)
    : MarketIds(CurveIds, SwaptionVolIds, CapVolIds, FixingIds)
{
    private const string InBook = "(trade_date IS NULL OR trade_date <= $1) AND (terminated_on IS NULL OR terminated_on > $1)";

    // No period is longer than a year, so no unpaid coupon needs an older fixing.
    private const int FixingDays = 400;

    /// <summary>One statement, and so one snapshot.</summary>
    /// <param name="markets">The indices to take; null for all.</param>
    public static FrozenInputs Take(NpgsqlConnection connection, DateOnly date, string[]? markets, bool withBook)
    {
        const string InMarkets = "($2::text[] IS NULL OR index = ANY($2))";
        return connection.Query<FrozenInputs>(
            $"""
            SELECT ARRAY(SELECT id FROM market.current_curve_quotes WHERE date = $1 ORDER BY id) AS curve_ids,
                   ARRAY(SELECT id FROM market.current_swaption_vols WHERE date = $1 AND {InMarkets} ORDER BY id) AS swaption_vol_ids,
                   ARRAY(SELECT id FROM market.current_cap_vols WHERE date = $1 AND {InMarkets} ORDER BY id) AS cap_vol_ids,
                   ARRAY(SELECT id FROM market.current_fixings WHERE date BETWEEN $1 - {FixingDays} AND $1 ORDER BY id) AS fixing_ids,
                   ARRAY(SELECT id FROM market.current_trades WHERE $3 AND {InBook} AND {InMarkets} ORDER BY trade_id) AS trade_ids
            """,
            date, markets, withBook).Single();
    }

    /// <summary>The kinds of trade among the frozen ones that have not ended.</summary>
    public List<BookKind> LiveKinds(NpgsqlConnection connection, DateOnly date) => connection.Query<BookKind>(
        """
        SELECT index, type, exercise, engine, bool_or(start < $2) AS started FROM market.trades
        WHERE id = ANY($1) AND CASE WHEN type = 'swaption' AND exercise = 'european' THEN expiry ELSE "end" END >= $2
        GROUP BY index, type, exercise, engine
        """,
        TradeIds, date);

    /// <summary>Equal for two runs exactly when they use the same rows and the same other things.</summary>
    public string Fingerprint(params ReadOnlySpan<string> others)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var ids in new[] { CurveIds, SwaptionVolIds, CapVolIds, FixingIds, TradeIds })
        {
            hash.AppendData(BitConverter.GetBytes(ids.Length));
            hash.AppendData(MemoryMarshal.AsBytes(ids.AsSpan()));
        }

        hash.AppendData(Encoding.UTF8.GetBytes(string.Join('\0', others)));
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
