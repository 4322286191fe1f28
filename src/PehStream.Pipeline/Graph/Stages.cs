using System.Threading.Tasks.Dataflow;
using PehStream.Core.Batches;
using PehStream.Core.Results;
using PehStream.Pipeline.Monitoring;

namespace PehStream.Pipeline.Graph;

/// <summary>Makes the blocks of a graph: named, bounded, metered, and sharing the workers.</summary>
internal sealed class Stages(int workers, TimeProvider time, CancellationToken abort) : IDisposable
{
    private readonly Worker[] _workers = [.. Enumerable.Range(0, workers).Select(_ => new Worker())];

    public List<StageMeter> Meters { get; } = [];

    public List<Task> Completions { get; } = [];

    /// <summary>A stage that works on a batch in place, on every worker at once.</summary>
    public ParallelStage Parallel(string name, Action<Batch> work) => Parallel(name, () => work);

    /// <summary>The same, with work that is made anew for each worker.</summary>
    public ParallelStage Parallel(string name, Func<Action<Batch>> makeWork)
    {
        var meter = new StageMeter(name, time);
        TransformBlock<Batch, Batch>[] blocks =
            Array.ConvertAll(_workers, worker => BlockOn(worker, meter, makeWork(), BatchPool.BatchesPerWorker));
        DrainOnAbort(blocks);
        Register(meter, () => blocks.Sum(block => block.InputCount + block.OutputCount), blocks);
        return new ParallelStage(meter, blocks);
    }

    /// <summary>A stage that sees the batches one at a time, in the order of the stream from a sample on.</summary>
    public IPropagatorBlock<Batch, T> InOrder<T>(string name, long start, BatchPool pool, Func<Batch, T?> work)
        where T : class
    {
        var meter = new StageMeter(name, time);
        Dictionary<long, Batch> early = [];
        List<T> Run(Batch arrived)
        {
            List<T> results = [];
            early.Add(arrived.Range.Start, arrived);
            while (early.Remove(start, out Batch? batch))
            {
                start = batch.Range.End;
                Work(meter, each => results.AddRange(work(each) is { } result ? [result] : []), batch);
            }

            pool.LeftWorker(arrived);
            return results;
        }

        var block = new TransformManyBlock<Batch, T>(Run, Options(name, Worker.Nearest, workers * BatchPool.BatchesPerWorker));
        DrainOnAbort(block);
        Register(meter, () => block.InputCount + early.Count + block.OutputCount, block);
        return block;
    }

    /// <summary>A last stage that hands on findings in groups. It waits on the disk, so it takes none of the workers.</summary>
    public ITargetBlock<Findings> InGroups(string name, Action<IReadOnlyList<Findings>> commit, double rowsPerMessage)
    {
        var meter = new StageMeter(name, time);
        ExecutionDataflowBlockOptions options = Options(name, TaskScheduler.Default, GroupCommit.Capacity(rowsPerMessage));
        ActionBlock<Findings> block = new GroupCommit(group => Work(meter, commit, group), time, options).Block;
        Register(meter, () => block.InputCount, block);
        return block;
    }

    /// <summary>A stage whose steps every message passes in turn. They share out the workers.</summary>
    public IPropagatorBlock<T, T> InTurn<T>(string name, IEnumerable<Action<T>> steps)
    {
        var meter = new StageMeter(name, time);
        TransformBlock<T, T>[] blocks = [.. steps.Select((step, i) => BlockOn(_workers[i % workers], meter, step, capacity: 1))];
        foreach ((TransformBlock<T, T> block, TransformBlock<T, T> next) in blocks.Zip(blocks.Skip(1)))
        {
            block.Then(next);
        }

        DrainOnAbort(blocks);
        Register(meter, () => blocks.Sum(block => block.InputCount + block.OutputCount), blocks);
        return DataflowBlock.Encapsulate(blocks[0], blocks[^1]);
    }

    /// <summary>A last stage that waits on the disk or the clock, and so takes no worker and times its own work.</summary>
    public ITargetBlock<T> Waiting<T>(string name, int capacity, Func<T, StageMeter, Task> work)
    {
        var meter = new StageMeter(name, time);
        var block = new ActionBlock<T>(message => work(message, meter), Options(name, TaskScheduler.Default, capacity));
        Register(meter, () => block.InputCount, block);
        return block;
    }

    public void Dispose() => Array.ForEach(_workers, worker => worker.Dispose());

    /// <summary>
    /// Times a stage's work, and keeps a cancellation in it from Dataflow, which would drop the message and go on.
    /// </summary>
    private static void Work<T>(StageMeter meter, Action<T> work, T message)
    {
        using StageMeter.Work timed = meter.Begin();
        try
        {
            work(message);
        }
        catch (OperationCanceledException cancellation)
        {
            throw Faults.UnaskedCancellation($"The {meter.Name} stage", cancellation);
        }
    }

    private TransformBlock<T, T> BlockOn<T>(Worker worker, StageMeter meter, Action<T> work, int capacity)
    {
        T Run(T message)
        {
            Work(meter, work, message);
            return message;
        }

        ExecutionDataflowBlockOptions options = Options(meter.Name, worker, capacity);
        options.MaxMessagesPerTask = 1;
        return new TransformBlock<T, T>(Run, options);
    }

    private ExecutionDataflowBlockOptions Options(string name, TaskScheduler scheduler, int capacity) =>
        new() { NameFormat = name, TaskScheduler = scheduler, BoundedCapacity = capacity, CancellationToken = abort };

    /// <summary>A block that has finished its input ignores its token, and would wait for ever to hand on its output.</summary>
    private void DrainOnAbort<T>(params IEnumerable<ISourceBlock<T>> blocks)
    {
        foreach (ISourceBlock<T> block in blocks)
        {
            abort.Register(() => block.LinkTo(DataflowBlock.NullTarget<T>()));
        }
    }

    private void Register(StageMeter meter, Func<int> queueDepth, params IEnumerable<IDataflowBlock> blocks)
    {
        meter.QueueDepth = queueDepth;
        Meters.Add(meter);
        Completions.AddRange(blocks.Select(block => block.Completion));
    }
}
