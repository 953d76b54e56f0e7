using System.Security.Cryptography;
using System.Text;
using BatchValuation.Analytics;
using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Instruments;
using BatchValuation.Storage.Access;
using BatchValuation.Storage.Inputs;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.LifeCycle;
using BatchValuation.Valuation.Markets;
using BatchValuation.Valuation.Pricing;
using BatchValuation.Valuation.Settings;
using BatchValuation.Valuation.Trades;
using Npgsql;

namespace BatchValuation.Jobs.Loading;

/// <summary>
/// Finds what exercising was worth on each past date that no event settles. A verdict is a function of the trade, the
/// settings and that date's quotes, so it is remembered under a hash of them, and later runs need not load those days.
/// </summary>
/// <param name="remembers">False for a replay, which trusts nothing that is stored, and for a reader.</param>
internal sealed class ExerciseCheckLoader(
    NpgsqlConnection connection,
    Run run,
    FreezePoint frozen,
    ValuationSettings settings,
    bool remembers
)
{
    // An exercise enters periods that have at most just fixed, but a curve may hold a running future.
    private const int FixingDays = Futures.MostDays;

    private readonly HashSet<DateOnly> _datesThatMoveValues = [];
    private DateOnly? _firstQuoted;

    public ExerciseChecks Checks { get; } = new();

    /// <summary>Checks the open exercise dates of trades as they stood on a date.</summary>
    public void Load(IEnumerable<(Booking Booking, DateOnly Today)> bookings)
    {
        // A run of revision 1 did not freeze those days' quotes.
        if (frozen.LastIds.Length == 0)
            return;

        var wanted = bookings
            .Where(b => b.Booking.Trade.Expiry <= b.Today)
            .SelectMany(b => OpenDates(b.Booking, b.Today))
            .Distinct()
            .Where(w => Checks.Of(w.Trade, w.Date) is null)
            .ToList();
        if (wanted.Count == 0)
            return;

        _firstQuoted ??= connection.Scalar<DateOnly?>(
            "SELECT min(date) FROM market.curve_quotes WHERE id <= $1",
            frozen.LastId(InputTable.Curves)
        ) ?? DateOnly.MaxValue;
        foreach (var (trade, date) in wanted.Where(w => w.Date < _firstQuoted))
            Checks.Add(trade, date, ExerciseCheck.BeforeHistory);

        wanted.RemoveAll(w => w.Date < _firstQuoted);
        // A straddle's side is not among what is remembered.
        var keys = remembers ? Recall(wanted.FindAll(w => w.Trade.Direction != Direction.Straddle)) : [];
        foreach (
            var day in wanted.Where(w => Checks.Of(w.Trade, w.Date) is null).GroupBy(w => w.Date, w => w.Trade).ToList()
        )
        {
            Judge(day.Key, [.. day], keys);
        }
    }

    /// <summary>Lets a correction of those dates' quotes mark the run as outdated.</summary>
    public void WatchDates()
    {
        if (_datesThatMoveValues.Count > 0)
        {
            connection.Execute(
                """
                UPDATE valuation.run_inputs SET earlier_dates = ARRAY(SELECT DISTINCT unnest(earlier_dates || $2)
                    ORDER BY 1)
                WHERE run_id = $1
                """,
                run.Id,
                _datesThatMoveValues.ToArray()
            );
        }
    }

    private IEnumerable<(Trade Trade, DateOnly Date)> OpenDates(Booking booking, DateOnly today)
    {
        var trade = booking.Trade;
        var option = Outcome.Of(() => Products.Resolve(trade, settings)).OrNull?.Option;
        var movesValue = settings.Lifecycle.AutoExercise || booking.Events.Any(e => e.Event == EventType.Exercise);
        foreach (var date in option is null ? [] : ExerciseChecks.OpenDates(booking, option, today))
        {
            // An event on no exercise date fails its trade by itself.
            if (!Array.Exists(option!.Exercises, exercise => exercise.Date == date))
                continue;
            if (movesValue)
                _datesThatMoveValues.Add(date);

            yield return (booking.JudgedOn(date), date);
        }
    }

    private Dictionary<(Trade, DateOnly), string> Recall(List<(Trade Trade, DateOnly Date)> wanted)
    {
        var stamps = connection
            .Query<Stamp>(
                """
                SELECT date, (SELECT coalesce(max(id), 0) FROM market.changes
                              WHERE first_date BETWEEN date - $2 AND date AND id <= $3
                                  AND input_table IN ('curve_quotes', 'swaption_vols', 'fixings')) AS last_change_id
                FROM unnest($1::date[]) date
                """,
                wanted.Select(w => w.Date).Distinct().ToArray(),
                FixingDays,
                frozen.LastChangeId
            )
            .ToDictionary(stamp => stamp.Date);
        var common = Hash($"{run.Version} {run.Settings}");
        var keys = wanted.ToDictionary(w => w, w => Hash($"{common} {stamps[w.Date]} {w.Trade}"));
        var known = connection
            .Query<RememberedCheck>(
                "SELECT * FROM valuation.exercise_checks WHERE key = ANY($1)",
                (object)keys.Values.ToArray()
            )
            .ToDictionary(check => check.Key);
        foreach (var ((trade, date), key) in keys)
        {
            if (known.TryGetValue(key, out var check))
                Checks.Add(trade, date, new ExerciseCheck(check.Gain, check.IsBest) { Caveat = check.Caveat });
        }

        return keys;

        static string Hash(string text) =>
            Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 16);
    }

    private void Judge(DateOnly date, Trade[] trades, Dictionary<(Trade, DateOnly), string> keys)
    {
        var needsVols = Array.Exists(trades, trade => trade.Exercise != ExerciseStyle.European);
        var markets = Enumerable
            .Range(0, ExerciseJudge.Days + 1)
            .Select(back => new Lazy<Pricers?>(() => MarketOn(date.AddDays(-back), needsVols)))
            .ToList();
        var judge = new ExerciseJudge(date, markets.Select(market => market.Value).OfType<Pricers>());
        var checks = Array.ConvertAll(trades, judge.Check);
        foreach (var (trade, check) in trades.Zip(checks))
            Checks.Add(trade, date, check);

        trades = Array.FindAll(trades, trade => keys.ContainsKey((trade, date)));
        checks = Array.ConvertAll(trades, trade => Checks.Of(trade, date)!);
        if (trades.Length == 0)
            return;
        // In one order, so that two workers cannot deadlock.
        connection.Execute(
            """
            INSERT INTO valuation.exercise_checks (key, gain, is_best, caveat)
            SELECT * FROM unnest($1::text[], $2::float8[], $3::boolean[], $4::text[]) ORDER BY 1 ON CONFLICT DO NOTHING
            """,
            Array.ConvertAll(trades, trade => keys[(trade, date)]),
            Array.ConvertAll(checks, check => check.Gain),
            Array.ConvertAll(checks, check => check.IsBest),
            Array.ConvertAll(checks, check => check.Caveat)
        );
    }

    private Pricers? MarketOn(DateOnly date, bool withVols)
    {
        var curves = InputTable.Curves.AsKnown(connection, date, date, frozen.LastId(InputTable.Curves));
        if (curves.Count == 0)
            return null;

        var vols = withVols
            ? InputTable.SwaptionVols.AsKnown(connection, date, date, frozen.LastId(InputTable.SwaptionVols))
            : [];
        var fixings = InputTable.Fixings.AsKnown(
            connection,
            date.AddDays(-FixingDays),
            date,
            frozen.LastId(InputTable.Fixings)
        );
        return new Pricers(new DayMarkets(new MarketData(date, curves, vols, [], fixings), settings));
    }

    private sealed record Stamp(DateOnly Date, long LastChangeId);
}
