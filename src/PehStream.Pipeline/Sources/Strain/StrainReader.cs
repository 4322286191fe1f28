using PehStream.Core.Batches;
using PehStream.Core.Search.Bank.Conditioning;

namespace PehStream.Pipeline.Sources.Strain;

/// <summary>A sliding window of one detector's strain, at the working rate. It reads each second of it once.</summary>
internal sealed class StrainReader(IRawStrain strain, int capacitySeconds)
{
    private const int ChunkSeconds = StrainConditioner.ChunkSeconds;

    private Buffers _buffers = new(strain.RateHz, capacitySeconds);
    private long? _nextRawSecond;

    public StrainBuffer Window => _buffers.Window;

    /// <summary>How far the raw strain is read for a window that is to reach a second.</summary>
    public static double RawEndSecondsFor(long endSecond) =>
        endSecond - StrainMargins.UnreadSeconds + StrainConditioner.MarginSeconds;

    /// <summary>Forgets what is before a second.</summary>
    public void StartAt(long second)
    {
        // A followed detector has its true rate only from its first frame on.
        if (strain.RateHz != _buffers.RawRateHz)
        {
            _buffers = new Buffers(strain.RateHz, capacitySeconds);
            _nextRawSecond = null;
        }

        Window.StartAt(second);
    }

    public void ReadUntil(long endSecond)
    {
        while (Window.EndSecond < endSecond)
        {
            ReadRawChunk(Window.EndSecond);
            Window.Append(_buffers.Conditioner.Condition(_buffers.Raw));
        }
    }

    private void ReadRawChunk(long second)
    {
        // The margins of successive chunks overlap, and text cannot be read backwards cheaply.
        int marginSamples = _buffers.Conditioner.MarginSamples;
        int keptSamples = second == _nextRawSecond ? 2 * marginSamples : 0;
        _buffers.Raw.AsSpan(^keptSamples).CopyTo(_buffers.Raw);
        long firstSample = (long)((second - StrainMargins.UnreadSeconds) * strain.RateHz) - marginSamples;
        strain.Read(firstSample + keptSamples, _buffers.Raw.AsSpan(keptSamples));
        _nextRawSecond = second + ChunkSeconds;
    }

    /// <summary>All that depends on the rate.</summary>
    private sealed class Buffers
    {
        public Buffers(int rawRateHz, int capacitySeconds)
        {
            RawRateHz = rawRateHz;
            Conditioner = new StrainConditioner(rawRateHz);
            Raw = new double[Conditioner.RawSamples];
            Window = new StrainBuffer(Conditioner.RateHz, capacitySeconds + ChunkSeconds);
        }

        public int RawRateHz { get; }

        public StrainConditioner Conditioner { get; }

        public double[] Raw { get; }

        public StrainBuffer Window { get; }
    }
}
