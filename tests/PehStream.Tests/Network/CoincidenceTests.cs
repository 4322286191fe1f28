using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Randomness;
using PehStream.Core.Results;
using PehStream.Core.Search.Coincidence;

namespace PehStream.Tests.Network;

public sealed class CoincidenceTests
{
    private const int H1 = 0;
    private const int L1 = 1;
    private const int V1 = 2;
    private const long Hour = 3600 * SampleClock.RateHz;

    private static readonly Settings Two = Networks.SettingsOf();
    private static readonly Settings Three = Networks.SettingsOf("network.detectors=H1,L1,V1");

    // Light takes 10.25 samples from H1 to L1, and 27.94 to V1. The timing error is 8.
    [Theory]
    [InlineData(L1, 18, 1)]
    [InlineData(L1, -18, 1)]
    [InlineData(L1, 19, 0)]
    [InlineData(V1, 35, 1)]
    [InlineData(V1, -36, 0)]
    [InlineData(H1, 5, 0)]
    public void Peaks_coincide_within_the_light_travel_time_and_the_timing_error(int other, int delay, int events) =>
        Assert.Equal(events, Decide(Three, new(1000, H1, 5), new(1000 + delay, other, 5)).Events.Count);

    [Fact]
    public void A_glitch_in_one_detector_gains_nothing_and_a_third_trigger_does()
    {
        IReadOnlyList<NetworkEvent> events = Decide(
            Three,
            [
                new(1000, H1, 5), new(1001, L1, 4.5),
                new(5000, H1, 1e9), new(5001, L1, 4.5),
                new(9002, H1, 12, 7), new(9000, L1, 4, 7), new(9020, V1, 3, 8),
            ]).Events;

        Assert.Equal([(4.5, true), (4.5, false), (5, true)], events.Select(each => (each.Rank, each.IsRecord)));
        NetworkEvent triple = events[2];
        Assert.Equal(("H1,L1,V1", 13, 9000 / 1024.0, 7), (triple.Ifos, triple.Snr, triple.TimeGps, triple.InjectionId));
    }

    [Fact]
    public void Of_events_within_a_window_the_best_stands()
    {
        // H1 and V1 are too far apart for one event, and each coincides with L1.
        NetworkEvent best = Assert.Single(Decide(Three, new(1000, H1, 5), new(1015, L1, 9), new(1045, V1, 6)).Events);

        Assert.Equal(("L1,V1", 6), (best.Ifos, best.Rank));
    }

    [Fact]
    public void The_slides_count_what_shifting_the_triggers_one_slide_at_a_time_does()
    {
        const long End = Hour / 6;
        const int Step = 128;
        Peak[] peaks = [.. RandomPeaks(Two, End, hz: 0.1)];
        SlideCounts slides = DecideUntil(End, Two, peaks).Background.Of(new DetectorSet(0b11));

        List<double> ranks = [];
        long slidSamples = 0;
        foreach (int shift in Enumerable.Range(-4000, 8001).Where(slide => slide != 0).Select(slide => slide * Step))
        {
            slidSamples += End - Math.Abs(shift);
            ranks.AddRange(
                from first in peaks.Where(peak => peak.Detector == H1)
                from second in peaks.Where(peak => Math.Abs(peak.Sample + shift - first.Sample) <= 18)
                where second.Detector == L1 && Math.Max(first.Sample, second.Sample) >= Math.Abs(shift)
                select Math.Min(first.Snr, second.Snr));
        }

        Assert.Equal(slidSamples, slides.SlidSamples);
        Assert.All([4, 5.12, 6.4], rank =>
            Assert.Equal((ranks.Count(each => each > rank) + 1) / slides.SlidSeconds, slides.FalseAlarms().HzAt(rank), 1e-12));
    }

    [Fact]
    public void A_confident_merger_is_taken_out_of_the_slides_so_that_it_lifts_no_background()
    {
        Peak[] mergers = [new(Hour, H1, 30), new(Hour, L1, 30), new(Hour + 2560, H1, 20), new(Hour + 2560, L1, 20)];

        NetworkFindings found = DecideUntil(2 * Hour, Two, mergers);

        Assert.Empty(found.Background.Of(new DetectorSet(0b11)).Events);
        Assert.All(found.Events, each => Assert.InRange(1 / each.FalseAlarmHz, 7000 * 3600, 8000 * 3600));
    }

    [Fact]
    public void Each_combination_of_live_detectors_has_honest_false_alarm_rates()
    {
        const long End = 48 * Hour;
        LiveSpan[] spans =
        [
            .. Enumerable.Range(0, 48).Select(hour =>
                new LiveSpan(new SampleRange(hour * Hour, (hour + 1) * Hour), new DetectorSet(hour % 2 == 0 ? 0b111 : 0b011))),
        ];
        IEnumerable<Peak> peaks =
            RandomPeaks(Three, End, hz: 0.25).Where(peak => spans[peak.Sample / Hour].Live.Contains(peak.Detector));

        IReadOnlyList<NetworkEvent> events = new EventTracker(Three).Decide(peaks, spans, End).Events;

        Assert.All(["H1,L1", "H1,L1,V1"], live => Assert.All([30, 150], expected =>
            Expect.Poisson(expected, events.Count(each => each.LiveIfos == live && each.FalseAlarmHz < expected / 86_400.0))));
    }

    [Fact]
    public void A_detector_that_is_down_for_days_stalls_nothing_and_fills_no_buffer()
    {
        var tracker = new EventTracker(Two);
        int mostRemembered = 0;
        for (int hour = 0; hour < 200; hour++)
        {
            var live = new DetectorSet(hour is > 50 and < 150 ? 0b01 : 0b11);
            var span = new LiveSpan(new SampleRange(hour * Hour, (hour + 1) * Hour), live);
            IEnumerable<Peak> peaks = RandomPeaks(Two, Hour, hz: 0.02, seed: hour)
                .Where(peak => span.Live.Contains(peak.Detector))
                .Select(peak => peak with { Sample = span.Range.Start + peak.Sample });

            Assert.Equal(span, Assert.Single(tracker.Decide(peaks, [span], span.Range.End).Spans));
            mostRemembered = Math.Max(mostRemembered, tracker.RememberedPeaks);
        }

        // The longest slide is 500 s, which holds 20 peaks on average.
        Assert.InRange(mostRemembered, 20, 45);
        Assert.Equal(101 * Hour, tracker.Background.Of(new DetectorSet(0b11)).LiveSamples);
    }

    private static NetworkFindings Decide(Settings settings, params Peak[] peaks) => DecideUntil(Hour, settings, peaks);

    private static NetworkFindings DecideUntil(long end, Settings settings, Peak[] peaks)
    {
        var allLive = new LiveSpan(new SampleRange(0, end), new DetectorSet((1 << settings.Network.Count) - 1));
        return new EventTracker(settings).Decide(peaks, [allLive], end);
    }

    /// <summary>Independent detectors, with at most one peak in a slice.</summary>
    private static IEnumerable<Peak> RandomPeaks(Settings settings, long end, double hz, int seed = 0)
    {
        var random = new SplitMix(SplitMix.Key((ulong)seed, "peaks"));
        for (long slice = 0; slice < end; slice += SampleClock.SliceSamples)
        {
            for (int detector = 0; detector < settings.Network.Count; detector++)
            {
                if (random.NextUniform() < 2 * hz)
                {
                    long sample = slice + (long)(SampleClock.SliceSamples * random.NextUniform());
                    yield return new Peak(sample, detector, 4.2 / Math.Sqrt(random.NextUniform()));
                }
            }
        }
    }
}
