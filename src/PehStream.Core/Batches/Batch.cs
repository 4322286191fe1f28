using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Sky;
using PehStream.Core.Vectors;

namespace PehStream.Core.Batches;

/// <summary>The part of one slice that lies in one stretch of live data. Most slices have just one part.</summary>
/// <param name="SliceStart">The first sample of the whole slice.</param>
/// <param name="Own">The slice's own live samples, which the gate sees.</param>
/// <param name="Reach">The samples under the windows that belong to this part.</param>
internal readonly record struct SlicePart(long SliceStart, SampleRange Own, SampleRange Reach);

/// <summary>
/// A reusable run of slices and what each stage has learnt about them. It carries a margin on both sides for the windows
/// that cross its edges, so that batches can be worked on in any order.
/// </summary>
internal sealed class Batch
{
    /// <summary>The samples kept on each side of a trigger's peak for display, where the batch has them.</summary>
    public const int WaveformReach = 64;

    private const int Margin = SampleClock.SliceSamples / 2;

    private readonly Memory<float> _buffer;

    public Batch(int capacitySlices, SearchSettings search)
    {
        float[] pinned = GC.AllocateArray<float>(
            (capacitySlices * SampleClock.SliceSamples) + (2 * Margin) + Scratch.Slack, pinned: true);
        _buffer = pinned.AsMemory(Scratch.Misalignment(pinned));
        CapacitySlices = capacitySlices;
        LeadSamples = Math.Max(search.LeadSamples, WaveformReach);
        TrailSamples = search.TrailSamples;
    }

    public int CapacitySlices { get; }

    public int LeadSamples { get; }

    public int TrailSamples { get; }

    /// <summary>The samples that this batch answers for. It starts on a slice.</summary>
    public SampleRange Range { get; private set; }

    /// <summary><see cref="Range"/> with its margins, as far as the stream has them.</summary>
    public SampleRange Covered { get; private set; }

    /// <summary>The end of the stream, or <see cref="long.MaxValue"/> while none is known.</summary>
    public long StreamEnd { get; private set; }

    public bool IsLast => Range.End == StreamEnd;

    /// <summary>True for a stretch known to hold no data, which may be longer than the buffer.</summary>
    public bool IsGap { get; private set; }

    /// <summary>The stretches of <see cref="Covered"/> that hold data, in order.</summary>
    public List<SampleRange> LiveRanges { get; } = [];

    public List<Merger> Mergers { get; } = [];

    /// <summary>Every pulse that touches <see cref="Covered"/>, in order.</summary>
    public List<Pulse> Pulses { get; } = [];

    public List<SlicePart> Parts { get; } = [];

    /// <summary>The parts of the slices that passed the gate.</summary>
    public List<SlicePart> PassedParts { get; } = [];

    public List<Candidate> Candidates { get; } = [];

    /// <summary>Points the batch at a new stretch. Samples already written for the same start stay in place.</summary>
    public void Reset(long start, long slices, long streamEnd, bool isGap = false)
    {
        Range = new SampleRange(start, Math.Min(streamEnd, start + (slices * SampleClock.SliceSamples)));
        Covered = new SampleRange(Math.Max(0, start - LeadSamples), Math.Min(streamEnd, Range.End + TrailSamples));
        StreamEnd = streamEnd;
        IsGap = isGap;
        LiveRanges.Clear();
        Mergers.Clear();
        Pulses.Clear();
        Parts.Clear();
        PassedParts.Clear();
        Candidates.Clear();
    }

    public Memory<float> Memory(SampleRange range) => _buffer.Slice(Offset(range), (int)range.Length);

    public Span<float> Samples(SampleRange range) => Memory(range).Span;

    private int Offset(SampleRange range) => (int)(range.Start - Range.Start) + Margin;
}
