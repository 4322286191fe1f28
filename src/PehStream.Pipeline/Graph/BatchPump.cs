using System.Threading.Tasks.Dataflow;
using PehStream.Core;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Formats.Runs;
using PehStream.Pipeline.Frames;
using PehStream.Pipeline.Monitoring;
using PehStream.Pipeline.Sources;

namespace PehStream.Pipeline.Graph;

/// <summary>Sends pooled batches into a graph's first stage, as their samples fall due and their frames are written.</summary>
internal sealed class BatchPump(BatchSource source, BatchPool pool, ParallelStage first, FrameOutput? frames = null)
{
    /// <summary>If the run is a share, no batch lies across its edges, and the pump stops at its end.</summary>
    public TimeShare? Share { get; init; }

    /// <summary>Pumps until the stream ends or a stop is asked for, and then completes the graph.</summary>
    public Task<RunEnding> RunAsync(Pacer pacer, long start, CancellationToken stop, CancellationToken abort)
    {
        TaskScheduler scheduler = source.ReadsInput ? TaskScheduler.Default : Worker.Nearest;
        var tasks = new TaskFactory(scheduler);
        return tasks.StartNew(() => PumpAsync(pacer, start, stop, abort), CancellationToken.None).Unwrap();
    }

    private async Task<RunEnding> PumpAsync(Pacer pacer, long start, CancellationToken stop, CancellationToken abort)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stop, abort);
        bool isLast = false;
        try
        {
            while (!isLast)
            {
                (Batch batch, int worker) = await pool.RentAsync(either.Token);
                int mostSlices = Math.Min(batch.CapacitySlices, frames?.MostSlices ?? int.MaxValue);
                mostSlices = (int)Math.Min(mostSlices, SlicesToNextEdge(start));
                int slices = await pacer.WaitForSlicesAsync(start, mostSlices, either.Token);
                await TakeAsync(batch, start, slices, either.Token);
                await (frames?.ReachAsync(batch.Range.End, either.Token) ?? ValueTask.CompletedTask);
                start = batch.Range.End;
                isLast = batch.IsLast || start == Share?.StopSample;
                await first.Blocks[worker].SendAsync(batch, abort);
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested && !abort.IsCancellationRequested)
        {
            // A clean stop: what is in flight drains below.
        }

        foreach (ITargetBlock<Batch> block in first.Blocks)
        {
            block.Complete();
        }

        if (isLast)
        {
            frames?.OnSearchCompleted();
        }

        return isLast && !source.WasStopped ? RunEnding.Completed : RunEnding.Stopped;
    }

    private long SlicesToNextEdge(long start)
    {
        long edge = start < Share?.Range.Start ? Share.Range.Start : Share?.StopSample ?? long.MaxValue;
        return (edge - start) / SampleClock.SliceSamples;
    }

    /// <summary>The reading counts as work of the first stage, until it has to wait for data.</summary>
    private ValueTask TakeAsync(Batch batch, long start, int slices, CancellationToken stop)
    {
        using StageMeter.Work timed = first.Meter.Begin();
        return source.TakeAsync(batch, start, slices, stop);
    }
}
