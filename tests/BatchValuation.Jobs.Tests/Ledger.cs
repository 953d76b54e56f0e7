using System.Text;
using BatchValuation.Analytics.Bootstrapping;
using BatchValuation.Analytics.Time;
using BatchValuation.Files;
using BatchValuation.Files.Import;
using BatchValuation.Files.Writing;
using BatchValuation.Jobs.Runs;
using BatchValuation.Jobs.Work;
using BatchValuation.Storage.Access;
using BatchValuation.Storage.Imports;
using BatchValuation.Storage.Reports;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;

namespace BatchValuation.Jobs.Tests;

/// <summary>
/// A controller's view: files go in, dates are run by real workers, and the official figures come out.
/// </summary>
internal sealed class Ledger : IDisposable
{
    public const string Eur = "EUR-EURIBOR-6M";
    public const string Usd = "USD-SOFR";
    public const string TradeColumns = "trade_id,book,type,index,direction,notional,strike,expiry,start,end";
    public const string EventColumns = "date,trade_id,event,notional,amount,payment_date";

    private readonly Rig _rig = new();
    private readonly TempFolder _folder = new();
    private readonly Workers _workers;
    private JobSystem _host;

    public Ledger(string settings = "{}")
    {
        _host = _rig.Host(settings);
        _workers = _host.StartWorkers(JobQueue.Nightly, JobQueue.Backfill);
    }

    public TestDatabase Db => _rig.Db;

    public ValuationSettings Settings => _host.Settings.Valuation;

    public static DateOnly Date(string text) => DateOnly.Parse(text);

    /// <summary>One flat zero rate for each curve of an index, and one flat normal vol unless that is null.</summary>
    public static IEnumerable<InputRow> Quotes(DateOnly date, double rate, double? vol = 0.01, string index = Eur)
    {
        var market = ValuationSettings.OverDefaults().Market(index);
        string[] tenors = ["1M", "10Y"];
        foreach (var curve in new[] { market.DiscountCurve, market.ForwardCurve }.Distinct())
        {
            foreach (var tenor in tenors)
                yield return new CurveQuote(date, curve, CurveInstrumentType.Zero, CurveTerm.Parse(tenor), rate);
        }

        foreach (var expiry in vol is null ? [] : tenors)
        {
            foreach (var offset in new[] { -0.01, 0, 0.01 })
            {
                yield return new SwaptionVol(
                    date,
                    index,
                    Tenor.Parse(expiry),
                    Tenor.Parse("5Y"),
                    offset,
                    null,
                    VolType.Normal,
                    vol!.Value
                );
            }
        }

        yield return new Fixing(date, index, rate);
    }

    public void Configure(string settings) => _host = _rig.Host(settings);

    public void Add(IEnumerable<InputRow> rows) => _rig.Import(rows);

    public void Market(string dates, double rate = 0, double? vol = 0.01, string index = Eur) =>
        Add(dates.Split(' ').SelectMany(date => Quotes(Date(date), rate, vol, index)));

    /// <returns>What the command would print.</returns>
    public string Import(string csv, bool replace = false, string? date = null)
    {
        var options = new ImportOptions(Settings) { Replace = replace, Date = date is null ? null : Date(date) };
        var reader = new InputReader([_folder.Write("input.csv", csv)], options);
        var mode = new ImportMode(Settings) { Replace = replace, Date = options.Date };
        var result = Importer.Import(Db.Database, reader.Read(), ["input.csv"], "test", mode);
        return string.Join('\n', [.. reader.Report(), .. result.Notes, result.Describe()]);
    }

    public void Events(string rows) => Import($"{EventColumns}\n{rows}");

    public ImportResult UndoLast(int back = 0) =>
        ImportUndo.Undo(
            Db.Database,
            Db.Scalar<long>("SELECT id FROM market.imports ORDER BY id DESC OFFSET $1 LIMIT 1", back),
            "test",
            Settings
        );

    public DayState Run(DateOnly date, bool force = false, string[]? markets = null) =>
        _rig.Over(_host.Submit(_host.NewRequest(date, "test") with { Force = force, Markets = markets }));

    /// <returns>The last date's run.</returns>
    public long Run(string dates) => dates.Split(' ').Select(date => Run(Date(date)).RunId!.Value).ToList()[^1];

    public List<DayState> Backfill(string from, string to, bool force = false)
    {
        var id = _host.StartBackfill(new BackfillOrder(Date(from), Date(to), "test", force)).Id;
        Wait.Until(() => Days().TrueForAll(day => day.IsOver), "the backfill is over");
        return Days();

        List<DayState> Days() => Db.Database.Use(connection => connection.BackfillDays(id));
    }

    public string? SignOff(long run, bool refusesOutdated = false) =>
        Db
            .Database.Transact(c =>
                c.SignOff(new SignOffRequest(run, "test", "checked", Replace: true, refusesOutdated))
            )
            .Outdated;

    public RunInfo Official(string date) =>
        Query<RunInfo>("SELECT * FROM report.runs WHERE official AND date = $1", Date(date)).Single();

    public List<T> Query<T>(string sql, params object?[] values)
        where T : class => Db.Database.Use(connection => connection.Query<T>(sql, values));

    public List<T> Rows<T>(ResultTable<T> table, string date)
        where T : class => Db.Database.Use(connection => table.Load(connection, Official(date).RunId));

    public PriceRow Price(string date, string id = "T") =>
        Rows(ResultTable.Prices, date).Single(row => row.TradeId == id && row.Primary);

    public double Npv(string date, string id = "T") => Price(date, id).Npv!.Value;

    public PnlRow Pnl(string date, string id = "T") => Rows(ResultTable.Pnl, date).Single(row => row.TradeId == id);

    public double Profit(string date, string id = "T") => Pnl(date, id).Profit!.Value;

    /// <summary>The codes of a trade's warnings.</summary>
    public List<string> Warnings(string date, string id = "T") =>
        [.. Rows(ResultTable.Warnings, date).Where(row => row.Subject == id).Select(row => row.Code.Name())];

    public string Export(string table, string date)
    {
        using var connection = Db.Database.Open();
        using var text = new MemoryStream();
        TableWriter.Write(
            [RunTables.Read(connection, table, [connection.OfficialRun(Date(date))!])],
            ExportFormat.Csv,
            text
        );
        return Encoding.UTF8.GetString(text.ToArray());
    }

    public List<CsvRow> Table(string table, string date) => Csv.Parse(Export(table, date));

    /// <summary>Empty official runs, with the ids 1001 and up, on the days before Monday 13 May 2024, latest first.</summary>
    public void AddEarlierRuns(long like, int count) =>
        Db.Execute(
            """
            INSERT INTO valuation.runs OVERRIDING SYSTEM VALUE
            SELECT (jsonb_populate_record(r, jsonb_build_object('id', 1000 + back, 'date', date '2024-05-13' - back))).*
            FROM valuation.runs r, generate_series(1, $2) back WHERE id = $1
            """,
            like,
            count
        );

    public void AssertReplays()
    {
        using var connection = Db.Database.Open();
        var runs = connection.Query<Run>($"SELECT * FROM valuation.runs WHERE {RunStore.Published}");
        Assert.Empty(runs.SelectMany(run => new Replay(connection, run).Differences(threads: 1)).ToList());
    }

    public void Dispose()
    {
        _workers.Dispose();
        _rig.Dispose();
        _folder.Dispose();
    }
}
