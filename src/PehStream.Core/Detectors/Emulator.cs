using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Sky;

namespace PehStream.Core.Detectors;

/// <summary>One sky, and the detectors that listen to it. It keeps no state, so any number of threads can use it.</summary>
internal sealed class Emulator
{
    private readonly Universe _universe;
    private readonly EmulatedDetector[] _detectors;

    /// <summary>How far from a batch a pulse can peak and still reach into it.</summary>
    private readonly long _reachSamples;

    /// <summary>Each detector fills the channel that has its place in the list.</summary>
    public Emulator(Settings settings, IReadOnlyList<DetectorSettings> detectors)
    {
        // The released generator gives a lone detector a sky of its own, by its name. Stored runs depend on that.
        _universe = detectors is [var lone] ? new Universe(settings, lone.Ifo) : new Universe(settings);
        _detectors = [.. detectors.Select(detector => new EmulatedDetector(settings.Seed, detector))];

        double widestGlitchSamples = _detectors.Max(detector => detector.Glitches.HalfWidthSamples);
        double halfWidthSamples = Math.Max(_universe.MaxHalfWidthSamples, widestGlitchSamples);
        _reachSamples = 2 + (long)(GaussianPulse.ReachHalfWidths * halfWidthSamples);
    }

    /// <summary>Mergers and glitches together.</summary>
    public double InjectionRateHz => _universe.RateHz + _detectors.Sum(detector => detector.Glitches.RateHz);

    public void MakeNoise(Batch batch)
    {
        for (int i = 0; i < _detectors.Length; i++)
        {
            _detectors[i].MakeNoise(batch.Channels[i]);
        }
    }

    /// <summary>Adds every merger and glitch that reaches into a batch.</summary>
    public void Inject(Batch batch)
    {
        var near = new SampleRange(Math.Max(0, batch.Covered.Start - _reachSamples), batch.Covered.End + _reachSamples);
        _universe.Draw(near, batch.Mergers);
        for (int i = 0; i < _detectors.Length; i++)
        {
            _detectors[i].Inject(batch.Channels[i], near);
        }
    }
}
