using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors;
using PehStream.Core.Search.Window;
using PehStream.Core.Sky;

namespace PehStream.Reports.Reproduction;

/// <summary>The filters' response to one optimally oriented pulse in noise.</summary>
internal sealed class FilterTrials(Settings settings)
{
    public const int Samples = 820, PeakSample = 410;

    private const int Trials = 400;

    private readonly Population _population = Population.AllOf(settings)[0];
    private readonly GaussianNoise _noise = new(settings.Seed, "filter trials");

    public double OptimalSnr(double redshift) =>
        _population.AmplitudeSigma(_population.Cosmology.LuminosityDistanceMpc(redshift), antenna: 1)
        * GaussianPulse.SnrPerAmplitude(_population.HalfWidthSamples(redshift));

    /// <summary>A stretch of noise with the pulse in its middle.</summary>
    public float[] Stretch(double redshift, double optimalSnr, int trial)
    {
        float[] samples = new float[Samples];
        _noise.Fill((long)trial * SampleClock.SliceSamples, samples);
        double halfWidth = _population.HalfWidthSamples(redshift);
        GaussianPulse.Add(samples, PeakSample, 0, optimalSnr / GaussianPulse.SnrPerAmplitude(halfWidth), halfWidth);
        return samples;
    }

    /// <summary>The score of each window, by its middle sample.</summary>
    public IEnumerable<(int Sample, double Snr)> Scores(FilterKind kind, float[] samples)
    {
        ScreenedFilter filter = Filter(kind);
        return Enumerable.Range(0, samples.Length - filter.WindowSamples + 1)
            .Select(start => (start + (filter.WindowSamples / 2), filter.Score(samples.AsSpan(start, filter.WindowSamples))));
    }

    /// <summary>The loudest window that holds the peak, averaged over many stretches of noise.</summary>
    public double MeanPeak(FilterKind kind, double redshift, double optimalSnr)
    {
        ScreenedFilter filter = Filter(kind);
        return Enumerable
            .Range(0, Trials)
            .Average(trial =>
                filter
                    .FindLoudest(
                        Stretch(redshift, optimalSnr, trial)
                            .AsSpan(PeakSample - filter.WindowSamples + 1, (2 * filter.WindowSamples) - 1),
                        double.MinValue)!
                    .Value.Snr);
    }

    private ScreenedFilter Filter(FilterKind kind) => BuiltInFilters.Create(settings.Search with { Filter = kind });
}
