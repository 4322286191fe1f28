namespace PehStream.Formats.Frames.Gwf;

/// <summary>The POSIX checksum of the bytes so far. The default value is that of no bytes.</summary>
/// <param name="Remainder">The CRC of the bytes alone.</param>
/// <param name="Length">How many there are.</param>
internal readonly record struct Cksum(uint Remainder, long Length)
{
    /// <summary>What the program cksum prints: the CRC runs on over the length, and is complemented.</summary>
    public uint Value
    {
        get
        {
            uint remainder = Remainder;
            for (long rest = Length; rest > 0; rest >>= 8)
            {
                remainder = Crc.AppendByTable(remainder, [(byte)rest]);
            }

            return ~remainder;
        }
    }

    public static Cksum Of(ReadOnlySpan<byte> bytes) => default(Cksum).Append(bytes);

    public Cksum Append(ReadOnlySpan<byte> bytes) => new(Crc.Append(Remainder, bytes), Length + bytes.Length);

    /// <summary>Appends bytes that are known only by their own sum, so that two sums can share one pass over them.</summary>
    public Cksum Append(Cksum later) => new(Crc.AppendZeros(Remainder, later.Length) ^ later.Remainder, Length + later.Length);
}
