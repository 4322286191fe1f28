using System.Runtime.InteropServices;
using System.Threading.Tasks.Dataflow;
using PehStream.Core.Chain;
using PehStream.Core.Configuration;
using PehStream.Pipeline.Graph;
using PehStream.Pipeline.Sources;

namespace PehStream.Pipeline;

/// <summary>The front of the graph alone: the emulated detector's output, as little-endian float32.</summary>
internal static class SampleStream
{
    public static async Task WriteAsync(Settings settings, int threads, Stream output, TimeProvider time, CancellationToken stop)
    {
        // Nothing is searched, so no batch needs to wait for samples past its end.
        settings = settings with { Search = new SearchSettings { WindowSamples = 1 } };
        using var abort = new CancellationTokenSource();
        using var source = new EmulatedSource(settings);
        var stages = new Stages(threads, time, abort.Token);
        var pump = new BatchPump(settings.Search, source, stages.BatchesInFlight, BatchPump.DefaultSlices);

        var noise = stages.Parallel("source", source.Fill);
        var inject = stages.Parallel("inject", source.Inject);
        var write = new ActionBlock<Batch>(
            batch =>
            {
                output.Write(MemoryMarshal.AsBytes(batch.Samples(batch.Range)));
                pump.Recycle(batch);
            },
            new ExecutionDataflowBlockOptions { BoundedCapacity = stages.BatchesInFlight, CancellationToken = abort.Token });
        noise.Then(inject).Then(write);

        Task pumping = pump.RunAsync(noise, new Pacer(settings, 0, time), start: 0, stop, abort.Token);
        await Faults.WhenAllAsync([pumping, noise.Completion, inject.Completion, write.Completion], abort);
    }
}
