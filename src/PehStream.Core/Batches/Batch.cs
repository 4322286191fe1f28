using PehStream.Core.Results;
using PehStream.Core.Sky;

namespace PehStream.Core.Batches;

/// <summary>
/// The message of the stream: a span of time, with a channel for each detector. It has margins on both sides, so batches can
/// be worked on in any order. It is reused for one span after another.
/// </summary>
internal sealed class Batch
{
    /// <summary>The samples kept on each side of a trigger's peak for display, where the batch has them.</summary>
    public const int WaveformReach = 64;

    public Batch(int capacitySlices, Margins margins, int detectors = 1)
    {
        CapacitySlices = capacitySlices;
        LeadSamples = Math.Max(margins.LeadSamples, WaveformReach);
        TrailSamples = margins.TrailSamples;
        Channels = [.. Enumerable.Range(0, detectors).Select(_ => new DetectorChannel(this))];
    }

    public int CapacitySlices { get; }

    public int LeadSamples { get; }

    public int TrailSamples { get; }

    /// <summary>One for each detector, in the order of the settings.</summary>
    public DetectorChannel[] Channels { get; }

    /// <summary>The emulated mergers that reach into <see cref="Covered"/>, in order. All detectors share them.</summary>
    public List<Merger> Mergers { get; } = [];

    /// <summary>In strain, the mergers and glitches to which a trigger of this batch could be put down, in order.</summary>
    public List<ListedInjection> Listed { get; } = [];

    /// <summary>The injections in <see cref="Range"/> that measure a bank's sensitivity and that it found, in order.</summary>
    public List<FoundInjection> FoundInjections { get; } = [];

    /// <summary>The samples that this batch answers for. It starts on a slice.</summary>
    public SampleRange Range { get; private set; }

    /// <summary><see cref="Range"/> with its margins, as far as the stream has them.</summary>
    public SampleRange Covered { get; private set; }

    /// <summary>The end of the stream, or <see cref="long.MaxValue"/> while none is known.</summary>
    public long StreamEnd { get; private set; }

    public bool IsLast => Range.End == StreamEnd;

    /// <summary>True for a stretch known to hold no data, which may be longer than the capacity.</summary>
    public bool IsGap { get; private set; }

    /// <summary>Points the batch at a new stretch. Samples already written for the same start stay in place.</summary>
    public void Reset(long start, long slices, long streamEnd, bool isGap = false)
    {
        Range = new SampleRange(start, Math.Min(streamEnd, start + (slices * SampleClock.SliceSamples)));
        Covered = new SampleRange(Math.Max(0, start - LeadSamples), Math.Min(streamEnd, Range.End + TrailSamples));
        StreamEnd = streamEnd;
        IsGap = isGap;
        Mergers.Clear();
        Listed.Clear();
        FoundInjections.Clear();
        foreach (DetectorChannel channel in Channels)
        {
            channel.Clear();
        }
    }
}
