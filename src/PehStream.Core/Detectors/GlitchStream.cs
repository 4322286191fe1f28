using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Randomness;
using PehStream.Core.Results;
using PehStream.Core.Sky;

namespace PehStream.Core.Detectors;

/// <summary>Pulses from the instrument itself, with a power law of amplitudes.</summary>
internal sealed class GlitchStream(ulong seed, DetectorSettings detector)
    : PoissonStream<Pulse>(SplitMix.Key(seed, detector.Ifo, "glitch"), detector.GlitchRateHz)
{
    /// <summary>A shallow power law would otherwise overflow a float.</summary>
    private const double MaxSnr = 1e9;

    public double HalfWidthSamples => detector.GlitchHalfWidthMs / 1000 * SampleClock.RateHz;

    protected override Pulse DrawAt(long sample, double fraction, ref SplitMix random)
    {
        double snr = Math.Min(MaxSnr, detector.GlitchMinSnr * Math.Pow(random.NextUniform(), -1 / detector.GlitchSlope));
        double amplitudeSigma = snr / GaussianPulse.SnrPerAmplitude(HalfWidthSamples);
        return new Pulse(sample, fraction, Injection.GlitchPopulation, amplitudeSigma, HalfWidthSamples, Origin: null);
    }
}
