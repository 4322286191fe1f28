using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using FftFlat;
using PehStream.Core.Configuration;

namespace PehStream.Core.Search.Bank.Conditioning;

/// <summary>
/// Designs the filter that whitens strain. It has minimum phase, so it needs no strain from the future, and a merger can be found
/// as soon as it has arrived.
/// </summary>
internal static class WhiteningKernel
{
    /// <summary>The length of the filter. It is long enough to notch the lines.</summary>
    public const double Seconds = 2.5;

    private const int DesignSeconds = 16;

    /// <summary>The high-pass corner, as a share of the band's low end. At that end it passes 99% of the power.</summary>
    private const double CornerShare = 0.75;

    /// <summary>
    /// The low-pass corner, as a share of the highest frequency that the whitened strain holds. Next to nothing may be left at
    /// that
    /// frequency, or the gate could not take out a spike's alias.
    /// </summary>
    private const double TopShare = 0.91;

    /// <summary>The design stops at a gain this far under the largest, in power. The high-pass filter goes further.</summary>
    private const double DeepestGain = 1e-12;

    private const int HighPassOrder = 8;
    private const int LowPassOrder = 100;

    /// <summary>The taps for strain at some rate. They turn its noise into samples with a variance of about 1.</summary>
    public static double[] For(MeasuredSpectrum noise, int rateHz, SearchBand band)
    {
        var transform = new RealFourierTransform(DesignSeconds * rateHz);
        double[] work = new double[(DesignSeconds * rateHz) + 2];
        WriteLogGain(noise, band, MemoryMarshal.Cast<double, Complex>(work.AsSpan()));
        ToMinimumPhase(transform, work);

        double[] taps = work[..(int)(Seconds * rateHz)];
        FadeOut(taps, from: 0.2, to: 0.7);
        for (int section = 0; section < HighPassOrder / 2; section++)
        {
            HighPass(taps, CornerShare * band.LowHz / rateHz, section);
        }

        // What still rings would end in a step, which would let an offset or a slow drift through.
        FadeOut(taps, from: 0.7, to: 1);
        return taps;
    }

    private static void WriteLogGain(MeasuredSpectrum noise, SearchBand band, Span<Complex> logGain)
    {
        const int Finer = DesignSeconds / MeasuredSpectrum.BinsPerHz;

        double[] power = noise.PowerToWhiten;
        int cornerBin = (int)(CornerShare * band.LowHz * MeasuredSpectrum.BinsPerHz);
        double topBin = TopShare * (power.Length - 1);
        double[] logs = new double[(logGain.Length / Finer) + 2];
        for (int bin = 0; bin < logs.Length; bin++)
        {
            double lowPass = 1 + Math.Pow(bin / topBin, 2 * LowPassOrder);
            logs[bin] = -Math.Log(power[Math.Clamp(bin, cornerBin, power.Length - 1)] * band.SnrRateHz * lowPass) / 2;
        }

        double floor = logs.Max() + (Math.Log(DeepestGain) / 2);
        for (int bin = 0; bin < logGain.Length; bin++)
        {
            double level = double.Lerp(logs[bin / Finer], logs[(bin / Finer) + 1], (double)(bin % Finer) / Finer);
            logGain[bin] = Math.Max(level, floor);
        }
    }

    /// <summary>From the log of a gain to its taps, by folding the cepstrum on to positive times.</summary>
    private static void ToMinimumPhase(RealFourierTransform transform, double[] work)
    {
        int half = (work.Length - 2) / 2;
        Span<double> cepstrum = transform.Inverse(MemoryMarshal.Cast<double, Complex>(work.AsSpan()));
        TensorPrimitives.Multiply(cepstrum[1..half], 2, cepstrum[1..half]);
        work.AsSpan(half + 1).Clear();

        Span<Complex> spectrum = transform.Forward(work);
        foreach (ref Complex bin in spectrum)
        {
            bin = Complex.Exp(bin);
        }

        transform.Inverse(spectrum);
    }

    /// <summary>Fades between two shares of the length.</summary>
    private static void FadeOut(Span<double> taps, double from, double to)
    {
        for (int i = (int)(from * taps.Length); i < taps.Length; i++)
        {
            double share = Math.Clamp((((double)i / taps.Length) - from) / (to - from), 0, 1);
            taps[i] *= (1 + Math.Cos(Math.PI * share)) / 2;
        }
    }

    /// <summary>
    /// One second-order section of Butterworth's high-pass filter. It is run over the taps, since a filter of a filter is one.
    /// </summary>
    private static void HighPass(Span<double> taps, double cornerPerSample, int section)
    {
        double warped = Math.Tan(Math.PI * cornerPerSample);
        double damping = 2 * Math.Sin(Math.PI * ((2 * section) + 1) / (2 * HighPassOrder));
        double scale = 1 / (1 + (damping * warped) + (warped * warped));
        double lastWeight = 2 * ((warped * warped) - 1) * scale;
        double olderWeight = (1 - (damping * warped) + (warped * warped)) * scale;
        (double last, double older) = (0, 0);
        foreach (ref double tap in taps)
        {
            double state = tap - (lastWeight * last) - (olderWeight * older);
            tap = scale * (state - (2 * last) + older);
            (last, older) = (state, last);
        }
    }
}
