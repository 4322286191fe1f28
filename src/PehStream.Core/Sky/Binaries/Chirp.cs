using PehStream.Core.Configuration;

namespace PehStream.Core.Sky.Binaries;

/// <summary>
/// The part of a waveform that goes into strain: faded at both ends of its band, and of finite length.
/// </summary>
internal sealed class Chirp
{
    /// <summary>The fade starts here, so that the waveform is whole from 10 Hz.</summary>
    public const double LowestHz = 8;

    /// <summary>With its usual trail, the longest waveform then just fits a transform of 128 s.</summary>
    public const int LongestLeadSeconds = 125;

    /// <summary>It is usually two seconds, but at mass ratios of hundreds the model merges long after its time zero.</summary>
    public const int LongestTrailSeconds = 125;

    /// <summary>Room at each end for the ringing of the fades in frequency.</summary>
    public const double PadSeconds = 2;

    private const double FadeInHz = 2;
    private const double FadeOutShare = 1.0 / 32;
    private const double RingdownDecays = 12;

    public Chirp(Binary binary, int rateHz)
    {
        Waveform = new PhenomD(binary);
        StartHz = StartOf(Waveform);
        EndHz = Math.Min(Waveform.CutHz, rateHz / 2.0);

        (double firstSeconds, double lastSeconds) = Extent();
        LeadSeconds = Math.Min(LongestLeadSeconds, PadSeconds - firstSeconds);
        TrailSeconds = Math.Min(LongestTrailSeconds, PadSeconds + lastSeconds + (RingdownDecays * Waveform.DecaySeconds));
    }

    public PhenomD Waveform { get; }

    public double StartHz { get; }

    public double EndHz { get; }

    /// <summary>The heaviest pairs merge below the band.</summary>
    public bool IsSilent => EndHz <= StartHz;

    /// <summary>How long before the merger it begins.</summary>
    public double LeadSeconds { get; }

    /// <summary>How long after the merger it ends.</summary>
    public double TrailSeconds { get; }

    /// <summary>In strain per hertz, face on at 1 Mpc.</summary>
    public double AmplitudeAt(double hz)
    {
        double fade = Fade.At(hz, StartHz, StartHz + FadeInHz) * Fade.At(hz, EndHz, EndHz * (1 - FadeOutShare));
        return fade > 0 ? fade * Waveform.AmplitudeAt(hz) : 0;
    }

    /// <summary>A light pair spends many minutes near 10 Hz, where it gains next to no SNR, so it starts higher.</summary>
    private static double StartOf(PhenomD waveform)
    {
        const double LongestSeconds = LongestLeadSeconds - PadSeconds;
        double hz = LowestHz;
        while (hz < waveform.CutHz && -waveform.SecondsAt(hz) > LongestSeconds)
        {
            // The time left falls about as f^(-8/3). Aiming a second short ends the loop in a step or two.
            hz *= Math.Pow(-waveform.SecondsAt(hz) / (LongestSeconds - 1), 3.0 / 8);
        }

        return hz;
    }

    /// <summary>
    /// Far from where the model was fitted, the lowest frequency need not come first, so all are tried.
    /// </summary>
    private (double FirstSeconds, double LastSeconds) Extent()
    {
        const double Step = 1.25;
        double firstSeconds = 0;
        double lastSeconds = 0;
        for (double hz = StartHz; hz < EndHz; hz *= Step)
        {
            double seconds = Waveform.SecondsAt(hz);
            firstSeconds = Math.Min(firstSeconds, seconds);
            lastSeconds = Math.Max(lastSeconds, seconds);
        }

        return (firstSeconds, lastSeconds);
    }
}
