using System.Buffers.Binary;
using System.IO.Hashing;

namespace PehStream.Formats.Runs;

/// <summary>
/// The 16 bytes before each MessagePack payload: a magic word, the payload's length and CRC-32, and a CRC-32 of those.
/// With its own checksum, a damaged length cannot pass for a frame that was cut short.
/// </summary>
internal readonly record struct FrameHeader(int PayloadBytes, uint PayloadChecksum)
{
    public const int Bytes = 16;

    public static ReadOnlySpan<byte> Magic => "PEH1"u8;

    public static FrameHeader For(ReadOnlySpan<byte> payload) => new(payload.Length, Crc32.HashToUInt32(payload));

    public static FrameHeader? Read(ReadOnlySpan<byte> bytes)
    {
        bool isValid = bytes.Length >= Bytes
            && bytes.StartsWith(Magic)
            && Crc32.HashToUInt32(bytes[..12]) == BinaryPrimitives.ReadUInt32LittleEndian(bytes[12..])
            && BinaryPrimitives.ReadInt32LittleEndian(bytes[4..]) is > 0 and <= 1 << 30;
        return isValid
            ? new(BinaryPrimitives.ReadInt32LittleEndian(bytes[4..]), BinaryPrimitives.ReadUInt32LittleEndian(bytes[8..]))
            : null;
    }

    public void Write(Span<byte> bytes)
    {
        Magic.CopyTo(bytes);
        BinaryPrimitives.WriteInt32LittleEndian(bytes[4..], PayloadBytes);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes[8..], PayloadChecksum);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes[12..], Crc32.HashToUInt32(bytes[..12]));
    }
}
