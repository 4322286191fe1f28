using System.Threading.Channels;
using System.Threading.Tasks.Dataflow;
using PehStream.Core.Chain;
using PehStream.Core.Configuration;
using PehStream.Formats.Runs;
using PehStream.Pipeline.Sources;

namespace PehStream.Pipeline.Graph;

/// <summary>Sends pooled batches into a graph as their samples fall due. The size of the pool bounds the graph's memory.</summary>
internal sealed class BatchPump
{
    /// <summary>Large enough that passing a message costs little beside the work on it; see docs/performance.md.</summary>
    public const int DefaultSlices = 256;

    /// <summary>The pool's limit, which makes batches smaller on a machine with very many cores.</summary>
    private const int PoolSlices = 8192;

    private readonly IBatchSource _source;
    private readonly Channel<Batch> _pool = Channel.CreateUnbounded<Batch>(new UnboundedChannelOptions { SingleReader = true });

    public BatchPump(SearchSettings search, IBatchSource source, int batches, int batchSlices)
    {
        _source = source;
        for (int i = 0; i < batches; i++)
        {
            Recycle(new Batch(Math.Clamp(PoolSlices / batches, 1, batchSlices), search));
        }
    }

    public void Recycle(Batch batch) => _pool.Writer.TryWrite(batch);

    /// <summary>Pumps until the stream ends or a stop is asked for, and then completes the graph.</summary>
    public async Task<RunEnding> RunAsync(ITargetBlock<Batch> graph, Pacer pacer, long start, CancellationToken stop, CancellationToken abort)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stop, abort);
        bool isLast = false;
        try
        {
            while (!isLast)
            {
                Batch batch = await _pool.Reader.ReadAsync(either.Token);
                int slices = await pacer.WaitForSlicesAsync(start, batch.CapacitySlices, either.Token);
                await _source.ClaimAsync(batch, start, slices, either.Token);
                (start, isLast) = (batch.Range.End, batch.IsLast);
                await graph.SendAsync(batch, abort);
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested && !abort.IsCancellationRequested)
        {
            // A clean stop: what is in flight drains below.
        }

        graph.Complete();
        return isLast && !_source.WasStopped ? RunEnding.Completed : RunEnding.Stopped;
    }
}
