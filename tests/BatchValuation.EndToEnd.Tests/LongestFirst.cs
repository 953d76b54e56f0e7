using Xunit.Abstractions;

// These tests spend much of their time waiting for processes and time limits, so more run at once than there are cores.
[assembly: CollectionBehavior(MaxParallelThreads = 6)]
[assembly: TestCollectionOrderer("BatchValuation.EndToEnd.Tests.LongestFirst", "BatchValuation.EndToEnd.Tests")]

namespace BatchValuation.EndToEnd.Tests;

/// <summary>Starts the tests of crashes and outages first, so that the others run while those wait.</summary>
public sealed class LongestFirst : ITestCollectionOrderer
{
    public IEnumerable<ITestCollection> OrderTestCollections(IEnumerable<ITestCollection> testCollections) =>
        testCollections.OrderByDescending(tests => tests.DisplayName.Contains(typeof(Work.CrashTests).Namespace!));
}
