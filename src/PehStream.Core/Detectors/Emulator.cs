using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Sky;

namespace PehStream.Core.Detectors;

/// <summary>
/// One sky, and the detector that listens to it. It keeps no state, so any number of threads can use it at once.
/// </summary>
internal sealed class Emulator
{
    private readonly Universe _universe;
    private readonly EmulatedDetector _detector;

    /// <summary>How far from a batch a pulse can peak and still reach into it.</summary>
    private readonly long _reachSamples;

    public Emulator(Settings settings)
    {
        _universe = new Universe(settings, settings.Detector.Ifo);
        _detector = new EmulatedDetector(settings.Seed, settings.Detector);

        double halfWidthSamples = Math.Max(_universe.MaxHalfWidthSamples, _detector.Glitches.HalfWidthSamples);
        _reachSamples = 2 + (long)(GaussianPulse.ReachHalfWidths * halfWidthSamples);
    }

    public double PulseRateHz => _universe.RateHz + _detector.Glitches.RateHz;

    public void MakeNoise(Batch batch) => _detector.MakeNoise(batch);

    /// <summary>Adds every merger and glitch that reaches into a batch.</summary>
    public void Inject(Batch batch)
    {
        var near = new SampleRange(Math.Max(0, batch.Covered.Start - _reachSamples), batch.Covered.End + _reachSamples);
        _universe.Draw(near, batch.Mergers);
        _detector.Inject(batch, near, batch.Mergers);
    }
}
