using System.Numerics;
using FftFlat;
using PehStream.Core.Configuration;
using PehStream.Core.Randomness;
using PehStream.Core.Sky.Binaries;

namespace PehStream.Tests.Bank;

/// <summary>
/// Noise of the design curve, made in the frequency domain. It shares no code with the emulator or the templates.
/// </summary>
internal sealed class DesignStrain
{
    private const double LowestHz = 10;

    private static readonly AsdCurve Curve = BuiltInCurves.Of("design");

    private readonly Complex[] _spectrum;
    private readonly int _seconds;
    private readonly int _rateHz;

    public DesignStrain(int seconds, ulong seed, int rateHz = StrainFiles.RateHz)
    {
        (_seconds, _rateHz) = (seconds, rateHz);
        var random = new SplitMix(seed);
        _spectrum = new Complex[(seconds * rateHz / 2) + 1];
        for (int bin = (int)(LowestHz * seconds); bin < _spectrum.Length - 1; bin++)
        {
            _spectrum[bin] =
                Curve.At(HzOf(bin)) * Math.Sqrt(seconds) / 2 * new Complex(random.NextGaussian(), random.NextGaussian());
        }
    }

    /// <summary>The SNR is that from a frequency up to 480 Hz, and the merger is within a few milliseconds of the time.</summary>
    public DesignStrain WithMerger(Binary binary, double seconds, double snr, double radians = 0, double fromHz = 20)
    {
        var waveform = new PhenomD(binary);
        Complex At(double hz) => Complex.FromPolarCoordinates(waveform.AmplitudeAt(hz), radians - waveform.PhaseRadiansAt(hz));
        return With(At, seconds, snr, fromHz);
    }

    /// <summary>A sine wave under a Gaussian that falls by a factor of e in some seconds.</summary>
    public DesignStrain WithGlitch(double seconds, double snr, double centreHz = 80, double widthSeconds = 0.02) =>
        With(hz => Math.Exp(-Math.Pow(Math.PI * widthSeconds * (hz - centreHz), 2)), seconds, snr, fromHz: 1);

    public DesignStrain Filtered(Func<double, double> gainAt)
    {
        for (int bin = 1; bin < _spectrum.Length; bin++)
        {
            _spectrum[bin] *= gainAt(HzOf(bin));
        }

        return this;
    }

    public double[] Samples()
    {
        Complex[] spectrum = Array.ConvertAll(_spectrum, value => value * _rateHz);
        return new RealFourierTransform(_seconds * _rateHz).Inverse(spectrum).ToArray();
    }

    private double HzOf(int bin) => (double)bin / _seconds;

    private DesignStrain With(Func<double, Complex> shape, double seconds, double snr, double fromHz)
    {
        int[] bins = [.. Enumerable.Range(1, _spectrum.Length - 2).Where(bin => HzOf(bin) >= fromHz)];
        double power =
            bins.Where(bin => HzOf(bin) < 480).Sum(bin => Math.Pow(shape(HzOf(bin)).Magnitude / Curve.At(HzOf(bin)), 2));
        double scale = snr / Math.Sqrt(4 * power / _seconds);
        foreach (int bin in bins)
        {
            _spectrum[bin] += scale * shape(HzOf(bin)) * Complex.FromPolarCoordinates(1, -Math.Tau * HzOf(bin) * seconds);
        }

        return this;
    }
}
