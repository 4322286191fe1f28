using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using FftFlat;
using PehStream.Core.Sky.Binaries;

namespace PehStream.Core.Detectors.Strain;

/// <summary>
/// Stationary Gaussian noise on a curve: one fixed filter over the white stream, applied by overlap and save. The filter has a
/// finite length, so a block is exactly a piece of one endless convolution and its edges do not show.
/// </summary>
internal sealed class ColouredNoise
{
    public const int BlockSeconds = TransformSeconds - FilterSeconds;

    private const int TransformSeconds = 32;

    /// <summary>This resolves about a quarter of a hertz, which the steep wall near 10 Hz needs.</summary>
    private const int FilterSeconds = 8;

    /// <summary>The power is averaged over this many bins on each side, a quarter of a hertz.</summary>
    private const int SmoothingBins = 2 * TransformSeconds / FilterSeconds;

    private readonly GaussianNoise _white;
    private readonly int _rateHz;
    private readonly RealFourierTransform _transform;
    private readonly double[] _work;

    /// <summary>The filter is symmetric, so its gains are real. Each is here twice, for both parts of a complex number.</summary>
    private readonly double[] _gains;

    public ColouredNoise(GaussianNoise white, AsdCurve curve, int rateHz)
    {
        _white = white;
        _rateHz = rateHz;
        _transform = new RealFourierTransform(TransformSeconds * rateHz);
        _work = new double[_transform.Length + 2];
        _gains = DesignGains(NoiseSpectrum.PsdByBin(curve, rateHz, TransformSeconds));
    }

    /// <summary>The samples of a block, counted from 0. They are the caller's to change, until it asks for another.</summary>
    public Span<double> MakeBlock(long block)
    {
        FillWhite(block * BlockSeconds * _rateHz);
        Span<Complex> spectrum = _transform.Forward(_work);
        TensorPrimitives.Multiply(_work, _gains, _work);
        _transform.Inverse(spectrum);

        // Half of the filter's length at each end has wrapped around.
        return _work.AsSpan(FilterSeconds / 2 * _rateHz, BlockSeconds * _rateHz);
    }

    /// <summary>
    /// A narrow line that is spread first keeps its power when the filter is shortened.
    /// </summary>
    private static double SmoothedAt(double[] psd, int bin, double[] weights)
    {
        double sum = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            sum += weights[i] * psd[Math.Clamp(bin + i - SmoothingBins, 0, psd.Length - 1)];
        }

        return sum;
    }

    private void FillWhite(long firstSample)
    {
        Span<float> slice = stackalloc float[SampleClock.SliceSamples];
        for (int start = 0; start < _transform.Length; start += slice.Length)
        {
            _white.Fill(firstSample + start, slice);
            TensorPrimitives.ConvertChecked<float, double>(slice, _work.AsSpan(start, slice.Length));
        }
    }

    private double[] DesignGains(double[] psd)
    {
        // White noise of unit variance has a one-sided density of 2 / rate.
        double[] weights = Array.ConvertAll(MathNet.Numerics.Window.Hann((2 * SmoothingBins) + 1), each => each / SmoothingBins);
        Span<Complex> spectrum = MemoryMarshal.Cast<double, Complex>(_work.AsSpan());
        for (int bin = 0; bin < psd.Length; bin++)
        {
            spectrum[bin] = Math.Sqrt(SmoothedAt(psd, bin, weights) * _rateHz / 2);
        }

        Shorten(_transform.Inverse(spectrum));
        _transform.Forward(_work);

        double[] gains = new double[_work.Length];
        for (int bin = 0; bin < spectrum.Length; bin++)
        {
            gains[2 * bin] = spectrum[bin].Real;
            gains[(2 * bin) + 1] = spectrum[bin].Real;
        }

        return gains;
    }

    /// <summary>Fades the taps out, to nothing at half of the filter's length on either side of the first.</summary>
    private void Shorten(Span<double> taps)
    {
        for (int i = 0; i < _transform.Length; i++)
        {
            double lagSeconds = (double)Math.Min(i, _transform.Length - i) / _rateHz;
            taps[i] *= Fade.At(lagSeconds, silent: FilterSeconds / 2.0, full: FilterSeconds / 4.0);
        }
    }
}
