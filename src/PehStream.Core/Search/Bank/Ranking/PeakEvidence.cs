using System.Runtime.InteropServices;
using PehStream.Core.Search.Bank.Filtering;

namespace PehStream.Core.Search.Bank.Ranking;

/// <summary>Weighs each peak of one detector: how much more often mergers give it than that detector's noise does.</summary>
internal static class PeakEvidence
{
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
    /// <param name="counts">How noisy each template is.</param>
    public static void Weigh(FilterOutput found, SnrPeak[] glitches, PeakCounts counts)
    {
        (int template, double logRate) = (-1, 0);
        foreach (ref SnrPeak peak in CollectionsMarshal.AsSpan(found.Peaks))
        {
            if (peak.Template != template)
            {
                template = peak.Template;
                logRate = counts.LogNoiseRate(template, found.Noise[template].BandwidthHz);
            }

            peak = peak with { Evidence = (float)(LogLikelihood(peak, glitches) - logRate) };
        }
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
