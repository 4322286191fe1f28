using PehStream.Tests.Cli;
using PehStream.Tests.Docs;
using PehStream.Tests.Inference;
using PehStream.Tests.Live;
using PehStream.Tests.LowLatency;
using PehStream.Tests.Pipeline;
using Xunit.Abstractions;

[assembly: TestCollectionOrderer("PehStream.Tests.Support.SlowestFirst", "PehStream.Tests")]

namespace PehStream.Tests.Support;

/// <summary>The tests of a class run one by one, so a slow class that started late would end alone, on one core.</summary>
public sealed class SlowestFirst : ITestCollectionOrderer
{
    private static readonly Type[] Slow =
    [
        typeof(CoverageTests),
        typeof(RecoveryTests),
        typeof(ResumeTests),
        typeof(NatsTests),
        typeof(NatsLossTests),
        typeof(NatsOutageTests),
        typeof(ExampleTests),
        typeof(ServerExampleTests),
        typeof(EnsembleTests),
        typeof(FollowingTests),
        typeof(MetricsTests),
        typeof(HttpTests),
        typeof(StorageFaultTests),
    ];

    public IEnumerable<ITestCollection> OrderTestCollections(IEnumerable<ITestCollection> testCollections) =>
        testCollections.OrderByDescending(IsSlow).ThenBy(collection => collection.DisplayName, StringComparer.Ordinal);

    private static bool IsSlow(ITestCollection collection) =>
        Slow.Any(type => collection.DisplayName.EndsWith(type.FullName!, StringComparison.Ordinal));
}
