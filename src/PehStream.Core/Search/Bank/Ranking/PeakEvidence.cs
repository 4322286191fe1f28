using System.Runtime.InteropServices;
using PehStream.Core.Search.Bank.Filtering;

namespace PehStream.Core.Search.Bank.Ranking;

/// <summary>Weighs each peak of one detector: how much more often mergers give it than that detector's noise does.</summary>
internal static class PeakEvidence
{
    /// <summary>The peaks above this SNR tell how noisy a template is.</summary>
    private const double CountedSnr = 4;

    /// <summary>A template's own count of peaks outweighs the rate of Gaussian noise once it is well above this.</summary>
    private const double TrustedCount = 200;

    /// <summary>
    /// The log of how much rarer a short glitch is than a peak of Gaussian noise. A peak that a glitch explains as well as its
    /// template does can have no more evidence than this.
    /// </summary>
    private const double LogGlitchRarity = 17;

    /// <summary>
    /// Only one merger in 25 has a higher reduced chi-squared. Counting any less against a peak would cost range.
    /// </summary>
    private const double UsualChisq = 1.5;

    /// <summary>Gaussian noise peaks at this SNR about as often as glitches come, so a glitch counts for no less.</summary>
    private const double GlitchLikeSnr = 4.5;

    /// <summary>A glitch that peaks this near a template's peak may be its cause.</summary>
    private const double GlitchReachSeconds = 0.1;

    /// <param name="found">The peaks of the bank. Their evidence is set.</param>
    /// <param name="glitches">The peaks of glitch shapes in the same span, in the order of time.</param>
    /// <param name="liveSeconds">The data in that span.</param>
    public static void Weigh(FilterOutput found, SnrPeak[] glitches, double liveSeconds)
    {
        Span<SnrPeak> rest = CollectionsMarshal.AsSpan(found.Peaks);
        while (!rest.IsEmpty)
        {
            int count = 1;
            while (count < rest.Length && rest[count].Template == rest[0].Template)
            {
                count++;
            }

            double logRate = LogNoiseRate(rest[..count], found.Noise[rest[0].Template].BandwidthHz, liveSeconds);
            foreach (ref SnrPeak peak in rest[..count])
            {
                peak = peak with { Evidence = (float)(LogLikelihood(peak, glitches) - logRate) };
            }

            rest = rest[count..];
        }
    }

    /// <summary>
    /// Gaussian noise peaks at sqrt(2 pi) bandwidth snr^2 exp(-snr^2 / 2) for each second and unit of SNR (Rice 1945). This is
    /// the
    /// part of that which differs between templates, for each radian, and raised for one that peaks more often than it should.
    /// </summary>
    private static double LogNoiseRate(ReadOnlySpan<SnrPeak> peaks, double bandwidthHz, double liveSeconds)
    {
        int counted = 0;
        foreach (SnrPeak peak in peaks)
        {
            counted += peak.Snr >= CountedSnr ? 1 : 0;
        }

        double rateHz = Math.Sqrt(Math.Tau) * bandwidthHz;
        double expected = liveSeconds * rateHz * CountedSnr * Math.Exp(-CountedSnr * CountedSnr / 2);
        return Math.Log(rateHz / Math.Tau * (counted + TrustedCount) / (expected + TrustedCount));
    }

    /// <summary>
    /// The power of the SNR is 2 from Rice's rate, and 2.5 from each detector's half of a uniform spread in volume.
    /// </summary>
    private static double LogLikelihood(in SnrPeak peak, SnrPeak[] glitches)
    {
        double snr = float.IsNaN(peak.Chisq) ? peak.Snr : TrustedSnr(peak, LoudestNear(peak.Seconds, glitches));
        return (snr * snr / 2) - (4.5 * Math.Log(Math.Max(snr, 3)));
    }

    /// <summary>The lower of what the chi-squared leaves of a peak's SNR, and what a glitch's shape leaves unexplained.</summary>
    private static double TrustedSnr(in SnrPeak peak, double glitchSnr)
    {
        double unexplained = (peak.Snr * peak.Snr) - (2 * LogSum.Of(0, (glitchSnr * glitchSnr / 2) - LogGlitchRarity));
        double reweighted = ChiSquared.Reweighted(peak.Snr, peak.Chisq / UsualChisq);
        return Math.Min(reweighted, Math.Sqrt(Math.Max(unexplained, GlitchLikeSnr * GlitchLikeSnr)));
    }

    private static double LoudestNear(double seconds, SnrPeak[] glitches)
    {
        double loudest = 0;
        int index = Sorted.CountLeading(glitches, seconds - GlitchReachSeconds, static (peak, first) => peak.Seconds < first);
        for (; index < glitches.Length && glitches[index].Seconds <= seconds + GlitchReachSeconds; index++)
        {
            loudest = Math.Max(loudest, glitches[index].Snr);
        }

        return loudest;
    }
}
