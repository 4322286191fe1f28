using System.Threading.Tasks.Dataflow;
using PehStream.Core.Batches;
using PehStream.Pipeline.Monitoring;

namespace PehStream.Pipeline.Graph;

/// <summary>A stage that needs no order, as one block on each worker.</summary>
internal sealed record ParallelStage(StageMeter Meter, IReadOnlyList<TransformBlock<Batch, Batch>> Blocks)
{
    /// <summary>Links each block to the next stage's on the same worker.</summary>
    public ParallelStage Then(ParallelStage next)
    {
        foreach ((TransformBlock<Batch, Batch> block, TransformBlock<Batch, Batch> target) in Blocks.Zip(next.Blocks))
        {
            block.Then(target);
        }

        return next;
    }

    /// <summary>Links all workers to one block, which completes when they all have.</summary>
    public ISourceBlock<T> Then<T>(IPropagatorBlock<Batch, T> next)
    {
        foreach (TransformBlock<Batch, Batch> block in Blocks)
        {
            block.LinkTo(next);
        }

        Task.WhenAll(Blocks.Select(block => block.Completion)).ContinueWith(_ => next.Complete(), TaskScheduler.Default);
        return next;
    }
}

internal static class Links
{
    /// <summary>Links a block to the next, completion included.</summary>
    public static void Then<T>(this ISourceBlock<T> source, ITargetBlock<T> next) =>
        source.LinkTo(next, new DataflowLinkOptions { PropagateCompletion = true });
}
