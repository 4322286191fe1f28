using System.Runtime.CompilerServices;
using PehStream.Core.Results;
using PehStream.Core.Vectors;

namespace PehStream.Core.Batches;

/// <summary>One detector's samples in a batch, and what each stage has learnt about them.</summary>
internal sealed class DetectorChannel
{
    private readonly float[] _buffer;

    /// <summary>Where the batch's own range starts in the buffer: past the margin, and on a cache line.</summary>
    private readonly int _rangeOffset;

    public DetectorChannel(Batch batch)
    {
        Batch = batch;
        int leadSamples = Scratch.WholeCacheLines(batch.LeadSamples);
        int samples = leadSamples + (batch.CapacitySlices * SampleClock.SliceSamples) + batch.TrailSamples;
        _buffer = GC.AllocateArray<float>(samples + Scratch.Slack, pinned: true);
        _rangeOffset = Scratch.Misalignment(_buffer) + leadSamples;
    }

    public Batch Batch { get; }

    /// <summary>The strain around the batch, for a search that makes the samples from it.</summary>
    public StrainBuffer? Strain { get; set; }

    /// <summary>The same, or null if the batch is known to hold nothing, so that the strain is an earlier batch's.</summary>
    public StrainBuffer? StrainToSearch => Batch.IsGap || Batch.Range.IsEmpty ? null : Strain;

    /// <summary>What a bank found in each chunk of strain that the batch has a part of, in order.</summary>
    public List<IChunk> Chunks { get; } = [];

    /// <summary>The detector's range at the end of the batch, if it was live then and its strain was searched.</summary>
    public double? RangeMpc =>
        Chunks is [.., var last] && LiveRanges is [.., var live] && live.End >= Batch.Range.End ? last.RangeMpc : null;

    /// <summary>The stretches of the batch and its margins that hold data, in order.</summary>
    public List<SampleRange> LiveRanges { get; } = [];

    /// <summary>Every emulated pulse that reaches into the batch or its margins, in order.</summary>
    public List<Pulse> Pulses { get; } = [];

    /// <summary>In a network, the pulse of each of the batch's mergers, whether or not the detector was in lock.</summary>
    public List<Pulse> Arrivals { get; } = [];

    public List<SlicePart> Parts { get; } = [];

    /// <summary>The parts of the slices that passed the gate.</summary>
    public List<SlicePart> PassedParts { get; } = [];

    /// <summary>What the search found, in order.</summary>
    public List<Candidate> Candidates { get; } = [];

    /// <summary>The samples of a range, in sigma.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<float> Samples(SampleRange range) => _buffer.AsSpan(IndexOf(range.Start), (int)range.Length);

    public Memory<float> Memory(SampleRange range) => _buffer.AsMemory(IndexOf(range.Start), (int)range.Length);

    /// <summary>Forgets what the stages learnt.</summary>
    public void Clear()
    {
        Chunks.Clear();
        LiveRanges.Clear();
        Pulses.Clear();
        Arrivals.Clear();
        Parts.Clear();
        PassedParts.Clear();
        Candidates.Clear();
    }

    private int IndexOf(long sample) => _rangeOffset + (int)(sample - Batch.Range.Start);
}
