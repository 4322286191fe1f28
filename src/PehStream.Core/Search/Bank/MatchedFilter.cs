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

    private readonly int _rateHz;
    private readonly RealFourierTransform _dataTransform;
    private readonly FastFourierTransform _transform;
    private readonly Complex[] _template, _kernel;
    private readonly double[] _taper, _data, _noise;

    public MatchedFilter(Template template, int rateHz)
    {
        _rateHz = rateHz;
        LeadSeconds = template.LeadSeconds + TrailSeconds;
        BlockSeconds = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(32, 3 * (LeadSeconds + TrailSeconds)));
        int length = BlockSeconds * SampleClock.RateHz;
        _dataTransform = new RealFourierTransform(BlockSeconds * rateHz);
        _transform = new FastFourierTransform(length);
        _data = new double[(BlockSeconds * rateHz) + 2];
        _noise = new double[(BlockSeconds * (int)Template.HighHz) + 1];
        _kernel = new Complex[length];
        _template = new Complex[length];
        _taper = new double[length];
        for (int offset = -LeadSeconds * SampleClock.RateHz; offset < TrailSeconds * SampleClock.RateHz; offset++)
        {
            double seconds = SampleClock.ToSeconds(offset);
            double fromEdge = Math.Min(1, Math.Min(seconds + LeadSeconds, TrailSeconds - seconds));
            _taper[offset & (length - 1)] = Math.Pow(Math.Sin(Math.PI / 2 * fromEdge), 2);
            _template[offset & (length - 1)] = seconds < 1 ? template[offset] : 0;
        }

        _transform.Forward(_template);
    }

    /// <summary>How much data an output needs before its own time.</summary>
    public int LeadSeconds { get; }

    public int BlockSeconds { get; }

    public int OutputSeconds => BlockSeconds - LeadSeconds - TrailSeconds;

    /// <summary>Writes the modulus of the complex SNR, or NaN where its reach holds a gap.</summary>
    /// <param name="strain">One block, which starts <see cref="LeadSeconds"/> before the output.</param>
    /// <param name="noisePower">The spectrum, as <see cref="Periodogram"/> measures it.</param>
    /// <param name="snr"><see cref="OutputSeconds"/> of the stream.</param>
    public void Apply(ReadOnlySpan<double> strain, ReadOnlySpan<double> noisePower, Span<float> snr)
    {
        double variance = DesignKernel(noisePower);
        for (int i = 0; i < strain.Length; i++)
        {
            _data[i] = double.IsFinite(strain[i]) ? strain[i] : 0;
        }

        Span<Complex> spectrum = _dataTransform.Forward(_data);
        int bins = Math.Min(spectrum.Length, _kernel.Length);
        for (int bin = 0; bin < bins; bin++)
        {
            _kernel[bin] = spectrum[bin] * Complex.Conjugate(_kernel[bin]);
        }

        _kernel.AsSpan(bins).Clear();
        _transform.Inverse(_kernel);
        double scale = _kernel.Length * Math.Sqrt(2 / (variance * strain.Length));
        ReadOnlySpan<Complex> valid = _kernel.AsSpan(LeadSeconds * SampleClock.RateHz, snr.Length);
        for (int i = 0; i < valid.Length; i++)
        {
            snr[i] = (float)Math.Sqrt((valid[i] * scale).MagnitudeSquared());
        }

        MarkGaps(strain, snr);
    }

    /// <summary>Fills in the template over the noise, and returns the noise power that passes through it.</summary>
    private double DesignKernel(ReadOnlySpan<double> noisePower)
    {
        int firstBin = BlockSeconds * (int)Template.LowHz, finer = BlockSeconds / Periodogram.Seconds;

        // The kernel's scale cancels. Keeping it near 1 keeps any scale of strain inside a double.
        double unit = noisePower[noisePower.Length / 2];
        Array.Clear(_kernel);
        for (int bin = 0; bin < _noise.Length; bin++)
        {
            (int coarse, int part) = Math.DivRem(bin, finer);
            _noise[bin] =
                part == 0 ? noisePower[coarse] : double.Lerp(noisePower[coarse], noisePower[coarse + 1], (double)part / finer);
            _kernel[bin] = bin < firstBin ? 0 : _template[bin] * (unit / _noise[bin]);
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

    private void MarkGaps(ReadOnlySpan<double> strain, Span<float> snr)
    {
        int step = _rateHz / SampleClock.RateHz, reach = (LeadSeconds + TrailSeconds) * SampleClock.RateHz, marked = 0;
        for (int i = 0; i < strain.Length; i++)
        {
            if (!double.IsFinite(strain[i]))
            {
                int start = Math.Max(marked, (i / step) - reach + 1);
                marked = Math.Min(snr.Length, (i / step) + 1);
                snr[Math.Min(start, marked)..marked].Fill(float.NaN);
            }
        }
    }
}
