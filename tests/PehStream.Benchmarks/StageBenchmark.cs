using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors;
using PehStream.Core.Results;
using PehStream.Core.Search;
using PehStream.Core.Search.Window;
using PehStream.Inference.Ensembles;

namespace PehStream.Benchmarks;

/// <summary>The cost of each stage alone, per sample of the stream.</summary>
internal static class StageBenchmark
{
    private const int Slices = SerialChain.CachedSlices, Batches = 1000;

    public static async Task RunAsync()
    {
        var settings = new Settings();
        var emulator = new Emulator(settings);
        var rivals = new SideBySide("ns a sample");
        void Add(string name, Action<Batch> prepare, Action<Batch> work) =>
            rivals.Add(name, () => Task.FromResult(Measure(settings, prepare, work)));
        Action<Batch> Stage(string name, FilterKind kind = FilterKind.Mean) =>
            new WindowSearch(settings.Search with { Filter = kind }).Stages.Single(stage => stage.Name == name).ForWorker(1);
        Action<Batch> injected = (Action<Batch>)emulator.MakeNoise + emulator.Inject;
        Action<Batch> sliced = injected + Stage("slice");
        Action<Batch> gated = sliced + Stage("gate");

        Add("noise", _ => { }, emulator.MakeNoise);
        Add("inject", emulator.MakeNoise, emulator.Inject);
        Add("slice", injected, Stage("slice"));
        Add("gate", sliced, Stage("gate"));
        foreach (FilterKind kind in new[] { FilterKind.Mean, FilterKind.Norm, FilterKind.Wiener, FilterKind.Bandpass })
        {
            Add($"filter: {kind}", gated, Stage("filter", kind));
        }

        var tracker = new Tracker(settings, settings.Detector, new Checkpoint());
        Add("track", gated + Stage("filter"), batch => tracker.Track(batch.Channels[0]));
        await rivals.RunAsync(rounds: 21);
    }

    private static double Measure(Settings settings, Action<Batch> prepare, Action<Batch> work)
    {
        var batch = new Batch(Slices, new WindowSearch(settings.Search).Margins);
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
}
