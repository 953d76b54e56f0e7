using BatchValuation.Files.Synthetic;
using BatchValuation.Jobs.Settings;
using BatchValuation.Jobs.Work;
using BatchValuation.Storage.Imports;
using BatchValuation.Storage.Runs;
using BatchValuation.Valuation.Inputs;
using BatchValuation.Valuation.Settings;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace BatchValuation.Jobs.Tests;

/// <summary>Hosts in this process, on one real database and one fake clock.</summary>
internal sealed class Rig(string now = "2024-03-25T12:00:00Z") : IDisposable
{
    public TestDatabase Db { get; } = new();

    public FakeTimeProvider Clock { get; } = new(DateTimeOffset.Parse(now));

    public static JobSettings Settings(string json)
    {
        var document = SettingsDocument.OverDefaults((json, "test"));
        return SettingsNode.Read(document, "test", root => new JobSettings(
            root,
            new ValuationSettings(document, root)
        ));
    }

    /// <summary>Synthetic quotes, fixings and a small book.</summary>
    public static List<InputRow> Rows(string from, string to, string index = "EUR-EURIBOR-6M", int trades = 20) =>
        [
            .. new Generator(
                ValuationSettings.OverDefaults().Market(index),
                DateOnly.Parse(from),
                DateOnly.Parse(to),
                3
            )
            {
                Trades = trades,
            }.Rows(),
        ];

    public JobSystem Host(string settings = "{}") =>
        new(Db.Database, Settings(settings), NullLoggerFactory.Instance, Clock, Wait.QueuePoll);

    public void Import(IEnumerable<InputRow> rows) => Importer.Import(Db.Database, rows, ["test"], "test");

    public DayState State(long request) => Db.Database.Use(connection => connection.RequestState(request));

    public DayState Over(long request)
    {
        Wait.Until(() => State(request).IsOver, $"request {request} is over");
        return State(request);
    }

    public void Dispose() => Db.Dispose();
}
