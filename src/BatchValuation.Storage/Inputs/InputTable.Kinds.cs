using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Valuation.Book;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Trades;
using static BatchValuation.Storage.Inputs.Checks;
using static BatchValuation.Storage.Inputs.ScopeSql;

namespace BatchValuation.Storage.Inputs;

// Each kind of input. Its table, import, undo, freezing, loading and diff follow from its entry.
internal abstract partial class InputTable
{
    // An index's periods are at most a year. A trade with periods of its own may need fixings back to its start.
    private const int FixingDays = 400;

    private static readonly List<InputTable> Declared = [];

    public static readonly InputTable<CurveQuote> Curves = new("curve_quotes", "date", "curve", "instrument", "tenor")
    {
        Series = new("curve", "curve"),
        Surface = new("curve", "tenor || ' ' || instrument"),
        IsReadLater = true,
        Sets =
        [
            new("curve_ids", $"date = {Date}") { IntoMarket = (data, rows) => data with { Curves = rows } },
            new("history_curve_ids", $"date = ANY({HistoryDates})")
            {
                IntoMarket = (data, rows) => data with { History = data.History with { Curves = rows } },
            },
            new("previous_curve_ids", LastDays("curve_quotes", "curve", days: 2))
            {
                IntoMarket = (data, rows) => data with { PreviousCurves = rows },
                BearsOnFigures = false,
            },
            new(
                "skipped_curve_ids",
                $"""
                {WithBook} AND date > {PreviousDate} AND date < {Date} AND id IN (
                    SELECT min(id) FROM market.current_curve_quotes WHERE date > {PreviousDate} AND date < {Date}
                    GROUP BY date, curve)
                """
            )
            {
                IntoBook = (data, rows) => data with { SkippedQuotes = rows },
                BearsOnFigures = false,
            },
        ],
        Constraints = () =>
            [
                InCalendar("date"),
                NotBlank("curve"),
                OneOf<CurveInstrumentType>("instrument"),
                Decimal("rate"),
                ("discount_factor_is_plausible", Within("discount_factor", InputLimits.DiscountFactor)),
                (
                    "value_suits_instrument",
                    "(instrument = 'discount') = (discount_factor IS NOT NULL) "
                        + "AND (instrument LIKE 'future%') = (price IS NOT NULL) "
                        + "AND num_nonnulls(rate, price, discount_factor) = 1 "
                        + "AND (convexity IS NULL OR price IS NOT NULL) "
                        + "AND (instrument = 'basis') = (against IS NOT NULL)"
                ),
                ("price_is_plausible", Within("price", InputLimits.FuturePrice)),
                ("convexity_is_plausible", Within("convexity", InputLimits.Convexity)),
                (
                    "tenor_suits_instrument",
                    "(instrument = 'fra') = (tenor LIKE '%Mx%') "
                        + "AND (instrument LIKE 'future%') = (tenor LIKE '____-__') "
                        + "AND (instrument = 'ois' OR tenor NOT LIKE '%-%x%') "
                        + "AND (instrument = 'deposit' OR tenor NOT LIKE '_N')"
                ),
            ],
    };

    public static readonly InputTable<SwaptionVol> SwaptionVols = new(
        "swaption_vols",
        "date",
        "index",
        "expiry",
        "tenor",
        "offset",
        "strike"
    )
    {
        Series = new("index", "swaption vols"),
        Surface = new("swaption cube", "expiry || 'x' || tenor"),
        IsReadLater = true,
        Sets =
        [
            new("swaption_vol_ids", $"date = {Date} AND {InMarkets}")
            {
                IntoMarket = (data, rows) => data with { SwaptionVols = rows },
            },
            new(
                "history_swaption_vol_ids",
                $"""date = ANY({HistoryDates}) AND index = ANY({HistoryIndices}) AND coalesce("offset", 0) = 0"""
            )
            {
                IntoMarket = (data, rows) => data with { History = data.History with { SwaptionVols = rows } },
            },
            new("previous_swaption_vol_ids", LastDays("swaption_vols", "index", days: 1, InMarkets))
            {
                IntoMarket = (data, rows) => data with { PreviousSwaptionVols = rows },
                BearsOnFigures = false,
            },
        ],
        Constraints = () =>
            [
                .. OfVols(),
                Decimal("forward"),
                ("offset_is_a_decimal", Within("offset", InputLimits.Offset)),
                ("offset_or_strike", "(\"offset\" IS NULL) <> (strike IS NULL)"),
                ("weight_is_not_negative", Within("weight", InputLimits.Weight)),
            ],
    };

    public static readonly InputTable<CapVol> CapVols = new("cap_vols", "date", "index", "maturity", "strike")
    {
        Series = new("index", "cap vols"),
        Surface = new("cap surface", "maturity"),
        Sets =
        [
            new("cap_vol_ids", $"date = {Date} AND {InMarkets}")
            {
                IntoMarket = (data, rows) => data with { CapVols = rows },
            },
            new("history_cap_vol_ids", $"date = ANY({VarDates}) AND {InMarkets}")
            {
                IntoMarket = (data, rows) => data with { HistoryCapVols = rows },
            },
            new("previous_cap_vol_ids", LastDays("cap_vols", "index", days: 1, InMarkets))
            {
                IntoMarket = (data, rows) => data with { PreviousCapVols = rows },
                BearsOnFigures = false,
            },
        ],
        Constraints = OfVols,
    };

