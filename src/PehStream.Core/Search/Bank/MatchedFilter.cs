using System.Numerics;
using FftFlat;
using MathNet.Numerics;

namespace PehStream.Core.Search.Bank;

/// <summary>
/// Filters one block of strain by overlap-save. The kernel is cut to an exact length in time, so an output depends on no
/// data beyond its reach: blocks join without a seam, and a gap spoils nothing but its own surroundings.
/// </summary>
internal sealed class MatchedFilter
{
    /// <summary>How far the notches of the spectrum ring. The outer second is tapered.</summary>
    public const int TrailSeconds = Periodogram.Seconds / 2;

    private const int ShortestInputSeconds = 32;

    private readonly int _rateHz;
    private readonly int _leadSeconds;
    private readonly RealFourierTransform _dataTransform;
    private readonly FastFourierTransform _transform;
    private readonly Complex[] _template;
    private readonly Complex[] _kernel;
    private readonly double[] _taper;
    private readonly double[] _data;
    private readonly double[] _noise;

    public MatchedFilter(Template template, int rateHz)
    {
        _rateHz = rateHz;
        _leadSeconds = LeadSecondsFor(template);
        InputSeconds = InputSecondsFor(template);

        int length = InputSeconds * SampleClock.RateHz;
        _dataTransform = new RealFourierTransform(InputSeconds * rateHz);
        _transform = new FastFourierTransform(length);
        _data = new double[(InputSeconds * rateHz) + 2];
        _noise = new double[(InputSeconds * (int)Template.HighHz) + 1];
        _kernel = new Complex[length];
        _template = new Complex[length];
        _taper = new double[length];
        for (int offset = -_leadSeconds * SampleClock.RateHz; offset < TrailSeconds * SampleClock.RateHz; offset++)
        {
            // Times before zero wrap round to the end.
            int index = offset < 0 ? length + offset : offset;
            double seconds = SampleClock.ToSeconds(offset);
            double secondsFromEdge = Math.Min(seconds + _leadSeconds, TrailSeconds - seconds);
            _taper[index] = Math.Pow(Math.Sin(Math.PI / 2 * Math.Min(1, secondsFromEdge)), 2);
            _template[index] = seconds < 1 ? template[offset] : 0;
        }

        _transform.Forward(_template);
    }

    /// <summary>The most strain that one call takes.</summary>
    public int InputSeconds { get; }

    /// <summary>How much data an output needs before its own time.</summary>
    public static int LeadSecondsFor(Template template) => template.LeadSeconds + TrailSeconds;

    /// <summary>A power of two, of which at least two thirds become output.</summary>
    public static int InputSecondsFor(Template template)
    {
        int reachSeconds = LeadSecondsFor(template) + TrailSeconds;
        return (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(ShortestInputSeconds, 3 * reachSeconds));
    }

    /// <summary>Writes the modulus of the complex SNR, or NaN where its reach holds a gap.</summary>
    /// <param name="strain">Up to <see cref="InputSeconds"/> of strain.</param>
    /// <param name="noisePower">The spectrum, as <see cref="Periodogram"/> measures it.</param>
    /// <param name="snr">The same stretch without the lead and the trail.</param>
    public void Apply(ReadOnlySpan<double> strain, ReadOnlySpan<double> noisePower, Span<float> snr)
    {
        double variance = DesignKernel(noisePower);
        for (int i = 0; i < strain.Length; i++)
        {
            _data[i] = double.IsFinite(strain[i]) ? strain[i] : 0;
        }

        _data.AsSpan(strain.Length).Clear();
        Span<Complex> spectrum = _dataTransform.Forward(_data);
        int bins = Math.Min(spectrum.Length, _kernel.Length);
        for (int bin = 0; bin < bins; bin++)
        {
            _kernel[bin] = spectrum[bin] * Complex.Conjugate(_kernel[bin]);
        }

        _kernel.AsSpan(bins).Clear();
        _transform.Inverse(_kernel);

        double scale = _kernel.Length * Math.Sqrt(2 / (variance * (InputSeconds * _rateHz)));
        ReadOnlySpan<Complex> valid = _kernel.AsSpan(_leadSeconds * SampleClock.RateHz, snr.Length);
        for (int i = 0; i < valid.Length; i++)
        {
            snr[i] = (float)Math.Sqrt((valid[i] * scale).MagnitudeSquared());
        }

        MarkGaps(strain, snr);
    }

    /// <summary>Fills in the template over the noise, and returns the noise power that passes through it.</summary>
    private double DesignKernel(ReadOnlySpan<double> noisePower)
    {
        InterpolateNoise(noisePower);

        // The kernel's scale cancels. Keeping it near 1 keeps any scale of strain inside a double.
        double unit = noisePower[noisePower.Length / 2];
        Array.Clear(_kernel);
        for (int bin = InputSeconds * (int)Template.LowHz; bin < _noise.Length; bin++)
        {
            _kernel[bin] = _template[bin] * (unit / _noise[bin]);
        }

        _transform.Inverse(_kernel);
        for (int i = 0; i < _kernel.Length; i++)
        {
            _kernel[i] *= _taper[i];
        }

        _transform.Forward(_kernel);
        double variance = 0;
        for (int bin = 0; bin < _noise.Length; bin++)
        {
            variance += _kernel[bin].MagnitudeSquared() * _noise[bin];
        }

        return variance;
    }

    private void InterpolateNoise(ReadOnlySpan<double> coarsePower)
    {
        int binsPerCoarseBin = InputSeconds / Periodogram.Seconds;
        for (int bin = 0; bin < _noise.Length; bin++)
        {
            (int coarse, int rest) = Math.DivRem(bin, binsPerCoarseBin);
            double part = (double)rest / binsPerCoarseBin;
            _noise[bin] = rest == 0 ? coarsePower[coarse] : double.Lerp(coarsePower[coarse], coarsePower[coarse + 1], part);
        }
    }

    private void MarkGaps(ReadOnlySpan<double> strain, Span<float> snr)
    {
        int inputsPerOutput = _rateHz / SampleClock.RateHz;
        int reachSamples = (_leadSeconds + TrailSeconds) * SampleClock.RateHz;
        int markedEnd = 0;
        for (int i = 0; i < strain.Length; i++)
        {
            if (double.IsFinite(strain[i]))
            {
                continue;
            }

            // Output n needs the input from n to n plus the reach.
            int lastSpoilt = i / inputsPerOutput;
            int start = Math.Max(markedEnd, lastSpoilt - reachSamples + 1);
            markedEnd = Math.Min(snr.Length, lastSpoilt + 1);
            if (start < markedEnd)
            {
                snr[start..markedEnd].Fill(float.NaN);
            }
        }
    }
}
