using PehStream.Core.Search.Bank;
using PehStream.Formats.Strain;

namespace PehStream.Pipeline.Sources;

/// <summary>
/// A sliding window of strain at the working rate, with NaN for every kind of gap. It reads each second of the files once.
/// </summary>
internal sealed class ConditionedStrain
{
    private const int ChunkSeconds = 2;

    /// <summary>
    /// A detector never gives one value for this part of a second, so such a run is filler. It also covers the decimator.
    /// </summary>
    private const int FlatFraction = 32;

    private readonly StrainTimeline _timeline;
    private readonly Decimator _decimator;
    private readonly double[] _raw, _marked, _window;
    private long _nextRawSecond = long.MinValue;
    private long _firstSecond, _endSecond;

    public ConditionedStrain(StrainTimeline timeline, int capacitySeconds)
    {
        _timeline = timeline;
        _decimator = new Decimator(timeline.RateHz);
        _raw = new double[(ChunkSeconds * timeline.RateHz) + (2 * MarginSamples)];
        _marked = new double[_raw.Length];
        _window = new double[(capacitySeconds + (2 * ChunkSeconds)) * RateHz];
    }

    public int RateHz => _decimator.OutputRateHz;

    private int FlatSamples => _timeline.RateHz / FlatFraction;

    private int MarginSamples => 2 * FlatSamples;

    /// <summary>The strain of a range of whole seconds, which is valid until the next call.</summary>
    public ReadOnlySpan<double> Seconds(long first, long end)
    {
        long aligned = first & -ChunkSeconds;
        if (aligned < _firstSecond || aligned > _endSecond)
        {
            _endSecond = aligned;
        }
        else
        {
            _window.AsSpan(Index(aligned)..Index(_endSecond)).CopyTo(_window);
        }

        for (_firstSecond = aligned; _endSecond < end; _endSecond += ChunkSeconds)
        {
            ReadChunk(_endSecond, _window.AsSpan(Index(_endSecond), ChunkSeconds * RateHz));
        }

        return _window.AsSpan(Index(first)..Index(end));
    }

    private int Index(long second) => (int)(second - _firstSecond) * RateHz;

    private void ReadChunk(long second, Span<double> output)
    {
        int kept = second == _nextRawSecond ? 2 * MarginSamples : 0;
        _raw.AsSpan(^kept).CopyTo(_raw);
        _timeline.Read((second * _timeline.RateHz) - MarginSamples + kept, _raw.AsSpan(kept));
        _nextRawSecond = second + ChunkSeconds;

        _raw.CopyTo(_marked, 0);
        MarkFlat(_marked);
        _decimator.Apply(_marked, MarginSamples, output);
    }

    private void MarkFlat(Span<double> strain)
    {
        for (int probe = 1; probe < strain.Length; probe += FlatSamples / 2)
        {
            double value = strain[probe];
            if (value == strain[probe - 1])
            {
                int start = strain[..probe].LastIndexOfAnyExcept(value) + 1;
                int length = strain[start..].IndexOfAnyExcept(value) is >= 0 and int found ? found : strain.Length - start;
                strain.Slice(start, length >= FlatSamples ? length : 0).Fill(double.NaN);
            }
        }
    }
}
