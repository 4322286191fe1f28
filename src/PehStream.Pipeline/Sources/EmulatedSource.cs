using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors;
using PehStream.Core.Results;

namespace PehStream.Pipeline.Sources;

/// <summary>
/// The emulator as a source. It can make any stretch at any time, so there is nothing to read, resume or close.
/// </summary>
internal sealed class EmulatedSource(Settings settings) : IBatchSource
{
    private readonly Emulator _emulator = new(settings, settings.Detectors);

    public double InjectionRateHz => _emulator.InjectionRateHz;

    public bool TakesNoTime => true;

    public bool WasStopped => false;

    public ValueTask TakeAsync(Batch batch, long start, int slices, CancellationToken stop)
    {
        batch.Reset(start, slices, settings.DurationSamples ?? long.MaxValue);
        return ValueTask.CompletedTask;
    }

    public void Fill(Batch batch) => _emulator.MakeNoise(batch);

    public void Inject(Batch batch) => _emulator.Inject(batch);

    public void Resume(Checkpoint checkpoint)
    {
    }

    public void ThrowIfCutShort()
    {
    }

    public void Dispose()
    {
    }
}
