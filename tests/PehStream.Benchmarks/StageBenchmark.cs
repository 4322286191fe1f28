using PehStream.Core;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors;
using PehStream.Core.Randomness;
using PehStream.Core.Results;
using PehStream.Core.Search;
using PehStream.Core.Search.Window;
using PehStream.Core.Vectors;
using PehStream.Inference.Ensembles;

namespace PehStream.Benchmarks;

/// <summary>The cost of each stage alone, per sample of the stream, and of the raw random bits as the floor.</summary>
internal static class StageBenchmark
{
    private const int Slices = SerialChain.CachedSlices, Batches = 1000;

    public static async Task RunAsync()
    {
        var settings = new Settings();
        var emulator = new Emulator(settings);
        var slicer = new Slicer(settings.Search);
        var bits = new RandomBits(key: 1);
        var rivals = new SideBySide("ns a sample");
        void Add(string name, Action<Batch> prepare, Action<Batch> work) =>
            rivals.Add(name, () => Task.FromResult(Measure(settings, prepare, work)));
        SliceSearch Search(FilterKind kind) =>
            new(settings.Search, BuiltInFilters.Create(settings.Search with { Filter = kind }));
        SliceSearch mean = Search(FilterKind.Mean);
        Action<Batch> injected = emulator.MakeNoise,
            sliced = (injected += emulator.Inject) + slicer.Slice,
            gated = sliced + mean.Gate;

        Add("raw random bits", _ => { }, batch => FillBits(bits, batch));
        Add("noise, bits included", _ => { }, emulator.MakeNoise);
        Add("inject", emulator.MakeNoise, emulator.Inject);
        Add("slice", injected, slicer.Slice);
        Add("gate", sliced, mean.Gate);
        foreach (FilterKind kind in new[] { FilterKind.Mean, FilterKind.Norm, FilterKind.Wiener, FilterKind.Bandpass })
        {
            Add($"filter: {kind}", gated, Search(kind).Filter);
        }

        var tracker = new Tracker(settings, new Checkpoint());
        Add("track", gated + mean.Filter, batch => tracker.Track(batch));
        await rivals.RunAsync(rounds: 21);
    }

    private static double Measure(Settings settings, Action<Batch> prepare, Action<Batch> work)
    {
        var batch = new Batch(Slices, settings.Search);
        long ticks = 0;
        for (int i = 0; i < Batches; i++)
        {
            batch.Reset(batch.Range.End, Slices, long.MaxValue);
            prepare(batch);
            long started = TimeProvider.System.GetTimestamp();
            work(batch);
            ticks += TimeProvider.System.GetTimestamp() - started;
        }

        return 1e9 * ticks / TimeProvider.System.TimestampFrequency / batch.Range.End;
    }

    private static void FillBits(RandomBits bits, Batch batch)
    {
        Span<float> words = batch.Samples(batch.Range)[..SampleClock.SliceSamples];
        for (int slice = 0; slice < Slices; slice++)
        {
            switch (Processor.WidestVector)
            {
                case VectorWidth.Bits512: bits.Fill<Lanes512>(slice, words); break;
                case VectorWidth.Bits256: bits.Fill<Lanes256>(slice, words); break;
                default: bits.Fill<Lanes128>(slice, words); break;
            }
        }
    }
}
