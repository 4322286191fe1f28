using PehStream.Core.Configuration;

namespace PehStream.Core.Detectors.Strain;

/// <summary>
/// Stationary Gaussian noise on a curve: one fixed filter over the white stream, applied by overlap and save. The filter has a
/// finite length, so a block is exactly a piece of one endless convolution and its edges do not show.
/// </summary>
internal sealed class ColouredNoise(GaussianNoise white, AsdCurve curve, int rateHz)
{
    /// <summary>The two halves of a block are filtered at once.</summary>
    public const int BlockSeconds = 2 * KeptSeconds;

    private const int TransformSeconds = 32;
    private const int KeptSeconds = TransformSeconds - NoiseFilter.Seconds;

    private readonly CircularFilter _filter = new(NoiseFilter.Gains(curve, rateHz, TransformSeconds));
    private readonly float[] _white = new float[(BlockSeconds + NoiseFilter.Seconds) * rateHz];
    private readonly double[] _early = new double[TransformSeconds * rateHz];
    private readonly double[] _late = new double[TransformSeconds * rateHz];

    /// <summary>Blocks count from 0.</summary>
    public void Fill(long block, Span<double> noise)
    {
        int keptSamples = KeptSeconds * rateHz;
        white.Fill(block * BlockSeconds * rateHz, _white);
        _filter.Apply(_white.AsSpan(0, _early.Length), _white.AsSpan(keptSamples), _early, _late);

        // Half of the filter's length at each end has wrapped around.
        int wrappedSamples = NoiseFilter.Seconds / 2 * rateHz;
        _early.AsSpan(wrappedSamples, keptSamples).CopyTo(noise);
        _late.AsSpan(wrappedSamples, keptSamples).CopyTo(noise[keptSamples..]);
    }
}
