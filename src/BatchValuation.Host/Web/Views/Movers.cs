using BatchValuation.Host.Sessions;
using BatchValuation.Storage.Reports;
using BatchValuation.Valuation.Results;

namespace BatchValuation.Host.Web.Views;

/// <summary>A run's largest movers. Finding them reads its whole book, so it starts early, and the last run's are kept.</summary>
internal sealed class Movers(Session session)
{
    private const int OfACurrency = 5;

    private readonly Lock _turn = new();

    // An id alone is not enough: after a dump is restored, it is given to another run.
    private (long Id, DateTimeOffset CreatedAt) _run;
    private Task<List<PnlRow>>? _search;

    /// <param name="run">With results, which never change.</param>
    public Task<List<PnlRow>> Of(RunInfo run)
    {
        lock (_turn)
        {
            if (_search is null || _search.IsFaulted || _run != (run.RunId, run.CreatedAt))
            {
                _run = (run.RunId, run.CreatedAt);
                _search = Task.Run(() =>
                    session.Database.Scan(connection => Activity.Movers(connection, run.RunId, OfACurrency))
                );
            }

            return _search;
        }
    }
}
