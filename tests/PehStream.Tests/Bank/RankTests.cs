using PehStream.Core.Configuration;
using PehStream.Core.Search.Bank.Filtering;
using PehStream.Core.Search.Bank.Ranking;
using PehStream.Core.Search.Bank.Templates;

namespace PehStream.Tests.Bank;

public sealed class RankTests
{
    private static readonly RankRule Rule = new(
        ["H1", "L1"],
        TemplateBank.Of(
            [new(new Binary(30, 30), Prior: 0.9f), new(new Binary(10, 10), Prior: 0.1f)], new BankSettings().Band));

    /// <summary>The two LIGO detectors are nearly a quarter turn apart, so a merger's phases in them are opposite.</summary>
    [Fact]
    public void Arrivals_that_a_merger_is_likely_to_make_rank_highest()
    {
        double likely = Rank();

        Assert.InRange(likely - Rank(radians: 0), 3, 12);
        Assert.InRange(likely - Rank(laterSeconds: 0.0119), 2, 12);
        Assert.InRange(likely - Rank(snr: 20), 3, 12);
        Assert.InRange(likely - Rank(laterSeconds: 0.005), -1, 1);
    }

    [Fact]
    public void A_detector_that_hears_further_is_expected_to_be_louder() =>
        Assert.Equal(Rank() - (1.5 * Math.Log(3)), Rank(snr: 18, logSigma: Math.Log(3)), 1e-4);

    [Fact]
    public void A_template_ranks_by_its_prior() => Assert.Equal(Math.Log(9), Rank() - Rank(template: 1), 1e-4);

    [Fact]
    public void One_loud_detector_cannot_make_up_for_a_faint_one() =>
        Assert.InRange(Rank(evidence: 1000) - Rank(evidence: 20), 1, 7);

    [Fact]
    public void A_template_that_peaks_too_often_loses_evidence()
    {
        var found = new FilterOutput(templates: 2);
        Array.Fill(found.Noise, new TemplateNoise(0, BandwidthHz: 50));
        IEnumerable<SnrPeak> Peaks(int template, int count) =>
            Enumerable.Range(0, count).Select(i => new SnrPeak(i, template, 4.5f, 0, float.NaN, 0));
        found.Peaks.AddRange([.. Peaks(0, count: 43), .. Peaks(1, count: 2230)]);

        PeakEvidence.Weigh(found, glitches: [], PeakCounts.Of(found, liveSeconds: 256));

        Assert.Equal(Math.Log(10), found.Peaks[0].Evidence - found.Peaks[^1].Evidence, 0.01);
    }

    private static double Rank(
        double laterSeconds =
            0, double radians = Math.PI, double snr = 6, double logSigma = 0, int template = 0, float evidence = 5) =>
        Rule.OfPair(
            new DetectorPeak(0, new SnrPeak(0, template, 6, 0, 1, 0, Evidence: 5)),
            new DetectorPeak(1, new SnrPeak(laterSeconds, template, (float)snr, (float)radians, 1, (float)logSigma, evidence)),
            laterSeconds);
}
