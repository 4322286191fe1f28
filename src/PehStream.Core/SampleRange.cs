namespace PehStream.Core;

/// <summary>A half-open range of sample indices.</summary>
internal readonly record struct SampleRange(long Start, long End)
{
    public long Length => Math.Max(0, End - Start);

    public bool IsEmpty => End <= Start;

    public bool Contains(long sample) => sample >= Start && sample < End;

    public SampleRange Intersect(SampleRange other) => new(Math.Max(Start, other.Start), Math.Min(End, other.End));
}
