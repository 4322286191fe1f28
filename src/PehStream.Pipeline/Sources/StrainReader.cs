using PehStream.Core.Batches;
using PehStream.Core.Search.Bank;
using PehStream.Formats.Strain;

namespace PehStream.Pipeline.Sources;

/// <summary>A sliding window of one detector's files, at the working rate. It reads each second of them once.</summary>
internal sealed class StrainReader
{
    private const int ChunkSeconds = StrainConditioner.ChunkSeconds;

    private readonly StrainTimeline _timeline;
    private readonly StrainConditioner _conditioner;
    private readonly double[] _raw;
    private long? _nextRawSecond;

    public StrainReader(StrainTimeline timeline, int capacitySeconds)
    {
        _timeline = timeline;
        _conditioner = new StrainConditioner(timeline.RateHz);
        _raw = new double[_conditioner.RawSamples];
        Window = new StrainBuffer(_conditioner.RateHz, capacitySeconds + ChunkSeconds);
    }

    /// <summary>It must start on a chunk, and may end up to a chunk later than was asked for.</summary>
    public StrainBuffer Window { get; }

    public void ReadUntil(long endSecond)
    {
        while (Window.EndSecond < endSecond)
        {
            ReadRawChunk(Window.EndSecond);
            Window.Append(_conditioner.Condition(_raw));
        }
    }

    private void ReadRawChunk(long second)
    {
        // The margins of successive chunks overlap, and text cannot be read backwards cheaply.
        int keptSamples = second == _nextRawSecond ? 2 * _conditioner.MarginSamples : 0;
        _raw.AsSpan(^keptSamples).CopyTo(_raw);
        long firstSample = (second * _timeline.RateHz) - _conditioner.MarginSamples;
        _timeline.Read(firstSample + keptSamples, _raw.AsSpan(keptSamples));
        _nextRawSecond = second + ChunkSeconds;
    }
}
