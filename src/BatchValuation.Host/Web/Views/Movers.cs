using BatchValuation.Host.Sessions;
using BatchValuation.Storage.Reports;
using BatchValuation.Valuation.Results;

namespace BatchValuation.Host.Web.Views;

/// <summary>
/// The trades with the largest P&amp;L. The query scans the whole book, so the last result is cached.
/// </summary>
internal sealed class Movers(Session session)
{
    private const int MoversPerCurrency = 5;

    private readonly Lock _lock = new();

    // An id alone is not enough: after a dump is restored, it is given to another run.
    private (long Id, DateTimeOffset CreatedAt) _run;
    private Task<List<PnlRow>>? _search;

    /// <param name="run">A published run, whose results never change.</param>
    public Task<List<PnlRow>> Of(RunInfo run)
    {
        lock (_lock)
        {
            if (_search is null || _search.IsFaulted || _run != (run.RunId, run.CreatedAt))
            {
                _run = (run.RunId, run.CreatedAt);
                _search = Task.Run(() =>
                    session.Database.Scan(connection => Activity.Movers(connection, run.RunId, MoversPerCurrency))
                );
            }

            return _search;
        }
    }
}
