using System.Collections.Concurrent;
using System.Numerics;
using FftFlat;
using MathNet.Numerics;
using PehStream.Core.Configuration;
using PehStream.Core.Search.Bank.Transform;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Bank.Templates;

/// <summary>A waveform that a user gave as samples.</summary>
internal sealed class SampledTemplate : Template
{
    /// <summary>The start of the waveform that holds this share of its energy is left out.</summary>
    private const double NeglectedEnergy = 0.001;

    /// <summary>GWOSC's template files put the event's reference time at their middle sample, a little off the peak.</summary>
    private const double CentredSeconds = 0.05;

    private const int PaddingSeconds = 4;
    private const double FadeHz = 1;

    private readonly ConcurrentDictionary<int, Complex[]> _spectraByBlockSeconds = [];
    private readonly int _rateHz;
    private readonly int _leadSamples;

    /// <summary>The analytic signal in band. Times before zero wrap round to the end.</summary>
    private readonly Complex[] _samples;

    /// <summary>From a waveform at a power-of-two rate. Without the cross polarisation, pass an empty span.</summary>
    public SampledTemplate(ReadOnlySpan<double> plus, ReadOnlySpan<double> cross, int rateHz, SearchBand band)
    {
        _rateHz = band.WhitenedRateHz;
        _samples = AnalyticSignal(plus, ReferenceSample(plus, cross, rateHz), rateHz, band);
        double energy = _samples.Sum(sample => sample.MagnitudeSquared());
        if (energy == 0 || !double.IsFinite(energy))
        {
            throw new InputException($"The template has no power from {band.LowHz} to {band.HighHz} Hz. Check `Template`.");
        }

        double scale = 1 / Math.Sqrt(energy);
        _samples = [.. _samples.Select(sample => sample * scale)];
        int wholeLeadSamples = LeadSamples();
        _leadSamples = Math.Min(wholeLeadSamples, (int)StrainLimits.MaxTemplateSeconds * _rateHz);
        IsShortened = _leadSamples < wholeLeadSamples;
        LeadSeconds = (double)_leadSamples / _rateHz;
        TailSeconds = 1;
        StartHz = IsShortened ? MeanHzFrom(-_leadSamples) : band.LowHz;
    }

    public override double HzAt(double secondsBefore) =>
        secondsBefore >= LeadSeconds ? 0 : MeanHzFrom(-(int)(secondsBefore * _rateHz));

    public override void Render(int blockSeconds, ComplexSeries conjugate, VectorWidth width)
    {
        Complex[] spectrum = _spectraByBlockSeconds.GetOrAdd(blockSeconds, SpectrumFor);
        for (int bin = 0; bin < conjugate.Length; bin++)
        {
            conjugate[bin] = Complex.Conjugate(spectrum[bin]);
        }
    }

    private static int ReferenceSample(ReadOnlySpan<double> plus, ReadOnlySpan<double> cross, int rateHz)
    {
        (int loudest, double largest) = (0, 0);
        for (int i = 0; i < plus.Length; i++)
        {
            double modulus = double.Hypot(plus[i], cross.IsEmpty ? 0 : cross[i]);
            (loudest, largest) = modulus > largest ? (i, modulus) : (loudest, largest);
        }

        int middle = plus.Length / 2;
        return Math.Abs(loudest - middle) < CentredSeconds * rateHz ? middle : loudest;
    }

    private static Complex[] AnalyticSignal(ReadOnlySpan<double> plus, int referenceSample, int rateHz, SearchBand band)
    {
        int seconds = (int)BitOperations.RoundUpToPowerOf2((uint)((plus.Length / rateHz) + PaddingSeconds));
        var spectrum = new Complex[seconds * rateHz];
        for (int i = 0; i < plus.Length; i++)
        {
            spectrum[(i - referenceSample) & (spectrum.Length - 1)] = plus[i];
        }

        new FastFourierTransform(spectrum.Length).Forward(spectrum);
        var signal = new Complex[seconds * band.WhitenedRateHz];
        for (int bin = 0; bin < Math.Min(signal.Length, spectrum.Length) / 2; bin++)
        {
            double hz = (double)bin / seconds;
            double insideHz = Math.Min(hz - band.LowHz + FadeHz, band.HighHz - hz);
            signal[bin] = spectrum[bin] * Math.Clamp(insideHz / FadeHz, 0, 1);
        }

        new FastFourierTransform(signal.Length).Inverse(signal);
        return signal;
    }

    private Complex SampleAt(int offset) => _samples[offset & (_samples.Length - 1)];

    private int LeadSamples()
    {
        // The first second holds what comes after time zero.
        double energy = 0;
        int lead = _samples.Length - _rateHz;
        for (; lead > 0 && energy < NeglectedEnergy; lead--)
        {
            energy += SampleAt(-lead).MagnitudeSquared();
        }

        return lead;
    }

    /// <summary>How fast the phase turns over a sixteenth of a second.</summary>
    private double MeanHzFrom(int offset)
    {
        Complex turn = 0;
        for (int i = offset; i < offset + (_rateHz / 16); i++)
        {
            turn += SampleAt(i + 1) * Complex.Conjugate(SampleAt(i));
        }

        return Math.Abs(turn.Phase) / Math.Tau * _rateHz;
    }

    private Complex[] SpectrumFor(int blockSeconds)
    {
        var spectrum = new Complex[blockSeconds * _rateHz];
        for (int offset = -_leadSamples; offset < _rateHz; offset++)
        {
            spectrum[offset & (spectrum.Length - 1)] += SampleAt(offset);
        }

        new FastFourierTransform(spectrum.Length).Forward(spectrum);
        return spectrum;
    }
}
