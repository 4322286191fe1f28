using System.Numerics;
using System.Runtime.InteropServices;
using FftFlat;
using PehStream.Core.Sky.Binaries;

namespace PehStream.Core.Detectors.Strain;

/// <summary>Turns a wave's spectrum into samples. It keeps its transforms and its buffer from one wave to the next.</summary>
internal sealed class WaveMaker
{
    private readonly Dictionary<int, RealFourierTransform> _transforms = [];
    private double[] _work = [];

    /// <summary>One sample for each of the wave's offsets. They last until the next call.</summary>
    public ReadOnlySpan<double> Make(ArrivingWave wave)
    {
        // The transform need not last a whole number of seconds, so a power of two serves any rate.
        int length = (int)BitOperations.RoundUpToPowerOf2((uint)wave.Offsets.Length);
        if (_work.Length < length + 2)
        {
            _work = new double[length + 2];
        }

        Span<Complex> spectrum = MemoryMarshal.Cast<double, Complex>(_work.AsSpan(0, length + 2));
        FillSpectrum(wave, binHz: (double)wave.RateHz / length, spectrum);
        Span<double> samples = TransformOf(length).Inverse(spectrum)[..(int)wave.Offsets.Length];
        FadeEnds(samples, (int)(Chirp.PadSeconds / 2 * wave.RateHz));
        return samples;
    }

    private static void FillSpectrum(ArrivingWave wave, double binHz, Span<Complex> spectrum)
    {
        Chirp chirp = wave.Chirp;
        double scale = wave.RateHz * wave.Reception.Antenna.Magnitude / wave.Merger.LuminosityDistanceMpc;
        double turnRadians = wave.Reception.Antenna.Phase + (2 * wave.Merger.PhaseRadians);
        int firstBin = (int)(chirp.StartHz / binHz);
        int lastBin = (int)(chirp.EndHz / binHz);

        spectrum.Clear();
        for (int bin = firstBin; bin <= lastBin; bin++)
        {
            double hz = bin * binHz;
            double amplitude = scale * chirp.AmplitudeAt(hz);
            double lagRadians = chirp.Waveform.PhaseRadiansAt(hz) + (Math.Tau * hz * wave.MergerSeconds);
            (double sin, double cos) = Math.SinCos(turnRadians - lagRadians);
            spectrum[bin] = new Complex(amplitude * cos, amplitude * sin);
        }
    }

    /// <summary>
    /// What little rings on to the ends is brought to zero, so that even a very near merger leaves no step.
    /// </summary>
    private static void FadeEnds(Span<double> samples, int fadeSamples)
    {
        for (int i = 0; i < fadeSamples; i++)
        {
            double fade = Fade.At(i, silent: 0, full: fadeSamples);
            samples[i] *= fade;
            samples[^(i + 1)] *= fade;
        }
    }

    private RealFourierTransform TransformOf(int length)
    {
        if (!_transforms.TryGetValue(length, out RealFourierTransform? transform))
        {
            transform = new RealFourierTransform(length);
            _transforms.Add(length, transform);
        }

        return transform;
    }
}
