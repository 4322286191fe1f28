using System.Threading.Tasks.Dataflow;
using PehStream.Core.Chain;
using PehStream.Core.Records;
using PehStream.Pipeline.Monitoring;

namespace PehStream.Pipeline.Graph;

/// <summary>Makes the blocks of a graph: named, bounded, ordered, metered, and sharing one budget of threads.</summary>
internal sealed class Stages(int threads, TimeProvider time, CancellationToken abort)
{
    private readonly TaskScheduler _workers = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, threads).ConcurrentScheduler;

    public List<StageMeter> Meters { get; } = [];

    public List<Task> Completions { get; } = [];

    /// <summary>Enough that no thread waits for an earlier batch, and no more, so that they stay in the cache.</summary>
    public int BatchesInFlight => (2 * threads) + 1;

    /// <summary>A stage that works on many batches at once, in place.</summary>
    public IPropagatorBlock<Batch, Batch> Parallel(string name, Action<Batch> work) => Transform(name, threads, batch =>
    {
        work(batch);
        return batch;
    });

    /// <summary>A stage that sees the batches one at a time, in order.</summary>
    public IPropagatorBlock<Batch, T> Serial<T>(string name, Func<Batch, T> work) => Transform(name, parallelism: 1, work);

    /// <summary>A last stage that hands on findings in groups. It waits on the disk, so it takes none of the threads.</summary>
    public ITargetBlock<Findings> GroupCommit(string name, Action<IReadOnlyList<Findings>> commit, double rowsPerMessage)
    {
        var meter = new StageMeter(name, time);
        ActionBlock<Findings> block = Graph.GroupCommit.Block(
            group =>
            {
                using StageMeter.Work timed = meter.Begin();
                commit(group);
            },
            rowsPerMessage,
            time,
            Options(name));
        Register(meter, block, () => block.InputCount);
        return block;
    }

    private TransformBlock<Batch, T> Transform<T>(string name, int parallelism, Func<Batch, T> work)
    {
        var meter = new StageMeter(name, time);
        ExecutionDataflowBlockOptions options = Options(name);
        options.MaxDegreeOfParallelism = parallelism;
        options.TaskScheduler = _workers;
        var block = new TransformBlock<Batch, T>(
            batch =>
            {
                using StageMeter.Work timed = meter.Begin();
                return work(batch);
            },
            options);
        Register(meter, block, () => block.InputCount + block.OutputCount);
        return block;
    }

    private ExecutionDataflowBlockOptions Options(string name) =>
        new() { NameFormat = name, BoundedCapacity = BatchesInFlight, EnsureOrdered = true, CancellationToken = abort };

    private void Register(StageMeter meter, IDataflowBlock block, Func<int> queueDepth)
    {
        meter.QueueDepth = queueDepth;
        Meters.Add(meter);
        Completions.Add(block.Completion);
    }
}

internal static class Links
{
    /// <summary>Links a block to the next, completion included.</summary>
    public static ISourceBlock<TNext> Then<T, TNext>(this ISourceBlock<T> source, IPropagatorBlock<T, TNext> next)
    {
        source.Then((ITargetBlock<T>)next);
        return next;
    }

    public static void Then<T>(this ISourceBlock<T> source, ITargetBlock<T> last) =>
        source.LinkTo(last, new DataflowLinkOptions { PropagateCompletion = true });
}
