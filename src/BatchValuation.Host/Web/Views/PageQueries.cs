using BatchValuation.Analytics.Smiles;
using BatchValuation.Host.Sessions;
using BatchValuation.Host.Web.Http;
using BatchValuation.Jobs.Loading;
using BatchValuation.Storage.Access;
using BatchValuation.Storage.Reports;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation;
using BatchValuation.Valuation.Results;
using BatchValuation.Valuation.Settings;
using Npgsql;

namespace BatchValuation.Host.Web.Views;

/// <summary>Gathers what a page shows. The API gives the same objects as JSON.</summary>
internal sealed class PageQueries(Session session)
{
    private const int CurvePoints = 121;

    // Separate from the workers' loader, so that browsing old runs does not evict the run that they have cached.
    private readonly RunLoader _loader = new();
    private readonly Movers _movers = new(session);

    public T Read<T>(Func<NpgsqlConnection, T> query) => session.Database.Use(query);

    /// <exception cref="NotFoundException">There is no such run.</exception>
    public RunInfo Run(long id) => Read(c => RunReport.Find(c, id)) ?? throw NoRun(id);

    /// <exception cref="NotFoundException">It has no results.</exception>
    public RunInfo Published(long id) =>
        Run(id) is var run && run.HasResults
            ? run
            : throw new NotFoundException($"Run {id} has no results: its status is {run.Status.Name()}.");

    public RunReport Report(long id) =>
        Read(c => RunReport.Of(c, PrefetchMovers(RunReport.Find(c, id)) ?? throw NoRun(id)));

    public Overview Overview() =>
        Read(c =>
        {
            var (latest, official) = (OverviewReport.Latest(c), PrefetchMovers(OverviewReport.LatestOfficial(c)));
            var report = latest is null ? null : RunReport.Of(c, latest);
            return new Overview(
                report,
                official is null ? null
                    : official.RunId == latest?.RunId ? report
                    : RunReport.Of(c, official),
                OverviewReport.Waiting(c),
                NextRun.Of(session),
                OverviewReport.Outdated(c)
            );
        });

    public Comparison Compare(long before, long after)
    {
        var (from, to) = (Published(before), Published(after));
        var diff = RunDiff.Between(session.Database, before, after, moves: 20);
        return new Comparison(
            from,
            to,
            diff.Changes.CountBy(d => d.Table).ToDictionary(),
            [.. diff.Changes.GroupBy(d => d.Table).SelectMany(g => g.Take(50))],
            diff.Moves
        );
    }

    public BookPage Book(long id, BookQuery query, PageRequest page) =>
        BookPage.Read(session.Database, _loader, Published(id).RunId, query, page);

    public ActivityView Activity(long id)
    {
        var movers = _movers.Of(Published(id));
        return Read(c => ActivityQuery.Read(c, _loader, id, movers));
    }

    public Paged<ChangeLine> Changes(long id, PageRequest page) =>
        Read(c => ActivityQuery.Changes(c, _loader, Published(id).RunId, page));

    public DateOnly? DateOf(long? runId) => runId is { } id ? Read(c => c.FindRun(id))?.Date : null;

    public ValuationSettings Settings(RunInfo run) => Read(c => _loader.Settings(c, c.FindRun(run.RunId)!));

    public List<CalibrationRow> Cube(RunInfo run) => Read(c => ResultTable.Calibrations.Load(c, run.RunId));

    public SmileView Smile(RunInfo run, NodeKey key) =>
        Read(c =>
        {
            const string Node = "index = $2 AND kind = $3 AND expiry = $4 AND tenor = $5";
            object[] values = [key.Index, key.Kind.Name(), key.Expiry.ToString(), key.Tenor.ToString()];
            var row = ResultTable.Calibrations.Load(c, run.RunId, Node, values).FirstOrDefault()
                ?? throw new NotFoundException(
                    $"Run {run.RunId} has no {key.Index} {key.Kind.Name()} smile at {key.Expiry}x{key.Tenor}."
                );
            var market = row.Alpha is null ? null : _loader.Pricers(c, c.FindRun(run.RunId)!).Markets[key.Index];
            var node = (
                key.Kind == SmileKind.Swaption ? market?.Swaptions.OrNull : market?.Caplets.OrNull?.Cube
            )?.Nodes.FirstOrDefault(n => (n.Smile.Expiry, n.Smile.Tenor) == (key.Expiry, key.Tenor));
            return new SmileView(
                row,
                ResultTable.Fits.Load(c, run.RunId, Node, values),
                node?.AtmNormalVol is null ? [] : SmileCurve(node)
            );
        });

    public List<CurveView> Curves(RunInfo run) => Read(c => CurveQuery.Read(c, run));

    public TradeView Trade(RunInfo run, string? tradeId) =>
        Read(c => TradeQuery.Read(c, _loader, c.FindRun(run.RunId)!, tradeId ?? ""));

    // Starts the slow query now, since the run's page will request its result next.
    private RunInfo? PrefetchMovers(RunInfo? run)
    {
        if (run is { HasResults: true })
            _ = _movers.Of(run);
        return run;
    }

    private static NotFoundException NoRun(long id) => new($"There is no run {id}.");

    // Covers the quoted strikes and three standard deviations either side of the forward, to show the whole density.
    private static List<SmilePoint> SmileCurve(SmileFit node)
    {
        var (smile, reach) = (node.Smile, 3 * node.AtmNormalVol!.Value * Math.Sqrt(node.Smile.ExpiryYears));
        var strikes = smile
            .Quotes.Select(q => q.Strike)
            .Concat([smile.Forward - reach, smile.Forward + reach])
            .ToList();
        var wide = Enumerable
            .Range(0, CurvePoints)
            .Select(i => double.Lerp(strikes.Min(), strikes.Max(), i / (CurvePoints - 1.0)));
        var near = Enumerable
            .Range(0, CurvePoints / 2)
            .Select(i => smile.Forward + (reach * (((4.0 * i) + 2) / (CurvePoints - 1) - 1)));
        return
        [
            .. wide.Concat(near)
                .Order()
                .Select(strike => new SmilePoint(strike, node.VolAt(strike), node.DensityAt(strike))),
        ];
    }
}
