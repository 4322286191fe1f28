using System.Runtime.InteropServices;
using PehStream.Core.Search.Bank.Filtering;

namespace PehStream.Core.Search.Bank.Ranking;

/// <summary>How often each template peaked in some of one detector's data.</summary>
internal sealed class PeakCounts(int[] byTemplate, double liveSeconds)
{
    /// <summary>The peaks above this SNR tell how noisy a template is.</summary>
    private const double CountedSnr = 4;

    /// <summary>A template's own count of peaks outweighs the rate of Gaussian noise once it is well above this.</summary>
    private const double TrustedCount = 200;

    public static PeakCounts Of(FilterOutput found, double liveSeconds)
    {
        int[] byTemplate = new int[found.Noise.Length];
        foreach (ref SnrPeak peak in CollectionsMarshal.AsSpan(found.Peaks))
        {
            byTemplate[peak.Template] += peak.Snr >= CountedSnr ? 1 : 0;
        }

        return new PeakCounts(byTemplate, liveSeconds);
    }

    /// <summary>Those of some templates, which are numbered anew.</summary>
    public PeakCounts Only(int[] templates) => new(Array.ConvertAll(templates, index => byTemplate[index]), liveSeconds);

    /// <summary>
    /// Gaussian noise peaks at sqrt(2 pi) bandwidth snr^2 exp(-snr^2 / 2) for each second and unit of SNR (Rice 1945). This is
    /// the part of that which differs between templates, for each radian, and raised for one that peaks more than it should.
    /// </summary>
    public double LogNoiseRate(int template, double bandwidthHz)
    {
        double rateHz = Math.Sqrt(Math.Tau) * bandwidthHz;
        double expected = liveSeconds * rateHz * CountedSnr * Math.Exp(-CountedSnr * CountedSnr / 2);
        return Math.Log(rateHz / Math.Tau * (byTemplate[template] + TrustedCount) / (expected + TrustedCount));
    }
}
