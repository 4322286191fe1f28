using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Sky;

namespace PehStream.Core.Detectors;

/// <summary>One sky, and the detectors that listen to it. It keeps no state, so any number of threads can use it.</summary>
internal sealed class Emulator
{
    /// <summary>A wave takes up to 21.3 ms between a site and the Earth's centre.</summary>
    private const int EarthRadiusSamples = 23;

    private readonly Universe _universe;
    private readonly EmulatedDetector[] _detectors;

    /// <summary>How far from a batch a pulse can peak and still reach into it.</summary>
    private readonly long _reachSamples;

    /// <summary>Each detector fills the channel that has its place in the settings.</summary>
    public Emulator(Settings settings)
    {
        // The released generator gives a lone detector a sky of its own, by its name. Stored runs depend on that.
        _universe = settings.IsNetwork ? new Universe(settings) : new Universe(settings, settings.Detector.Ifo);
        Listener[] listeners = Listener.AllOf(settings);
        _detectors = [.. settings.Detectors.Select((detector, i) => new EmulatedDetector(settings.Seed, detector, listeners[i]))];
        double widestGlitchSamples = _detectors.Max(detector => detector.Glitches.HalfWidthSamples);
        double halfWidthSamples = Math.Max(_universe.MaxHalfWidthSamples, widestGlitchSamples);
        int delaySamples = settings.IsNetwork ? EarthRadiusSamples : 0;
        _reachSamples = 2 + delaySamples + (long)(GaussianPulse.ReachHalfWidths * halfWidthSamples);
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
