using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors;
using PehStream.Core.Results;
using PehStream.Core.Search;
using PehStream.Core.Search.Window;

namespace PehStream.Inference.Ensembles;

/// <summary>The stages in a plain loop on one thread, for ensembles, which run one seed to a core.</summary>
internal static class SerialChain
{
    /// <summary>256 KB of samples a detector, which stay in the second-level cache from the noise to the filter.</summary>
    public const int CachedSlices = 32;

    public static IEnumerable<Findings> Simulate(Settings settings, int batchSlices = CachedSlices)
    {
        var emulator = new Emulator(settings);
        var search = new WindowSearch(settings.Search);
        IStreamTracker tracker = IStreamTracker.For(settings);
        var batch = new Batch(batchSlices, search.Margins, settings.Detectors.Count);
        do
        {
            batch.Reset(batch.Range.End, batchSlices, settings.DurationSamples ?? long.MaxValue);
            emulator.MakeNoise(batch);
            emulator.Inject(batch);
            foreach (DetectorChannel channel in batch.Channels)
            {
                search.Slice(channel);
                search.Gate(channel);
                search.Filter(channel);
            }

            yield return tracker.Track(batch);
        }
        while (!batch.IsLast);
    }
}
