using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors;

namespace PehStream.Pipeline.Sources.Strain;

/// <summary>Emulated strain that nothing searches. It makes no samples, only the live time and the truth table.</summary>
internal sealed class UnsearchedSource(Settings settings, RunStrain strain) : BatchSource(strain)
{
    private readonly LockSchedule[] _locks =
        [.. settings.Detectors.Select(detector => new LockSchedule(settings.Seed, detector))];

    public override double InjectionRateHz => strain.Truth!.RateHz;

    public override bool ReadsInput => false;

    public override ValueTask TakeAsync(Batch batch, long start, int slices, CancellationToken stop)
    {
        batch.Reset(start, slices, settings.DurationSamples ?? long.MaxValue);
        return ValueTask.CompletedTask;
    }

    public override void Fill(Batch batch)
    {
        foreach ((LockSchedule locks, DetectorChannel channel) in _locks.Zip(batch.Channels))
        {
            locks.AddLocked(batch.Covered, channel.LiveRanges);
        }
    }

    public override void Inject(Batch batch) => strain.ListInjections(batch);
}
