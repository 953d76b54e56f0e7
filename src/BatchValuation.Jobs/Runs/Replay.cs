using BatchValuation.Jobs.Loading;
using BatchValuation.Storage.Reports;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation.Book;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Warnings;
using Npgsql;

namespace BatchValuation.Jobs.Runs;

/// <summary>Recomputes a run from its frozen inputs and stored settings, and compares every stored value.</summary>
internal sealed class Replay(NpgsqlConnection connection, Run run)
{
    /// <summary>Null if the run must agree to the bit.</summary>
    public Rounding? Rounding { get; } = Rounding.For(run);

    /// <returns>With the stored value before and the recomputed one after. It stores nothing.</returns>
    public List<Difference> Differences(int threads)
    {
        var runs = new RunLoader();
        var day = runs.Day(connection, run);
        var markets = day.MarketResults(hasBook: run.Trades > 0);
        var tables = ResultTable.All.Where(table => table.SinceRevision <= run.Revision).ToList();
        var runWide = ResultTable.Stored.ToDictionary(table => table, table => table.RowsIn(markets).ToList());

        // Trades' own rows are many, and are compared a chunk at a time.
        List<Difference> ofTrades = [];
        List<EngineResults> engines = [];
        foreach (var chunk in connection.Chunks(run.Id))
        {
            var part = new ChunkLoader(connection, runs, run).Load(chunk, threads);
            var book = day.Price(part, threads);
            Rounding?.NoteNotionals(part, book);

            string[] ids = [.. part.Entries.Select(entry => entry.Trade.TradeId)];
            foreach (var table in tables.Where(IsByTrade))
                ofTrades.AddRange(Compare(table, table.RowsIn(book), "trade_id = ANY($2)", (object)ids));
            foreach (var (table, rows) in runWide.Where(entry => !IsByTrade(entry.Key)))
                rows.AddRange(table.RowsIn(book));
            engines.AddRange(book.Engines);
        }

        var totals = new RunTotals(
            [.. runWide[ResultTable.TotalParts].Cast<TotalPartRow>()],
            markets.Conversions,
            [.. runWide[ResultTable.WarningParts].Cast<WarningPartRow>()],
            [.. runWide[ResultTable.VarParts].Cast<VarPartRow>()],
            () => day.Markets.Settings.Var!
        );
        object[] storedOnce = [totals, .. engines.DistinctBy(engine => (engine.Index, engine.Engine))];
        foreach (var (table, rows) in runWide)
            rows.AddRange(storedOnce.SelectMany(table.RowsIn));

        return [.. RunWide(ofMarkets: true), .. ofTrades, .. RunWide(ofMarkets: false)];

        IEnumerable<Difference> RunWide(bool ofMarkets) =>
            tables
                .Where(table => table.NeedsNoBook == ofMarkets)
                .SelectMany(table => Compare(table, runWide[table], IsByTrade(table) ? "trade_id IS NULL" : "true"));
    }

    private static bool IsByTrade(ResultTable table) => table.Key.Contains("trade_id");

    private IEnumerable<Difference> Compare(
        ResultTable table,
        IEnumerable<object> rows,
        string condition,
        params object[] values
    ) =>
        new RowComparison(table.Name, [.. table.Columns.Where(column => run.HasColumn(table, column.Name))], table.Key)
        {
            Excuses = (stored, recomputed, column) => Rounding?.Accepts(table, stored, recomputed, column) == true,
        }.Between(table.Load(connection, run.Id, condition, values), InStoredOrder(rows));

    // A subject may have several warnings of one code, which are then matched by their order.
    private IEnumerable<object> InStoredOrder(IEnumerable<object> rows) =>
        rows.Where(CouldHaveBeenStored).OrderBy(row => (row as WarningRow)?.Message, StringComparer.Ordinal);

    private bool CouldHaveBeenStored(object row) =>
        row is not WarningRow warning || warning.Code.Kind().SinceRevision <= run.Revision;
}
