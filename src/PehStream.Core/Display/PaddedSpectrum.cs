using System.Numerics;
using FftFlat;

namespace PehStream.Core.Display;

/// <summary>The spectrum of some whitened strain. Zeros follow it, so that no filter wraps its ends around.</summary>
internal sealed class PaddedSpectrum
{
    private readonly Complex[] _bins;
    private readonly FastFourierTransform _transform;

    public PaddedSpectrum(float[] samples, int rateHz)
    {
        RateHz = rateHz;
        _bins = new Complex[BitOperations.RoundUpToPowerOf2((uint)(2 * samples.Length))];
        for (int i = 0; i < samples.Length; i++)
        {
            _bins[i] = samples[i];
        }

        _transform = new FastFourierTransform(_bins.Length);
        _transform.Forward(_bins);
    }

    public int RateHz { get; }

    public double BinHz => (double)RateHz / _bins.Length;

    /// <summary>The power in each bin, from 0 Hz up to half the rate.</summary>
    public double[] Powers() => [.. _bins.Take(_bins.Length / 2).Select(EnergyOf)];

    public static double EnergyOf(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    /// <summary>
    /// The positive frequencies after a filter, as a complex series. White noise of variance 1 gives it a mean energy of 1.
    /// </summary>
    /// <param name="gainAtHz">The filter, which shifts nothing in time.</param>
    /// <param name="upsampling">A power of two, by which the series has a higher rate than the strain.</param>
    public Complex[] Filtered(Func<double, double> gainAtHz, int upsampling = 1)
    {
        var series = new Complex[upsampling * _bins.Length];
        double squaredGains = 0;
        for (int bin = 1; bin < _bins.Length / 2; bin++)
        {
            double gain = gainAtHz(bin * BinHz);
            series[bin] = gain * _bins[bin];
            squaredGains += gain * gain;
        }

        FastFourierTransform transform = upsampling == 1 ? _transform : new FastFourierTransform(series.Length);
        transform.Inverse(series);
        double scale = upsampling * Math.Sqrt(_bins.Length / squaredGains);
        for (int i = 0; i < series.Length; i++)
        {
            series[i] *= scale;
        }

        return series;
    }
}
