using PehStream.Core.Configuration;
using PehStream.Core.Search.Bank.Transform;
using PehStream.Core.Sky.Binaries;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Bank.Templates;

/// <summary>
/// A waveform whose amplitude and phase vary smoothly with frequency. It keeps them at a hundred knots, so a bank fits in the
/// cache, and its spectrum is quicker to work out again than to fetch from memory.
/// </summary>
internal sealed class SmoothTemplate : Template
{
    /// <summary>
    /// A binary's spectrum is this many times its strain face on at 1 Mpc, whose square would underflow a float.
    /// </summary>
    public const double AmplitudeScale = 1e21;

    /// <summary>
    /// From one knot to the next. A cubic then follows the phase of two neutron stars to a hundredth of a radian.
    /// </summary>
    private const double KnotRatio = 1.035;

    /// <summary>Even the longest waveform keeps this much of the top of the band.</summary>
    private const double HighestStartShare = 0.8;

    private readonly Knot[] _knots;

    private SmoothTemplate(double startHz, double endHz, Func<double, Knot> knotAt)
    {
        int steps = Math.Max(2, (int)Math.Ceiling(Math.Log(endHz / startHz) / Math.Log(KnotRatio)));
        _knots = [.. Enumerable.Range(-1, steps + 2)
            .Select(step => knotAt(startHz * Math.Pow(endHz / startHz, (double)step / steps)))];

        // A sudden edge in frequency would ring for seconds, so the ends fade over one step.
        _knots[0] = _knots[0] with { Amplitude = 0 };
        _knots[^1] = _knots[^1] with { Amplitude = 0 };
        StartHz = startHz;
        LeadSeconds = Math.Max(0, -_knots[0].Seconds);
    }

    /// <summary>IMRPhenomD, with time zero where its amplitude peaks.</summary>
    public static SmoothTemplate Of(Binary binary, SearchBand band)
    {
        var waveform = new PhenomD(binary);
        double endHz = Math.Min(band.HighHz, waveform.CutHz);
        if (endHz < KnotRatio * band.LowHz)
        {
            throw new InputException(
                $"A template of {binary.Mass1Solar:G4} and {binary.Mass2Solar:G4} suns ends at {endHz:G3} Hz, "
                + $"and is to start at {band.LowHz} Hz. Give lighter masses, or lower search.low_hz or its f_lower.");
        }

        double peakSeconds = WaveformPeak.SecondsOf(waveform, binary.MassSeconds);
        double startHz = band.LowHz;
        while (-waveform.SecondsAt(startHz / KnotRatio) > StrainLimits.MaxTemplateSeconds && startHz < HighestStartShare * endHz)
        {
            startHz *= 1.01;
        }

        Knot KnotAt(double hz) => new(
            hz,
            Turns: (waveform.PhaseRadiansAt(hz) / Math.Tau) - (hz * peakSeconds),
            Seconds: (float)(waveform.SecondsAt(hz) - peakSeconds),
            Amplitude: (float)(waveform.AmplitudeAt(hz) * AmplitudeScale));

        return new SmoothTemplate(startHz, endHz, KnotAt) { Binary = binary.HeavierFirst(), IsShortened = startHz > band.LowHz };
    }

    /// <summary>Whether a binary merges high enough in a band to have a template.</summary>
    public static bool Reaches(Binary binary, SearchBand band) => new PhenomD(binary).CutHz >= KnotRatio * band.LowHz;

    /// <summary>A sine wave under a Gaussian, which is the shape of most short glitches.</summary>
    public static SmoothTemplate SineGaussian(double centreHz, double quality, SearchBand band)
    {
        Knot KnotAt(double hz) => new(hz, 0, 0, (float)Math.Exp(-Math.Min(30, Math.Pow(quality * ((hz / centreHz) - 1), 2) / 2)));
        return new SmoothTemplate(band.LowHz, band.HighHz, KnotAt);
    }

    public override double HzAt(double secondsBefore)
    {
        if (secondsBefore >= LeadSeconds)
        {
            return 0;
        }

        int next = Array.FindIndex(_knots, knot => -knot.Seconds <= secondsBefore);
        if (next < 0)
        {
            return _knots[^1].Hz;
        }

        (Knot low, Knot high) = (_knots[next - 1], _knots[next]);
        return double.Lerp(low.Hz, high.Hz, (-secondsBefore - low.Seconds) / (high.Seconds - low.Seconds));
    }

    public override void Render(int blockSeconds, ComplexSeries conjugate, VectorWidth width)
    {
        switch (width)
        {
            case VectorWidth.Bits512:
                KnotKernel<Lanes512>.Render(_knots, blockSeconds, conjugate);
                break;
            case VectorWidth.Bits256:
                KnotKernel<Lanes256>.Render(_knots, blockSeconds, conjugate);
                break;
            default:
                KnotKernel<Lanes128>.Render(_knots, blockSeconds, conjugate);
                break;
        }
    }
}
