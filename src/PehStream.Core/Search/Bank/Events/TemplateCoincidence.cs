using PehStream.Core.Search.Bank.Ranking;

namespace PehStream.Core.Search.Bank.Events;

/// <summary>Peaks of one template that fall together in some slide.</summary>
/// <param name="Rank">That of these peaks alone.</param>
/// <param name="Seconds">The time of the first peak. In a slide, it is that of the peak which was not moved.</param>
/// <param name="Newest">The peak of the pair that came last.</param>
/// <param name="Partner">The other.</param>
/// <param name="Further">Those of other detectors that fit the pair.</param>
internal readonly record struct TemplateCoincidence(
    double Rank, double Seconds, DetectorPeak Newest, DetectorPeak Partner, DetectorPeak[] Further)
{
    public DetectorPeak[] Members => [.. new[] { Newest, Partner }.Concat(Further).OrderBy(peak => peak.Detector)];

    /// <summary>The sum of the squares of the re-weighted SNRs, which is highest for the template that fits best.</summary>
    public double Fit => Further.Aggregate(FitOf(Newest) + FitOf(Partner), (sum, each) => sum + FitOf(each));

    public double LoudestSnr =>
        Further.Aggregate(Math.Max(Newest.Peak.Snr, Partner.Peak.Snr), (snr, each) => Math.Max(snr, each.Peak.Snr));

    private static double FitOf(in DetectorPeak member) => member.Peak.ReweightedSnr * member.Peak.ReweightedSnr;
}
