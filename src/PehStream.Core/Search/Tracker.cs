using System.Runtime.CompilerServices;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;

namespace PehStream.Core.Search;

/// <summary>
/// Takes one detector's searched channels in order, and numbers and counts what they hold.
/// </summary>
internal sealed class Tracker(Settings settings, DetectorSettings detector, Checkpoint start)
{
    private readonly TriggerTracker _triggers = new(settings, detector, start);
    private Tally _total = start.Total;
    private Tally _settled = start.Settled;

    /// <summary>The tally at the start of the next batch.</summary>
    private Tally _position = start.Settled;
    private ulong? _fingerprint = start.Fingerprint;
    private Waveform? _pendingWaveform;

    /// <summary>How many injections come before the next batch.</summary>
    public long EarlierInjections => _position.Injections;

    public Findings Track(DetectorChannel channel) => Track(channel, new InjectionIndex(channel, EarlierInjections));

    public Findings Track(DetectorChannel channel, IInjectionIndex injections)
    {
        List<Trigger> triggers = [];
        Waveform? waveform = TrackTriggers(channel, injections, triggers);

        // An extended run passes over its old last slices again, and must not list their contents twice.
        SampleRange range = channel.Batch.Range;
        SampleRange unlisted = range with { Start = Math.Max(_total.Sample, range.Start) };

        TakeFingerprint(channel);
        Advance(channel, injections);
        Checkpoint checkpoint = _triggers.State with { Total = _total, Settled = _settled, Fingerprint = _fingerprint };
        return new Findings(checkpoint, triggers, injections.RowsIn(unlisted, settings), Segments(channel, unlisted))
        {
            Waveform = waveform,
            RangesMpc = channel.StrainToSearch is null ? [] : [channel.RangeMpc],
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int SlicesBefore(List<SlicePart> parts, long sample)
    {
        int slices = 0;
        long previousStart = -1;
        foreach (SlicePart part in parts)
        {
            if (part.SliceStart != previousStart && part.SliceStart < sample)
            {
                slices++;
            }

            previousStart = part.SliceStart;
        }

        return slices;
    }

    private static Waveform SamplesAround(DetectorChannel channel, long peak)
    {
        SampleRange live = channel.LiveRanges.Find(range => range.Contains(peak));
        SampleRange around = live.Intersect(new SampleRange(peak - Batch.WaveformReach, peak + Batch.WaveformReach + 1));
        return new Waveform(around.Start, channel.Samples(around).ToArray());
    }

    /// <summary>Adds the triggers that this batch decides, and gives the waveform of the last of them.</summary>
    private Waveform? TrackTriggers(DetectorChannel channel, IInjectionIndex injections, List<Trigger> triggers)
    {
        Waveform? released = null;
        void ReleaseBefore(long nextWindowStart)
        {
            if (_triggers.ReleaseBefore(nextWindowStart) is { } trigger)
            {
                triggers.Add(trigger);
                released = _pendingWaveform;
            }
        }

        foreach (Candidate candidate in channel.Candidates)
        {
            ReleaseBefore(candidate.WindowStart);
            var window = new SampleRange(candidate.WindowStart, candidate.WindowStart + settings.Search.WindowSamples);
            if (_triggers.Offer(candidate with { InjectionId = injections.LoudestIn(window) }))
            {
                _pendingWaveform = SamplesAround(channel, candidate.PeakSample);
            }
        }

        Batch batch = channel.Batch;
        ReleaseBefore(batch.IsLast ? long.MaxValue : batch.Range.End - settings.Search.LeadSamples);
        return released;
    }

    private void TakeFingerprint(DetectorChannel channel)
    {
        if (channel.Batch is { Range: { Start: 0, Length: >= LiveData.FingerprintSamples }, IsGap: false })
        {
            _fingerprint = LiveData.Fingerprint(channel.Samples(new SampleRange(0, LiveData.FingerprintSamples)));
        }
    }

    private void Advance(DetectorChannel channel, IInjectionIndex injections)
    {
        Batch batch = channel.Batch;
        Tally end = TallyAt(channel, injections, batch.Range.End);

        // A slice is not settled if the end of the stream cut off some of its windows.
        long firstCutSlice = SampleClock.SliceStart(Math.Max(0, batch.StreamEnd - batch.TrailSamples));
        long settledEnd = Math.Min(batch.Range.End, firstCutSlice);
        if (settledEnd > batch.Range.Start)
        {
            _settled = settledEnd == end.Sample ? end : TallyAt(channel, injections, settledEnd);
        }

        _position = end;
        if (end.Sample >= _total.Sample)
        {
            _total = end;
        }
    }

    private Tally TallyAt(DetectorChannel channel, IInjectionIndex injections, long sample)
    {
        SampleRange counted = channel.Batch.Range with { End = sample };
        long liveSamples = 0;
        foreach (SampleRange live in channel.LiveRanges)
        {
            liveSamples += live.Intersect(counted).Length;
        }

        return new Tally(
            sample,
            _position.LiveSamples + liveSamples,
            _position.Slices + SlicesBefore(channel.Parts, sample),
            _position.SlicesPassed + SlicesBefore(channel.PassedParts, sample),
            injections.CountBefore(sample));
    }

    private List<Segment> Segments(DetectorChannel channel, SampleRange range)
    {
        List<Segment> segments = [];
        foreach (SampleRange live in channel.LiveRanges)
        {
            SampleRange part = live.Intersect(range);
            if (!part.IsEmpty)
            {
                segments.Add(new Segment(settings.ToGps(part.Start), settings.ToGps(part.End)));
            }
        }

        return segments;
    }
}
