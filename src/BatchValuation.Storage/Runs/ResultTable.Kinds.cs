using BatchValuation.Valuation.Checks;
using BatchValuation.Valuation.Results;

namespace BatchValuation.Storage.Runs;

// Each kind of result. Its table, storing, replay, export and pruning follow from its entry.
internal abstract partial class ResultTable
{
    private const string ByNode = "index, kind DESC, market.tenor_years(tenor), market.tenor_years(expiry)";

    private static readonly List<ResultTable> Declared = [];

    public static readonly ResultTable<PriceRow> Prices = new("prices", "trade_id, engine")
    {
        OfBook = book => book.Prices,
        Order = "trade_id, \"primary\" DESC, engine",
        Indexed = ["TradeId"],
        IsPacked = true,
        Money = AllBut("forward", "normal_vol"),
    };

    public static readonly ResultTable<TotalRow> Totals = new("totals", "book, currency")
    {
        OfRun = run => run.Totals,
        Order = "currency, book",
        Money = AllBut("fx_rate"),
    };

    public static readonly ResultTable<PnlRow> Pnl = new("pnl", "trade_id, book, currency")
    {
        OfBook = book => book.Pnl,
        Indexed = ["TradeId"],
        IsPacked = true,
        Money = AllBut(),
    };

    public static readonly ResultTable<ScenarioRow> Scenarios = new("scenarios", "scenario, trade_id")
    {
        OfBook = book => book.Scenarios,
        Indexed = ["TradeId"],
        Money = AllBut(),
    };

    public static readonly ResultTable<CalibrationRow> Calibrations = new("calibrations", "index, kind, expiry, tenor")
    {
        OfMarkets = markets => markets.Calibrations,
        Order = ByNode,
        Indexed = ["Index", "Kind", "Expiry", "Tenor"],
    };

    public static readonly ResultTable<FitRow> Fits = new("fits", "index, kind, expiry, tenor, strike")
    {
        OfMarkets = markets => markets.Fits,
        Order = $"{ByNode}, strike",
    };

    public static readonly ResultTable<CurveRow> Curves = new("curves", "curve, pillar")
    {
        OfMarkets = markets => markets.Curves,
    };

    public static readonly ResultTable<ModelParameterRow> ModelParameters = new(
        "model_parameters",
        "index, engine, trade_id, parameter, until"
    )
    {
        OfBook = book => book.Parameters,
        OfEngine = engine => engine.Parameters,
        Order = "index, engine, trade_id NULLS FIRST, parameter, until",
        Indexed = ["TradeId"],
    };

    public static readonly ResultTable<WarningRow> Warnings = new("warnings", "code, subject")
    {
        OfMarkets = markets => markets.Warnings.FindAll(warning => warning is not UnweighedWarning),
        OfBook = book => book.Warnings,
        OfEngine = engine => engine.Warnings,
        OfRun = run => run.Weighed.Warnings,
        Order = "code, subject, message",
        Money = AllBut(),
    };

    public static readonly ResultTable<RiskFactorRow> RiskFactors = new("risk_factors", "number")
    {
        OfMarkets = markets => markets.RiskFactors,
        Indexed = ["Number"],
        Reach = Reach.View,
    };

    public static readonly ResultTable<RiskBucketsRow> RiskBuckets = new("risk_buckets", "trade_id")
    {
        OfBook = book => book.Buckets,
        Indexed = ["TradeId"],
        IsPacked = true,
        Reach = Reach.View,
        Money = AllBut(),
    };

    public static readonly ResultTable<UpcomingRow> Upcoming = new("upcoming", "trade_id, due, what")
    {
        OfBook = book => book.Upcoming,
        Order = "due, trade_id, what",
        SinceRevision = 2,
        Money = AllBut("moneyness_bp"),
    };

    public static readonly ResultTable<ConversionRow> Conversions = new("conversions", "currency")
    {
        OfMarkets = markets => markets.Conversions,
        Reach = Reach.View,
    };

    public static readonly ResultTable<CapFitRow> CapFits = new("cap_fits", "index, maturity, strike, atm")
    {
        OfMarkets = markets => markets.CapFits,
        Order = "index, market.tenor_years(maturity), strike, atm",
        SinceRevision = 3,
    };

    public static readonly ResultTable<UnusedQuoteRow> UnusedQuotes = new("unused_quotes", "curve, instrument, tenor")
    {
        OfMarkets = markets => markets.UnusedQuotes,
    };

    public static readonly ResultTable<MarketPnlRow> MarketPnl = new("market_pnl", "book, currency")
    {
        OfRun = run => run.MarketPnl,
        Order = "currency, book",
        Reach = Reach.View,
        Money = AllBut(),
    };

    public static readonly ResultTable<VarRow> Var = new("var", "book, currency, converted")
    {
        OfRun = run => run.Var?.Var,
        Order = "converted, currency, book",
        Money = AllBut(),
    };

    public static readonly ResultTable<VarPnlRow> VarPnl = new("var_pnl", "book, currency, converted, scenario_date")
    {
        OfRun = run => run.Var?.Pnl,
        Order = "converted, currency, book, scenario_date",
        Money = AllBut(),
    };

    public static readonly ResultTable<VarContributorRow> VarContributors = new(
        "var_contributors",
        "book, currency, converted, day_rank, trade_rank"
    )
    {
        OfRun = run => run.Var?.Contributors,
        Order = "converted, currency, book, day_rank, trade_rank",
        Money = AllBut(),
    };

    public static readonly ResultTable<WarningTradeRow> WarningTrades = new("warning_trades", "code, subject, rank")
    {
        OfRun = run => [.. run.Weighed.Trades.OrderBy(row => row.Message, StringComparer.Ordinal)],
        Order = "code, subject, message, rank",
        SinceRevision = 6,
        Money = AllBut(),
    };

    public static readonly ResultTable<WarningPartRow> WarningParts = new("warning_parts", "code, subject")
    {
        OfMarkets = markets => WeighedWarnings.Unread(markets.Warnings),
        OfBook = book => book.WarningParts,
        Reach = Reach.RunUnderWay,
    };

    public static readonly ResultTable<VarPartRow> VarParts = new("var_parts", "first_trade, converted")
    {
        OfBook = book => book.VarParts,
        Reach = Reach.RunUnderWay,
    };

    public static readonly ResultTable<TotalPartRow> TotalParts = new("total_parts", "book, currency")
    {
        OfBook = BookSums.Parts,
        Reach = Reach.RunUnderWay,
    };

    public static IReadOnlyList<ResultTable> Stored => Declared;

    /// <summary>Those that a published run has.</summary>
    public static IEnumerable<ResultTable> All => Declared.Where(table => table.Reach != Reach.RunUnderWay);

    private static Func<string, bool> AllBut(params string[] columns) => column => !columns.Contains(column);
}
