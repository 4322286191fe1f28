using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors;
using PehStream.Core.Search.Window;
using PehStream.Core.Sky;

namespace PehStream.Reports.Reproduction;

/// <summary>The filters' response to one optimally oriented pulse in noise.</summary>
internal sealed class FilterTrials(Settings settings)
{
    public const int Samples = 820;
    public const int PeakSample = 410;

    private const int Trials = 400;

    private readonly Population _population = Population.AllOf(settings)[0];
    private readonly GaussianNoise _noise = new(settings.Seed, "filter trials");

    public double OptimalSnr(double redshift)
    {
        double distanceMpc = _population.Cosmology.LuminosityDistanceMpc(redshift);
        double amplitudeSigma = _population.AmplitudeSigma(distanceMpc, antenna: 1);
        return amplitudeSigma * GaussianPulse.SnrPerAmplitude(_population.HalfWidthSamples(redshift));
    }

    /// <summary>A stretch of noise with the pulse in its middle.</summary>
    public float[] Stretch(double redshift, double optimalSnr, int trial)
    {
        float[] samples = new float[Samples];
        _noise.Fill((long)trial * SampleClock.SliceSamples, samples);
        double halfWidthSamples = _population.HalfWidthSamples(redshift);
        double amplitudeSigma = optimalSnr / GaussianPulse.SnrPerAmplitude(halfWidthSamples);
        GaussianPulse.Add(samples, PeakSample, 0, amplitudeSigma, halfWidthSamples);
        return samples;
    }

    /// <summary>The score of each window, by its middle sample.</summary>
    public IEnumerable<(int Sample, double Snr)> Scores(FilterKind kind, float[] samples)
    {
        ScreenedFilter filter = Filter(kind);
        int windowSamples = filter.WindowSamples;
        for (int start = 0; start + windowSamples <= samples.Length; start++)
        {
            int middle = start + (windowSamples / 2);
            yield return (middle, filter.Score(samples.AsSpan(start, windowSamples)));
        }
    }

    /// <summary>The loudest window that holds the peak, averaged over many stretches of noise.</summary>
    public double MeanPeak(FilterKind kind, double redshift, double optimalSnr)
    {
        ScreenedFilter filter = Filter(kind);
        return Enumerable.Range(0, Trials).Average(trial => PeakSnr(filter, Stretch(redshift, optimalSnr, trial)));
    }

    private static double PeakSnr(ScreenedFilter filter, float[] stretch)
    {
        int reachSamples = filter.WindowSamples - 1;
        ReadOnlySpan<float> aroundPeak = stretch.AsSpan(PeakSample - reachSamples, (2 * reachSamples) + 1);
        return filter.FindLoudest(aroundPeak, thresholdSnr: double.MinValue)!.Value.Snr;
    }

    private ScreenedFilter Filter(FilterKind kind) => BuiltInFilters.Create(settings.Search with { Filter = kind });
}
