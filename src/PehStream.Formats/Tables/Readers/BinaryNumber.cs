using System.Buffers.Binary;
using System.Text;
using PehStream.Formats.Strain;

namespace PehStream.Formats.Tables.Readers;

/// <summary>How a binary table stores a number, in 1, 2, 4 or 8 bytes.</summary>
internal readonly record struct BinaryNumber(NumberKind Kind, int Bytes, bool IsBigEndian)
{
    public bool IsSingle => Kind == NumberKind.Real && Bytes == sizeof(float);

    /// <summary>The cell of a column of text, which ends at the first zero.</summary>
    public static string TextOf(ReadOnlySpan<byte> cell) =>
        Encoding.UTF8.GetString(cell.IndexOf((byte)0) is >= 0 and var end ? cell[..end] : cell).Trim();

    /// <summary>The number that these bytes start with.</summary>
    public double Read(ReadOnlySpan<byte> bytes) => ValueOf(Bits(bytes));

    /// <summary>Fills the values with the number that these bytes start with, and with those that follow at even steps.</summary>
    public void ReadEach(ReadOnlySpan<byte> bytes, int strideBytes, Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Read(bytes[(i * strideBytes)..]);
        }
    }

    public double ValueOf(ulong bits)
    {
        int spareBits = 8 * (sizeof(ulong) - Bytes);
        return (Kind, Bytes) switch
        {
            (NumberKind.Real, sizeof(double)) => BitConverter.UInt64BitsToDouble(bits),
            (NumberKind.Real, _) => BitConverter.UInt32BitsToSingle((uint)bits),
            (NumberKind.Signed, _) => (long)(bits << spareBits) >> spareBits,
            _ => bits,
        };
    }

    public ulong Bits(ReadOnlySpan<byte> bytes)
    {
        Span<byte> padded = stackalloc byte[sizeof(ulong)];
        bytes[..Bytes].CopyTo(IsBigEndian ? padded[^Bytes..] : padded);
        return IsBigEndian ? BinaryPrimitives.ReadUInt64BigEndian(padded) : BinaryPrimitives.ReadUInt64LittleEndian(padded);
    }
}
