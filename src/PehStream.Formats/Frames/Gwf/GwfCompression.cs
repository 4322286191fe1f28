using PehStream.Formats.Strain;

namespace PehStream.Formats.Frames.Gwf;

internal enum GwfPacking
{
    None,
    Zlib,
    Zstd,
    ZeroSuppression,
}

/// <summary>How a vector's samples are stored. The code for it changed with version 9.</summary>
internal sealed record GwfCompression(GwfPacking Packing, bool HoldsDifferences, bool IsBigEndian)
{
    /// <summary>Null if the code is unknown, or does not suit the samples.</summary>
    public static GwfCompression? Of(GwfVector vector, GwfHeader header)
    {
        int littleEndianBit = header.Version >= 9 ? 0x8000 : 0x100;
        bool isBigEndian = (vector.CompressionCode & littleEndianBit) == 0;
        long scheme = vector.CompressionCode & ~littleEndianBit;

        // Plain samples in a little-endian file, without the bit, could be in either order. A guess would give wrong values.
        if (scheme == 0 && isBigEndian && !header.IsBigEndian && vector.Type.Bytes > 1)
        {
            return null;
        }

        (GwfPacking, bool)? known = header.Version >= 9 ? SinceVersion9(scheme, vector.Type) : UpToVersion8(scheme, vector.Type);
        return known is var (packing, holdsDifferences) ? new GwfCompression(packing, holdsDifferences, isBigEndian) : null;
    }

    private static (GwfPacking, bool)? UpToVersion8(long scheme, GwfSampleType type) => (scheme, type.Bytes) switch
    {
        (0, _) => (GwfPacking.None, false),
        (1, _) => (GwfPacking.Zlib, false),
        (3, <= 4) when type.Kind != NumberKind.Real => (GwfPacking.Zlib, true),
        (5, 2) or (8, 4) or (10, 8) => (GwfPacking.ZeroSuppression, true),
        _ => null,
    };

    private static (GwfPacking, bool)? SinceVersion9(long scheme, GwfSampleType type) => scheme switch
    {
        0 => (GwfPacking.None, false),
        1 when type.Bytes > 1 => (GwfPacking.ZeroSuppression, true),
        2 => (GwfPacking.Zlib, false),
        4 => (GwfPacking.Zlib, true),
        8 => (GwfPacking.Zstd, false),
        16 => (GwfPacking.Zstd, true),
        _ => null,
    };
}
