using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;

namespace PehStream.Formats.Frames.Gwf;

/// <summary>
/// Unpacks zero suppression, which stores each block of differences in as few bits as its largest one needs. It is read in
/// whole words, and cannot tell where the samples end.
/// </summary>
/// <typeparam name="TWord">The unsigned integer of the samples' size.</typeparam>
internal sealed class ZeroSuppressionStream<TWord>(Stream packed, bool isBigEndian) : ForwardStream
    where TWord : unmanaged, IBinaryInteger<TWord>
{
    private const int BlockLengthBits = 16;
    private const int RefillBytes = 4096;

    /// <summary>Room for the bytes that are kept from the last refill, and for a load that reaches past the end.</summary>
    private const int SpareBytes = 32;

    private static readonly int WordBytes = TWord.Zero.GetByteCount();

    /// <summary>Enough to count the bits of a word.</summary>
    private static readonly int WidthBits = int.Log2(8 * WordBytes);

    private readonly byte[] _bytes = new byte[RefillBytes + SpareBytes];
    private int _nextBit;
    private int _endBit;
    private int _blockWords;
    private int _wordsLeftInBlock;
    private int _differenceBits;

    public override int Read(Span<byte> buffer)
    {
        if (_wordsLeftInBlock == 0)
        {
            StartBlock();
        }

        Span<TWord> words = MemoryMarshal.Cast<byte, TWord>(buffer);
        words = words[..Math.Min(words.Length, _wordsLeftInBlock)];
        _wordsLeftInBlock -= words.Length;
        if (_differenceBits == 1)
        {
            // Such a block is all zeros, and takes no bits.
            words.Clear();
            return words.Length * WordBytes;
        }

        ulong bias = (1UL << (_differenceBits - 1)) - 1;
        foreach (ref TWord word in words)
        {
            word = TWord.CreateTruncating(Take(_differenceBits) - bias);
        }

        return words.Length * WordBytes;
    }

    private void StartBlock()
    {
        _blockWords = _blockWords > 0 ? _blockWords : (int)Take(BlockLengthBits);
        _wordsLeftInBlock = _blockWords > 0 ? _blockWords : throw new InvalidDataException("Its blocks have no words.");
        _differenceBits = (int)Take(WidthBits) + 1;
    }

    /// <summary>The next 1 to 64 bits, lowest first. They may straddle nine bytes.</summary>
    private ulong Take(int bits)
    {
        if (_nextBit + bits > _endBit)
        {
            Refill(bits);
        }

        (int at, int shift) = (_nextBit >> 3, _nextBit & 7);
        ulong low = BinaryPrimitives.ReadUInt64LittleEndian(_bytes.AsSpan(at)) >> shift;

        // In two steps, since C# takes a shift by 64 for one by 0.
        ulong high = (ulong)_bytes[at + sizeof(ulong)] << 1 << (63 - shift);
        _nextBit += bits;
        return (low | high) & (ulong.MaxValue >> (64 - bits));
    }

    private void Refill(int neededBits)
    {
        Span<byte> kept = _bytes.AsSpan((_nextBit / 8)..(_endBit / 8));
        kept.CopyTo(_bytes);
        Span<byte> fresh = _bytes.AsSpan(kept.Length, RefillBytes);
        int freshBytes = packed.ReadAtLeast(fresh, RefillBytes, throwOnEndOfStream: false);
        if (isBigEndian)
        {
            freshBytes -= freshBytes % WordBytes;
            Words.Reverse(fresh[..freshBytes], WordBytes);
        }

        _nextBit %= 8;
        _endBit = 8 * (kept.Length + freshBytes);
        if (_nextBit + neededBits > _endBit)
        {
            throw new EndOfStreamException();
        }
    }
}
