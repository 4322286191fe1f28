using System.Runtime.InteropServices;
using System.Threading.Tasks.Dataflow;
using PehStream.Core;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Formats.Configuration;
using PehStream.Formats.Runs;
using PehStream.Formats.Text;
using PehStream.Pipeline.Graph;
using PehStream.Pipeline.Sources;

namespace PehStream.Pipeline;

/// <summary>The front of the graph alone: the emulated detector's output, as little-endian float32.</summary>
internal static class SampleStream
{
    public static async Task WriteAsync(
        Settings settings, string ifo, int threads, Stream output, TimeProvider time, CancellationToken stop)
    {
        StrainKeys.ThrowIfBeyondPulses(settings, "Write strain with a run and its `FramesFolder`.");
        if (!settings.Ifos.Contains(ifo))
        {
            throw new InputException(
                $"The settings have no detector {Spelling.Quote(ifo)}. Give `ifo` one of {string.Join(", ", settings.Ifos)}.");
        }

        // What a detector hears does not depend on the others, so they need not be made.
        settings = settings with { Network = [.. settings.Network.Where(detector => detector.Ifo == ifo)] };
        using var abort = new CancellationTokenSource();
        using var source = new EmulatedSource(settings);
        using var stages = new Stages(threads, time, abort.Token);
        var pool = new BatchPool(Margins.None, detectors: 1, threads, BatchPool.DefaultSlices);

        var noise = stages.Parallel("source", source.Fill);
        var inject = stages.Parallel("inject", source.Inject);
        var order = stages.InOrder("order", start: 0, pool, batch => batch);
        var write = new ActionBlock<Batch>(
            batch =>
            {
                output.Write(MemoryMarshal.AsBytes(batch.Channels[0].Samples(batch.Range)));
                pool.Return(batch);
            },
            new ExecutionDataflowBlockOptions { BoundedCapacity = BatchPool.BatchesPerWorker, CancellationToken = abort.Token });

        noise.Then(inject).Then(order).Then(write);

        var pacer = new Pacer(settings, Margins.None, startSample: 0, time);
        Task<RunEnding> pumping = new BatchPump(source, pool, noise).RunAsync(pacer, start: 0, stop, abort.Token);
        await Faults.WhenAllAsync([pumping, write.Completion, .. stages.Completions], abort, CancellationToken.None);
        if (await pumping == RunEnding.Stopped)
        {
            throw new OperationCanceledException(stop);
        }
    }
}
