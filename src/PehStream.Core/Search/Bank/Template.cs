using System.Numerics;
using FftFlat;
using MathNet.Numerics;
using PehStream.Core.Configuration;
using PehStream.Core.Sky;

namespace PehStream.Core.Search.Bank;

/// <summary>The waveform to look for, in band, as an analytic signal at <see cref="SampleClock.RateHz"/>.</summary>
internal sealed class Template
{
    public const double LowHz = 20, HighHz = 512;

    /// <summary>The start of the waveform that holds this share of its energy is left out. The noise is highest there.</summary>
    private const double NeglectedEnergy = 0.02;

    /// <summary>GWOSC's template files put the event's reference time at their middle sample, a little off the peak.</summary>
    private const double CentredSeconds = 0.05;

    private readonly Complex[] _samples;

    /// <summary>The spectrum has one bin for each sample, from 0 Hz up, and the reference time at t = 0.</summary>
    private Template(Complex[] spectrum)
    {
        _samples = ToTime(spectrum);
        double energy = _samples.Sum(sample => sample.MagnitudeSquared());
        if (!(energy > 0) || !double.IsFinite(energy))
        {
            throw new InputException($"The template has no power from {LowHz} to {HighHz} Hz. Check `Template` or `MassesSolar`.");
        }

        int lead = _samples.Length - SampleClock.RateHz;
        for (double neglected = 0; lead > 0 && (neglected += this[-lead].MagnitudeSquared()) < NeglectedEnergy * energy;)
        {
            lead--;
        }

        LeadSeconds = (int)Math.Ceiling(SampleClock.ToSeconds(lead));
    }

    /// <summary>How long before its reference time the waveform starts to matter.</summary>
    public int LeadSeconds { get; }

    /// <summary>The sample at an offset from the reference time, from the start of the waveform to a second after it.</summary>
    public Complex this[int offset] => _samples[offset & (_samples.Length - 1)];

    public static bool IsInBand(double hz) => hz is >= LowHz and <= HighHz;

    public static Template FromMasses(double firstSolar, double secondSolar)
    {
        var waveform = new PhenomenologicalWaveform(firstSolar, secondSolar);
        double chirpSeconds = waveform.SecondsFrom(LowHz);
        if (chirpSeconds > StrainLimits.MaxTemplateSeconds)
        {
            throw new InputException(
                $"`MassesSolar`: that pair lasts {chirpSeconds:F0} s from {LowHz} Hz, and the limit is {StrainLimits.MaxTemplateSeconds} s. "
                    + "Give heavier masses.");
        }

        int seconds = (int)BitOperations.RoundUpToPowerOf2((uint)((1.5 * chirpSeconds) + 8));
        Complex[] spectrum = InBand(seconds, bin => waveform.At((double)bin / seconds));
        int peak = IndexOfLoudest(ToTime(spectrum));
        return new Template(InBand(seconds, bin => spectrum[bin] * Advance(bin, (double)peak / spectrum.Length)));
    }

    /// <summary>From a waveform at a power-of-two rate. Without the cross polarisation, pass an empty span.</summary>
    public static Template FromSamples(ReadOnlySpan<double> plus, ReadOnlySpan<double> cross, int rateHz)
    {
        int seconds = (int)BitOperations.RoundUpToPowerOf2((uint)((plus.Length / rateHz) + 4));
        var padded = new Complex[seconds * rateHz];
        var both = new Complex[plus.Length];
        for (int i = 0; i < plus.Length; i++)
        {
            padded[i] = plus[i];
            both[i] = new Complex(plus[i], cross.IsEmpty ? 0 : cross[i]);
        }

        int loudest = IndexOfLoudest(both), middle = plus.Length / 2;
        int reference = Math.Abs(loudest - middle) < CentredSeconds * rateHz ? middle : loudest;
        new FastFourierTransform(padded.Length).Forward(padded);
        return new Template(InBand(seconds, bin => padded[bin] * Advance(bin, (double)reference / padded.Length)));
    }

    private static Complex Advance(int bin, double turns) => Complex.FromPolarCoordinates(1, Math.Tau * bin * turns);

    private static int IndexOfLoudest(Complex[] samples) => samples.Index().MaxBy(sample => sample.Item.MagnitudeSquared()).Index;

    private static Complex[] InBand(int seconds, Func<int, Complex> atBin) =>
        [.. Enumerable.Range(0, seconds * SampleClock.RateHz).Select(bin => IsInBand((double)bin / seconds) ? atBin(bin) : 0)];

    private static Complex[] ToTime(Complex[] spectrum)
    {
        Complex[] samples = [.. spectrum];
        new FastFourierTransform(samples.Length).Inverse(samples);
        return samples;
    }
}
