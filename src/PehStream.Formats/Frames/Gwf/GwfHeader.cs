using System.Buffers.Binary;

namespace PehStream.Formats.Frames.Gwf;

/// <summary>The 40 bytes that start a frame file.</summary>
internal sealed record GwfHeader(int Version, bool IsBigEndian, bool HasFileChecksum)
{
    public const int Bytes = 40;

    private const int VersionAt = 5;
    private const int SizesAt = 7;
    private const int MarksAt = 12;
    private const int ChecksumSchemeAt = 39;

    /// <summary>What PehStream writes: version 8, little-endian, from neither standard library, with checksums.</summary>
    public static ReadOnlySpan<byte> Written =>
    [
        (byte)'I', (byte)'G', (byte)'W', (byte)'D', 0, 8, 0,
        2, 4, 8, 4, 8, // the sizes of the integers and the reals
        0x34, 0x12, 0x78, 0x56, 0x34, 0x12, 0xEF, 0xCD, 0xAB, 0x89, 0x67, 0x45, 0x23, 0x01, // marks of the byte order
        0xDB, 0x0F, 0x49, 0x40, 0x18, 0x2D, 0x44, 0x54, 0xFB, 0x21, 0x09, 0x40, // pi as a float and as a double
        0, 1,
    ];

    public static ReadOnlySpan<byte> Magic => Written[..VersionAt];

    /// <summary>Version 6 has a checksum for each frame instead.</summary>
    public bool HasStructureChecksums => Version > 6;

    public static GwfHeader Read(GwfInput input)
    {
        if (input.Length < Bytes)
        {
            throw input.CutShort(input.Length, $"a frame file's header alone takes {Bytes} bytes");
        }

        ReadOnlySpan<byte> bytes = input.Bytes(0, Bytes);
        int version = bytes[VersionAt];
        if (version is not (6 or 8 or 9))
        {
            throw input.Unsupported(VersionAt, $"version {version} of the frame format");
        }

        bool isBigEndian = BinaryPrimitives.ReadUInt16BigEndian(bytes[MarksAt..]) == 0x1234;
        bool isLittleEndian = BinaryPrimitives.ReadUInt16LittleEndian(bytes[MarksAt..]) == 0x1234;
        bool hasUsualSizes = bytes[SizesAt..MarksAt].SequenceEqual(Written[SizesAt..MarksAt]);
        if (!bytes.StartsWith(Magic) || !hasUsualSizes || !(isBigEndian || isLittleEndian))
        {
            throw input.Damaged(0, "its header does not give the usual sizes and a byte order");
        }

        return new GwfHeader(version, isBigEndian, HasFileChecksum: version > 6 && bytes[ChecksumSchemeAt] != 0);
    }
}
