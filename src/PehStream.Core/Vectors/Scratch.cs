using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PehStream.Core.Vectors;

/// <summary>Aligns buffers to cache lines, since a vector that straddles two costs two loads or stores.</summary>
internal static class Scratch
{
    /// <summary>The extra floats that a buffer needs for <see cref="Align"/>.</summary>
    public const int Slack = Cache.LineBytes / sizeof(float);

    /// <summary>Rounds a number of floats up.</summary>
    public static int WholeCacheLines(int floats) => (floats + Slack - 1) / Slack * Slack;

    /// <summary>The floats from the start of a pinned or stack buffer to its first cache line.</summary>
    public static unsafe int Misalignment(Span<float> buffer)
    {
        nint address = (nint)Unsafe.AsPointer(ref MemoryMarshal.GetReference(buffer));
        int bytesToNextLine = (int)(-address & (Cache.LineBytes - 1));
        return bytesToNextLine / sizeof(float);
    }

    public static Span<float> Align(Span<float> buffer, int length) => buffer.Slice(Misalignment(buffer), length);
}
