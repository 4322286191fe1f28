using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors;

namespace PehStream.Pipeline.Sources;

/// <summary>The emulator as a source. It can make any stretch at any time, so all its work is done on the workers.</summary>
internal sealed class EmulatedSource(Settings settings) : BatchSource
{
    private readonly Emulator _emulator = new(settings);

    public override double InjectionRateHz => _emulator.InjectionRateHz;

    public override bool ReadsInput => false;

    public override ValueTask TakeAsync(Batch batch, long start, int slices, CancellationToken stop)
    {
        batch.Reset(start, slices, settings.DurationSamples ?? long.MaxValue);
        return ValueTask.CompletedTask;
    }

    public override void Fill(Batch batch) => _emulator.MakeNoise(batch);

    public override void Inject(Batch batch) => _emulator.Inject(batch);
}
