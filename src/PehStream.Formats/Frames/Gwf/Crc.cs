using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace PehStream.Formats.Frames.Gwf;

/// <summary>
/// The CRC-32 that takes each byte's high bit first, which System.IO.Hashing lacks. A remainder is that of the bytes, read as
/// a polynomial over GF(2) and multiplied by x^32.
/// </summary>
internal static class Crc
{
    private const uint Polynomial = 0x04C11DB7;
    private const int SliceBytes = 8;
    private const int VectorBytes = 16;

    /// <summary>Four vectors are folded side by side, to hide the latency of the multiplication.</summary>
    private const int FoldBytes = 4 * VectorBytes;

    /// <summary>Row n has the remainder of each byte followed by n zero bytes.</summary>
    private static readonly uint[] Table = MakeTable();

    /// <summary>What moves the low and the high half of a vector on by one fold.</summary>
    private static readonly Vector128<ulong> FoldFactors =
        Vector128.Create(AppendZeros(1, FoldBytes), (ulong)AppendZeros(1, FoldBytes + sizeof(ulong)));

    public static uint Append(uint remainder, ReadOnlySpan<byte> bytes)
    {
        if (!Pclmulqdq.IsSupported || bytes.Length < 2 * FoldBytes)
        {
            return AppendByTable(remainder, bytes);
        }

        int foldedBytes = bytes.Length - (bytes.Length % FoldBytes);
        return AppendByTable(AppendByFolding(remainder, bytes[..foldedBytes]), bytes[foldedBytes..]);
    }

    /// <summary>The portable path, eight bytes at a time.</summary>
    public static uint AppendByTable(uint remainder, ReadOnlySpan<byte> bytes)
    {
        while (bytes.Length >= SliceBytes)
        {
            uint first = BinaryPrimitives.ReadUInt32BigEndian(bytes) ^ remainder;
            uint second = BinaryPrimitives.ReadUInt32BigEndian(bytes[sizeof(uint)..]);
            remainder = Row(7, first >> 24) ^ Row(6, first >> 16) ^ Row(5, first >> 8) ^ Row(4, first)
                ^ Row(3, second >> 24) ^ Row(2, second >> 16) ^ Row(1, second >> 8) ^ Row(0, second);
            bytes = bytes[SliceBytes..];
        }

        foreach (byte next in bytes)
        {
            remainder = (remainder << 8) ^ Row(0, (remainder >> 24) ^ next);
        }

        return remainder;
    }

    /// <summary>Multiplies by x^(8 count), by repeated squaring.</summary>
    public static uint AppendZeros(uint remainder, long count)
    {
        uint factor = 1 << 8;
        for (long rest = count; rest > 0; rest >>= 1)
        {
            remainder = long.IsOddInteger(rest) ? Multiply(remainder, factor) : remainder;
            factor = Multiply(factor, factor);
        }

        return remainder;
    }

    /// <summary>Shrinks whole folds to a single one that has the same remainder, and leaves that to the table.</summary>
    private static uint AppendByFolding(uint remainder, ReadOnlySpan<byte> bytes)
    {
        Vector128<ulong> a = Load(bytes, 0) ^ Vector128.Create(0, (ulong)remainder << 32);
        Vector128<ulong> b = Load(bytes, 1);
        Vector128<ulong> c = Load(bytes, 2);
        Vector128<ulong> d = Load(bytes, 3);
        for (int at = FoldBytes; at < bytes.Length; at += FoldBytes)
        {
            ReadOnlySpan<byte> next = bytes.Slice(at, FoldBytes);
            a = Fold(a) ^ Load(next, 0);
            b = Fold(b) ^ Load(next, 1);
            c = Fold(c) ^ Load(next, 2);
            d = Fold(d) ^ Load(next, 3);
        }

        ReadOnlySpan<Vector128<byte>> last =
            [Reverse(a.AsByte()), Reverse(b.AsByte()), Reverse(c.AsByte()), Reverse(d.AsByte())];
        return AppendByTable(0, MemoryMarshal.AsBytes(last));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ulong> Fold(Vector128<ulong> value) =>
        Pclmulqdq.CarrylessMultiply(value, FoldFactors, 0x00) ^ Pclmulqdq.CarrylessMultiply(value, FoldFactors, 0x11);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ulong> Load(ReadOnlySpan<byte> bytes, int vector) =>
        Reverse(Vector128.Create(bytes.Slice(vector * VectorBytes, VectorBytes))).AsUInt64();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Reverse(Vector128<byte> bytes) =>
        Vector128.Shuffle(bytes, Vector128.Create((byte)15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Row(int row, uint lowByte) => Table[(row << 8) + (byte)lowByte];

    private static uint Multiply(uint left, uint right)
    {
        uint product = 0;
        for (int bit = 31; bit >= 0; bit--)
        {
            uint overflow = (product >> 31) * Polynomial;
            uint term = ((right >> bit) & 1) * left;
            product = (product << 1) ^ overflow ^ term;
        }

        return product;
    }

    private static uint[] MakeTable()
    {
        uint[] table = new uint[SliceBytes << 8];
        for (int row = 0; row < SliceBytes; row++)
        {
            uint factor = AppendZeros(1, sizeof(uint) + row);
            for (uint value = 0; value <= byte.MaxValue; value++)
            {
                table[(row << 8) + value] = Multiply(value, factor);
            }
        }

        return table;
    }
}