    public static readonly InputTable<Fixing> Fixings = new("fixings", "date", "index")
    {
        Series = new("index", "fixings"),
        IsReadLater = true,
        SpansDays = true,
        Sets =
        [
            // An overnight rate is published the morning after its date, and nothing on that date reads it.
            new(
                "fixing_ids",
                $"""
                date BETWEEN least({Date} - {FixingDays}, book.first_fixing, {FirstFixing}) AND {Date}
                    AND NOT (date = {Date} AND index = ANY({OvernightIndices}))
                """
            )
            {
                IntoMarket = (data, rows) =>
                    data with
                    {
                        Fixings = rows,
                        History = data.History with { Fixings = rows },
                    },
            },
        ],
        Constraints = () => [InCalendar("date"), NotBlank("index"), Decimal("rate")],
    };

    /// <summary>A run's trades are frozen in its chunks.</summary>
    public static readonly InputTable<Trade> Trades = new("trades", "trade_id", "valid_from")
    {
        IsReadLater = true,
        Constraints = () => [.. TradeTerm.All.SelectMany(OfTerm), ("end_after_start", "\"end\" > start")],
    };

    public static readonly InputTable<TradeEvent> Events = new("events", "date", "trade_id", "event")
    {
        SpansDays = true,
        Sets =
        [
            new("event_ids", $"{WithBook} AND date <= {Date}"),
            new(
                "stray_event_ids",
                $"{WithBook} AND date <= {Date} AND NOT EXISTS (SELECT FROM market.trades WHERE trade_id = c.trade_id)"
            )
            {
                IntoBook = (data, rows) => data with { StrayEvents = rows },
            },
        ],
        Constraints = () =>
            [
                InCalendar("date"),
                NotBlank("trade_id"),
                OneOf<EventType>("event"),
                InCalendar("payment_date"),
                Finite("notional"),
                Finite("amount"),
            ],
    };

    public static readonly InputTable<FxRate> FxRates = new("fx_rates", "date", "pair")
    {
        Series = new("pair", "FX rate"),
        Sets =
        [
            new("fx_rate_ids", $"date = ANY({FxDates})") { IntoBook = (data, rows) => data with { FxRates = rows } },
            new(
                "previous_fx_rate_ids",
                $"cardinality({FxDates}) > 0 AND date BETWEEN {Date} - {MarketData.PreviousDays} AND {Date} - 1"
            )
            {
                IntoBook = (data, rows) => data with { PreviousFxRates = rows },
                BearsOnFigures = false,
            },
        ],
        Constraints = () =>
            [
                InCalendar("date"),
                ("pair_is_two_currencies", "pair ~ '^[A-Z]{6}$' AND left(pair, 3) <> right(pair, 3)"),
                ("rate_is_plausible", Within("rate", InputLimits.FxRate)),
            ],
    };

    public static readonly InputTable<TradeMark> Marks = new("marks", "date", "trade_id", "source")
    {
        Sets =
        [
            new("mark_ids", $"{WithBook} AND date = {Date}")
            {
                IntoBook = (data, rows) => data with { Marks = rows.ToLookup(mark => mark.TradeId) },
            },
            new(
                "stray_mark_ids",
                $"""
                {WithBook} AND date = {Date} AND EXISTS (SELECT FROM market.marks WHERE date = {Date}) AND trade_id IN (
                    SELECT trade_id FROM market.marks WHERE date = {Date}
                    EXCEPT SELECT trade_id FROM {HeldTrades.On(Date, "index")} t WHERE is_live)
                """
            )
            {
                IntoBook = (data, rows) => data with { StrayMarks = [.. rows.Select(mark => new StrayMark(mark))] },
            },
        ],
        Constraints = () => [InCalendar("date"), NotBlank("trade_id"), NotBlank("source"), Finite("npv")],
    };

    /// <summary>In the order above, which <see cref="FreezePoint.LastIds"/> relies on: add new kinds at the end.</summary>
    public static IReadOnlyList<InputTable> All => Declared;

    // The last dates on which each series was quoted. The bounds keep the search short, however long the history.
    private static string LastDays(string table, string series, int days, string scope = "true")
    {
        var recent = $"date BETWEEN {Date} - {MarketData.PreviousDays} AND {Date} - 1 AND {scope}";
        return $"""
            {recent} AND date = ANY(ARRAY(
                SELECT unnest((array_agg(date ORDER BY date DESC))[1:{days}])
                FROM (SELECT DISTINCT {series}, date FROM market.{table} WHERE {recent}) quoted GROUP BY {series}))
            """;
    }
}
