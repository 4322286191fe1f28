using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Window;

/// <summary>
/// A window's summed squares as a standard score. The cube root (Wilson and Hilferty) makes the chi-squared sum nearly
/// Gaussian, so that a threshold means about the same chance per window as it does for the linear filters.
/// </summary>
internal sealed class NormFilter(int windowSamples, VectorWidth width) : ScreenedFilter(windowSamples, width)
{
    private const int MostSamples = (2 * SampleClock.SliceSamples) + Scratch.Slack;

    private readonly double _rootMean = 1 - (2.0 / (9 * windowSamples));
    private readonly double _rootDeviation = Math.Sqrt(2.0 / (9 * windowSamples));

    public override double Score(ReadOnlySpan<float> window)
    {
        double sum = 0;
        foreach (double sample in window)
        {
            sum += sample * sample;
        }

        return SnrAt(sum);
    }

    public override double SumAt(double snr)
    {
        double root = _rootMean + (snr * _rootDeviation);
        return WindowSamples * root * root * root;
    }

    public override double SnrAt(double sum) => (Math.Cbrt(sum / WindowSamples) - _rootMean) / _rootDeviation;

    [SkipLocalsInit]
    protected override (float Lowest, float Highest) Sum<T>(ReadOnlySpan<float> samples, Span<float> sums) =>
        WindowSums.Sliding(Squares(samples, stackalloc float[MostSamples]), WindowSamples, sums);

    [SkipLocalsInit]
    protected override (float Lowest, float Highest)? QuickRange<T>(ReadOnlySpan<float> samples) =>
        WindowSums.SlidingRange<T>(Squares(samples, stackalloc float[MostSamples]), WindowSamples);

    private static Span<float> Squares(ReadOnlySpan<float> samples, Span<float> buffer)
    {
        Span<float> squares = Scratch.Align(buffer, samples.Length);
        TensorPrimitives.Multiply(samples, samples, squares);
        return squares;
    }
}
