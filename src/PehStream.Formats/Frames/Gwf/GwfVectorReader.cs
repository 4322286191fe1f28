using System.Buffers;
using System.IO.Compression;
using PehStream.Core;
using PehStream.Formats.Strain;
using ZstdSharp;

namespace PehStream.Formats.Frames.Gwf;

/// <summary>
/// Reads a vector's samples onwards, once its checksum has been verified. One vector can hold an hour of strain, so it is
/// unpacked a piece at a time.
/// </summary>
internal sealed class GwfVectorReader : IDisposable
{
    private const int PieceSamples = 8192;

    private readonly GwfInput _input;
    private readonly GwfVector _vector;
    private readonly GwfCompression _compression;
    private readonly Stream _words;
    private ulong _previousWord;

    public GwfVectorReader(GwfInput input, GwfHeader header, GwfVector vector)
    {
        _input = input;
        _vector = vector;
        vector.Structure.Verify(input);
        if (vector.Type.Kind == NumberKind.Complex || vector.HasValidityMask)
        {
            throw input.Unsupported(vector.Structure.Start, vector.HasValidityMask ? "a validity mask" : "complex samples");
        }

        _compression = GwfCompression.Of(vector, header) ?? throw input.Unsupported(
            vector.Structure.Start, $"the compression {vector.CompressionCode} on samples of {vector.Type.Bytes} bytes");
        if (_compression.Packing == GwfPacking.None && vector.Data.End - vector.Data.Start != vector.Samples * vector.Type.Bytes)
        {
            throw NotItsSamples(cause: null);
        }

        _words = Unpacked(new GwfDataStream(input, vector.Data.Start, vector.Data.End));
    }

    /// <summary>How many samples have been read or skipped.</summary>
    public long Position { get; private set; }

    public void Read(Span<double> values) => Advance(values.Length, values);

    public void Skip(long samples) => Advance(samples, values: []);

    public void Dispose() => _words.Dispose();

    private Stream Unpacked(Stream packed) => (_compression.Packing, _vector.Type.Bytes) switch
    {
        (GwfPacking.None, _) => packed,
        (GwfPacking.Zlib, _) => new ZLibStream(packed, CompressionMode.Decompress),
        (GwfPacking.Zstd, _) => new DecompressionStream(packed),
        (_, sizeof(ushort)) => new ZeroSuppressionStream<ushort>(packed, _compression.IsBigEndian),
        (_, sizeof(uint)) => new ZeroSuppressionStream<uint>(packed, _compression.IsBigEndian),
        _ => new ZeroSuppressionStream<ulong>(packed, _compression.IsBigEndian),
    };

    private void Advance(long samples, Span<double> values)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(PieceSamples * _vector.Type.Bytes);
        try
        {
            for (long done = 0; done < samples; done += PieceSamples)
            {
                int count = (int)Math.Min(PieceSamples, samples - done);
                Span<byte> words = buffer.AsSpan(0, count * _vector.Type.Bytes);
                ReadWords(words);
                if (!values.IsEmpty)
                {
                    Words.ToDoubles(words, _vector.Type, values.Slice((int)done, count));
                }
            }
        }
        catch (Exception error) when (error is IOException or InvalidDataException or ZstdException)
        {
            throw NotItsSamples(error);
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    private void ReadWords(Span<byte> words)
    {
        int wordBytes = _vector.Type.Bytes;
        bool isZeroSuppressed = _compression.Packing == GwfPacking.ZeroSuppression;
        _words.ReadExactly(words);
        Position += words.Length / wordBytes;

        // Reading past the last sample also makes zlib check its own sum.
        if (Position == _vector.Samples && !isZeroSuppressed && _words.ReadByte() >= 0)
        {
            throw NotItsSamples(cause: null);
        }

        if (_compression.IsBigEndian && !isZeroSuppressed)
        {
            Words.Reverse(words, wordBytes);
        }

        if (_compression.HoldsDifferences)
        {
            _previousWord = Words.Accumulate(words, wordBytes, _previousWord);
        }
    }

    private InputException NotItsSamples(Exception? cause) =>
        _input.Damaged(_vector.Structure.Start, $"the vector there does not unpack to its {_vector.Samples} samples", cause);
}
