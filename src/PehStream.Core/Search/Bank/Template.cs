using System.Numerics;
using FftFlat;
using MathNet.Numerics;
using PehStream.Core.Configuration;
using PehStream.Core.Sky;

namespace PehStream.Core.Search.Bank;

/// <summary>The waveform to look for, in band, as an analytic signal at <see cref="SampleClock.RateHz"/>.</summary>
internal sealed class Template
{
    public const double LowHz = 20;

    public const double HighHz = 512;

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
        if (energy == 0 || !double.IsFinite(energy))
        {
            throw new InputException(
                $"The template has no power from {LowHz} to {HighHz} Hz. Check `Template` or `MassesSolar`.");
        }

        int leadSamples = LeadSamplesWithout(NeglectedEnergy * energy);
        LeadSeconds = (int)Math.Ceiling(SampleClock.ToSeconds(leadSamples));
    }

    /// <summary>How long before its reference time the waveform starts to matter.</summary>
    public int LeadSeconds { get; }

    /// <summary>The sample at an offset from the reference time, from the start of the waveform to a second after it.</summary>
    /// <remarks>The length is a power of two, so the mask wraps an offset below zero round to the end.</remarks>
    public Complex this[int offset] => _samples[offset & (_samples.Length - 1)];

    public static Template FromMasses(double firstSolar, double secondSolar)
    {
        var waveform = new PhenomenologicalWaveform(firstSolar, secondSolar);
        double chirpSeconds = waveform.SecondsFrom(LowHz);
        if (chirpSeconds > StrainLimits.MaxTemplateSeconds)
        {
            throw new InputException(
                $"`MassesSolar`: that pair lasts {chirpSeconds:F0} s from {LowHz} Hz, "
                    + $"and the limit is {StrainLimits.MaxTemplateSeconds} s. Give heavier masses.");
        }

        // The chirp's length is only an estimate, and its ends must not wrap round into each other.
        int seconds = (int)BitOperations.RoundUpToPowerOf2((uint)((1.5 * chirpSeconds) + 8));
        Complex[] spectrum = InBand(seconds, bin => waveform.At((double)bin / seconds));
        int peak = IndexOfLoudest(ToTime(spectrum));
        return WithReferenceAt(peak, spectrum, seconds);
    }

    /// <summary>From a waveform at a power-of-two rate. Without the cross polarisation, pass an empty span.</summary>
    public static Template FromSamples(ReadOnlySpan<double> plus, ReadOnlySpan<double> cross, int rateHz)
    {
        const int PaddingSeconds = 4;
        int seconds = (int)BitOperations.RoundUpToPowerOf2((uint)((plus.Length / rateHz) + PaddingSeconds));
        var padded = new Complex[seconds * rateHz];
        var both = new Complex[plus.Length];
        for (int i = 0; i < plus.Length; i++)
        {
            padded[i] = plus[i];
            both[i] = new Complex(plus[i], cross.IsEmpty ? 0 : cross[i]);
        }

        int loudest = IndexOfLoudest(both);
        int middle = plus.Length / 2;
        bool isCentred = Math.Abs(loudest - middle) < CentredSeconds * rateHz;
        new FastFourierTransform(padded.Length).Forward(padded);
        return WithReferenceAt(isCentred ? middle : loudest, padded, seconds);
    }

    /// <summary>Shifts a waveform in time, by way of its spectrum, so that one of its samples comes to t = 0.</summary>
    private static Template WithReferenceAt(int sample, Complex[] spectrum, int seconds)
    {
        double turnsPerBin = (double)sample / spectrum.Length;
        Complex Shifted(int bin) => spectrum[bin] * Complex.FromPolarCoordinates(1, Math.Tau * bin * turnsPerBin);
        return new Template(InBand(seconds, Shifted));
    }

    private static int IndexOfLoudest(Complex[] samples) => samples.Index().MaxBy(sample => sample.Item.MagnitudeSquared()).Index;

    /// <summary>The spectrum of a stretch of some seconds, which is zero outside the band.</summary>
    private static Complex[] InBand(int seconds, Func<int, Complex> atBin)
    {
        var spectrum = new Complex[seconds * SampleClock.RateHz];
        for (int bin = (int)LowHz * seconds; bin <= (int)HighHz * seconds; bin++)
        {
            spectrum[bin] = atBin(bin);
        }

        return spectrum;
    }

    private static Complex[] ToTime(Complex[] spectrum)
    {
        Complex[] samples = [.. spectrum];
        new FastFourierTransform(samples.Length).Inverse(samples);
        return samples;
    }

    /// <summary>How many samples come before the reference time, once a start of just under some energy is left out.</summary>
    private int LeadSamplesWithout(double neglectedEnergy)
    {
        // The buffer's first second holds what comes after the reference time.
        double energy = 0;
        for (int lead = _samples.Length - SampleClock.RateHz; lead > 0; lead--)
        {
            energy += this[-lead].MagnitudeSquared();
            if (energy >= neglectedEnergy)
            {
                return lead;
            }
        }

        return 0;
    }
}
