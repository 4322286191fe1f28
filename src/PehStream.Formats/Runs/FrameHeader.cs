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

    private const int LengthOffset = 4;
    private const int PayloadChecksumOffset = 8;
    private const int OwnChecksumOffset = 12;
    private const int MaxPayloadBytes = 1 << 30;

    private static ReadOnlySpan<byte> Magic => "PEH1"u8;

    public static FrameHeader For(ReadOnlySpan<byte> payload) => new(payload.Length, Crc32.HashToUInt32(payload));

    /// <summary>Null if the bytes do not start with a sound header.</summary>
    public static FrameHeader? Read(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < Bytes || !bytes.StartsWith(Magic))
        {
            return null;
        }

        int payloadBytes = BinaryPrimitives.ReadInt32LittleEndian(bytes[LengthOffset..]);
        uint payloadChecksum = BinaryPrimitives.ReadUInt32LittleEndian(bytes[PayloadChecksumOffset..]);
        uint ownChecksum = BinaryPrimitives.ReadUInt32LittleEndian(bytes[OwnChecksumOffset..]);
        bool isIntact = ownChecksum == Crc32.HashToUInt32(bytes[..OwnChecksumOffset]);
        bool isSound = isIntact && payloadBytes is > 0 and <= MaxPayloadBytes;
        return isSound ? new FrameHeader(payloadBytes, payloadChecksum) : null;
    }

    public static bool IsAnywhereIn(ReadOnlySpan<byte> bytes)
    {
        while (true)
        {
            int start = bytes.IndexOf(Magic);
            if (start < 0)
            {
                return false;
            }

            if (Read(bytes[start..]) is not null)
            {
                return true;
            }

            bytes = bytes[(start + 1)..];
        }
    }

    public void Write(Span<byte> bytes)
    {
        Magic.CopyTo(bytes);
        BinaryPrimitives.WriteInt32LittleEndian(bytes[LengthOffset..], PayloadBytes);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes[PayloadChecksumOffset..], PayloadChecksum);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes[OwnChecksumOffset..], Crc32.HashToUInt32(bytes[..OwnChecksumOffset]));
    }
}
