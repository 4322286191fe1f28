using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;
using PehStream.Core.Search;
using PehStream.Core.Search.Window;

namespace PehStream.Tests.Core;

/// <summary>The tracker on silence with a few spikes. A window is four samples, and the first that holds a spike wins.</summary>
public sealed class TrackerTests
{
    private const int Slice = 2048;

    private static readonly Settings Search = Runs.SettingsOf("search.window=4");

    [Theory]
    [InlineData(1)]
    [InlineData(9)]
    public void The_totals_count_each_slice_and_live_sample_once(int batchSlices)
    {
        // Slice 1 is cut in two by a gap, slice 2 is all gap, and slice 3 passes the gate with no trigger.
        float[] samples = Spikes((4 * Slice) + 100, (Slice + 50, 20), ((3 * Slice) + 50, 4));
        Array.Fill(samples, float.NaN, Slice + 500, 10);
        Array.Fill(samples, float.NaN, 2 * Slice, Slice);
        Pulse[] pulses = [PulseAt(Slice + 50, 1), PulseAt((4 * Slice) + 1, 1)];

        Checkpoint end = Track(samples, batchSlices, pulses: pulses)[^1].Checkpoint;

        Assert.Equal(new Tally(samples.Length, (3 * Slice) + 90, Slices: 4, SlicesPassed: 2, Injections: 2), end.Total);
        Assert.Equal(new Tally(4 * Slice, (3 * Slice) - 10, Slices: 3, SlicesPassed: 2, Injections: 1), end.Settled);
        Assert.Equal((1, 1, 1), (end.Triggers, end.Matched, end.Records));
        Assert.Equal(LiveData.Fingerprint(samples.AsSpan(0, 16)), end.Fingerprint);
    }

    [Fact]
    public void A_slice_whose_last_windows_the_end_cuts_off_is_searched_again_but_listed_once()
    {
        float[] samples = Spikes(3 * Slice, (Slice + 50, 20));
        Pulse[] pulses = [PulseAt(Slice + 50, 1), PulseAt(2 * Slice, 1)];
        Checkpoint first = Track(samples[..(2 * Slice)], batchSlices: 9, pulses: pulses)[^1].Checkpoint;

        List<Findings> more = Track(samples, batchSlices: 1, start: first, pulses: pulses);

        Assert.Equal(Slice, first.Settled.Sample);
        Assert.Empty(more.SelectMany(found => found.Triggers));
        Assert.Equal([2], more.SelectMany(found => found.Injections).Select(each => each.Id));
        Assert.Equal([new Segment(4, 6)], more.SelectMany(found => found.Segments));
        Assert.Equal(Track(samples, batchSlices: 9, pulses: pulses)[^1].Checkpoint, more[^1].Checkpoint);
    }

    // The clusters reach 1024 samples.
    [Theory]
    [InlineData(1024, 30, new[] { 20, 30 })]
    [InlineData(1023, 30, new[] { 30 })]
    [InlineData(1023, 20, new[] { 20 })]
    [InlineData(1023, 10, new[] { 20 })]
    public void Candidates_are_one_event_only_if_closer_than_a_cluster_and_the_first_wins_a_tie(int gap, int second, int[] kept)
    {
        Settings clustered = Runs.SettingsOf("search.window=4", "search.cluster_seconds=1");

        List<Findings> found = Track(Spikes(3 * Slice, (1500, 20), (1500 + gap, second)), batchSlices: 1, clustered);

        List<Trigger> triggers = [.. found.SelectMany(each => each.Triggers)];
        Assert.Equal(kept, triggers.Select(trigger => (int)trigger.AmplitudeSigma));
        Assert.Equal(second > 20 ? 1500 + gap : 1500, Hit.Of(triggers[^1]).Peak);
        Assert.Equal(1500, found[0].Checkpoint.EarliestNextPeak(clustered.Search));
        Assert.Equal((2 * Slice) - 2, found[1].Checkpoint.EarliestNextPeak(clustered.Search));
    }

    [Theory]
    [InlineData(new[] { 96, 101 }, new[] { 9.0, 9 }, null)]
    [InlineData(new[] { 96, 97 }, new[] { 9.0, 1 }, 2L)]
    [InlineData(new[] { 98, 99, 100 }, new[] { 1.0, 3, 2 }, 2L)]
    [InlineData(new[] { 100, 101 }, new[] { 1.0, 9 }, 1L)]
    public void A_trigger_is_matched_to_the_loudest_pulse_that_peaks_in_its_window(int[] peaks, double[] heights, long? id)
    {
        Findings found = Track(Spikes(Slice, (100, 20)), batchSlices: 1, pulses: [.. peaks.Zip(heights, PulseAt)])[0];

        Assert.Equal((97, id), (Hit.Of(found.Triggers[0]).WindowStart, found.Triggers[0].InjectionId));
        Assert.Equal(id is null ? 0 : 1, found.Checkpoint.Matched);
    }

    [Fact]
    public void The_waveform_on_show_is_that_of_the_newest_trigger_and_not_of_a_later_candidate()
    {
        // The second spike is too near the end of its batch to be released with it.
        List<Findings> found = Track(Spikes(6 * Slice, (500, 20), ((2 * Slice) - 1, 30)), batchSlices: 2);

        Assert.Equal([436, (2 * Slice) - 65, null], found.Select(each => each.Waveform?.FirstSample));
        Assert.Equal(Spikes(129, (64, 20)), found[0].Waveform!.SamplesSigma);
        Assert.Equal(30, found[1].Waveform!.SamplesSigma[64]);
    }

    private static Pulse PulseAt(int sample, double height) => new(sample, 0.5, "bbh", height, HalfWidthSamples: 1, Origin: null);

    private static float[] Spikes(int length, params (int Sample, int Sigma)[] spikes)
    {
        float[] samples = new float[length];
        Array.ForEach(spikes, spike => samples[spike.Sample] = spike.Sigma);
        return samples;
    }

    private static List<Findings> Track(
        float[] samples, int batchSlices, Settings? settings = null, Checkpoint? start = null, Pulse[]? pulses = null)
    {
        (settings, start) = (settings ?? Search, start ?? new Checkpoint());
        var search = new WindowSearch(settings.Search);
        var tracker = new Tracker(settings, settings.Detector, start);
        var batch = new Batch(batchSlices, search.Margins);
        DetectorChannel channel = batch.Channels[0];
        List<Findings> found = [];
        for (long position = start.Settled.Sample; position < samples.Length; position = batch.Range.End)
        {
            batch.Reset(position, batchSlices, samples.Length);
            samples.AsSpan((int)batch.Covered.Start, (int)batch.Covered.Length).CopyTo(channel.Samples(batch.Covered));
            channel.Pulses.AddRange((pulses ?? []).Where(pulse => batch.Covered.Contains(pulse.Sample)));
            LiveData.Find(channel);
            search.Slice(channel);
            search.Gate(channel);
            search.Filter(channel);
            found.Add(tracker.Track(channel));
        }

        return found;
    }
}
