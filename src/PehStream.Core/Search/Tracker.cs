using System.Runtime.InteropServices;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;
using PehStream.Core.Sky;

namespace PehStream.Core.Search;

/// <summary>The one stage with a memory. It takes searched batches in order and numbers what they hold.</summary>
internal sealed class Tracker(Settings settings, Checkpoint start)
{
    private readonly TriggerTracker _triggers = new(settings, start);
    private Tally _total = start.Total;
    private Tally _settled = start.Settled;
    private Tally _position = start.Settled;
    private ulong? _fingerprint = start.Fingerprint;
    private Waveform? _pendingWaveform;

    public Findings Track(Batch batch)
    {
        long firstPulseId = _position.Injections + 1 - PulsesBefore(batch, batch.Range.Start);
        List<Trigger> triggers = [];
        Waveform? waveform = TrackTriggers(batch, firstPulseId, triggers);

        // An extended run passes over its old last slices again, and must not list their contents twice.
        var unlisted = new SampleRange(Math.Max(_total.Sample, batch.Range.Start), batch.Range.End);
        Advance(batch);
        Checkpoint checkpoint = _triggers.State with { Total = _total, Settled = _settled, Fingerprint = _fingerprint };
        return new Findings(checkpoint, triggers, Injections(batch, unlisted, firstPulseId), Segments(batch, unlisted))
        {
            Waveform = waveform,
        };
    }

    private static int PulsesBefore(Batch batch, long sample) =>
        ~CollectionsMarshal.AsSpan(batch.Pulses).BinarySearch(new JustBefore(sample));

    private static int SlicesBefore(List<SlicePart> parts, long sample)
    {
        int slices = 0;
        long previous = -1;
        foreach (SlicePart part in parts)
        {
            slices += part.SliceStart != previous && part.SliceStart < sample ? 1 : 0;
            previous = part.SliceStart;
        }

        return slices;
    }

    private static Waveform Snapshot(Batch batch, long peak)
    {
        SampleRange live = batch.LiveRanges.Find(range => range.Contains(peak));
        SampleRange around = live.Intersect(new SampleRange(peak - Batch.WaveformReach, peak + Batch.WaveformReach + 1));
        return new Waveform(around.Start, batch.Samples(around).ToArray());
    }

    private Waveform? TrackTriggers(Batch batch, long firstPulseId, List<Trigger> triggers)
    {
        Waveform? released = null;
        void ReleaseBefore(long nextWindowStart)
        {
            int before = triggers.Count;
            _triggers.ReleaseBefore(nextWindowStart, triggers);
            released = triggers.Count > before ? _pendingWaveform : released;
        }

        foreach (Candidate candidate in batch.Candidates)
        {
            ReleaseBefore(candidate.WindowStart);
            if (_triggers.Offer(candidate with { InjectionId = firstPulseId + LoudestPulseIn(batch, candidate) }, triggers))
            {
                _pendingWaveform = Snapshot(batch, candidate.PeakSample);
            }
        }

        ReleaseBefore(batch.IsLast ? long.MaxValue : batch.Range.End - settings.Search.LeadSamples);
        return released;
    }

    private int? LoudestPulseIn(Batch batch, Candidate candidate)
    {
        int? loudest = null;
        int end = PulsesBefore(batch, candidate.WindowStart + settings.Search.WindowSamples);
        for (int i = PulsesBefore(batch, candidate.WindowStart); i < end; i++)
        {
            if (loudest is not { } best || batch.Pulses[i].AmplitudeSigma > batch.Pulses[best].AmplitudeSigma)
            {
                loudest = i;
            }
        }

        return loudest;
    }

    private void Advance(Batch batch)
    {
        if (batch.Range is { Start: 0, Length: >= LiveData.FingerprintSamples } && !batch.IsGap)
        {
            _fingerprint = LiveData.Fingerprint(batch.Samples(new SampleRange(0, LiveData.FingerprintSamples)));
        }

        long settledEnd = Math.Min(batch.Range.End, SampleClock.SliceStart(Math.Max(0, batch.StreamEnd - batch.TrailSamples)));
        Tally end = TallyAt(batch, batch.Range.End);
        if (settledEnd > batch.Range.Start)
        {
            _settled = settledEnd == end.Sample ? end : TallyAt(batch, settledEnd);
        }

        _position = end;
        _total = end.Sample >= _total.Sample ? end : _total;
    }

    private Tally TallyAt(Batch batch, long sample)
    {
        long liveSamples = 0;
        foreach (SampleRange live in batch.LiveRanges)
        {
            liveSamples += live.Intersect(batch.Range with { End = sample }).Length;
        }

        return new Tally(
            sample,
            _position.LiveSamples + liveSamples,
            _position.Slices + SlicesBefore(batch.Parts, sample),
            _position.SlicesPassed + SlicesBefore(batch.PassedParts, sample),
            _position.Injections + PulsesBefore(batch, sample) - PulsesBefore(batch, batch.Range.Start));
    }

    private Injection[] Injections(Batch batch, SampleRange range, long firstPulseId)
    {
        int first = PulsesBefore(batch, range.Start);
        var injections = new Injection[Math.Max(0, PulsesBefore(batch, range.End) - first)];
        for (int i = 0; i < injections.Length; i++)
        {
            Pulse pulse = batch.Pulses[first + i];
            injections[i] = new Injection(
                firstPulseId + first + i,
                settings.ToGps(pulse.Sample + pulse.Fraction),
                pulse.Population,
                pulse.Origin?.Redshift,
                pulse.Origin?.LuminosityDistanceMpc,
                pulse.Origin?.Antenna,
                pulse.AmplitudeSigma,
                pulse.AmplitudeSigma * GaussianPulse.SnrPerAmplitude(pulse.HalfWidthSamples));
        }

        return injections;
    }

    private List<Segment> Segments(Batch batch, SampleRange range)
    {
        List<Segment> segments = [];
        foreach (SampleRange live in batch.LiveRanges)
        {
            if (live.Intersect(range) is { IsEmpty: false } part)
            {
                segments.Add(new Segment(settings.ToGps(part.Start), settings.ToGps(part.End)));
            }
        }

        return segments;
    }

    /// <summary>A search key that equals no pulse, so that a binary search gives the count of pulses before it.</summary>
    private readonly struct JustBefore(long sample) : IComparable<Pulse>
    {
        public int CompareTo(Pulse other) => sample <= other.Sample ? -1 : 1;
    }
}
