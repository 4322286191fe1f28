using System.Numerics;
using System.Runtime.InteropServices;
using FftFlat;
using MathNet.Numerics;
using PehStream.Core.Configuration;
using PehStream.Core.Sky.Binaries;

namespace PehStream.Core.Detectors.Strain;

/// <summary>Designs the finite, symmetric filter that turns white noise of unit variance into noise on a curve.</summary>
internal static class NoiseFilter
{
    /// <summary>This resolves about a quarter of a hertz, which the steep wall near 10 Hz needs.</summary>
    public const int Seconds = 8;

    /// <summary>The filter's gain at each frequency of a longer transform, from zero to the Nyquist frequency.</summary>
    public static double[] Gains(AsdCurve curve, int rateHz, int transformSeconds)
    {
        double[] psd = NoiseSpectrum.PsdByBin(curve, rateHz, transformSeconds);
        var transform = new RealFourierTransform(transformSeconds * rateHz);
        double[] work = new double[transform.Length + 2];
        Span<Complex> spectrum = MemoryMarshal.Cast<double, Complex>(work.AsSpan());

        // A narrow line that is first spread to the filter's resolution keeps its power when the filter is shortened.
        int spreadBins = 2 * transformSeconds / Seconds;
        double[] weights = Array.ConvertAll(Window.Hann((2 * spreadBins) + 1), weight => weight / spreadBins);
        double whitePsd = 2.0 / rateHz;
        for (int bin = 0; bin < psd.Length; bin++)
        {
            spectrum[bin] = Math.Sqrt(MeanAround(bin, psd, weights) / whitePsd);
        }

        Shorten(transform.Inverse(spectrum)[..transform.Length], rateHz);
        transform.Forward(work);

        double[] gains = new double[spectrum.Length];
        for (int bin = 0; bin < gains.Length; bin++)
        {
            gains[bin] = spectrum[bin].Real;
        }

        return gains;
    }

    private static double MeanAround(int bin, double[] psd, double[] weights)
    {
        int firstBin = bin - (weights.Length / 2);
        double sum = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            sum += weights[i] * psd[Math.Clamp(firstBin + i, 0, psd.Length - 1)];
        }

        return sum;
    }

    /// <summary>Fades the taps out, to nothing at half of the filter's length on either side of the first.</summary>
    private static void Shorten(Span<double> taps, int rateHz)
    {
        for (int i = 0; i < taps.Length; i++)
        {
            double lagSeconds = (double)Math.Min(i, taps.Length - i) / rateHz;
            taps[i] *= Fade.At(lagSeconds, silent: Seconds / 2.0, full: Seconds / 4.0);
        }
    }
}
